// A table's first rows, over which the user says which column holds what.

import { ask, busy } from "./server.js";
import { el, fill } from "./shared/dom.js";

const ROLES = [["", "Attribute"], ["case", "Case id"], ["activity", "Activity"], ["time", "Time or start"], ["end", "End time"]];
const DATE_ORDERS = [["dmy", "day, month, year"], ["mdy", "month, day, year"], ["ymd", "year, month, day"]];

/** Opens the dialog. The page reloads once the server has read the table with the chosen roles. */
export function columnsForm({ title, cause, header, names, rows, roles, guessed }, { canCancel }) {
  const options = (pairs, chosen) => pairs.map(([value, text]) => el("option", { value, selected: value === chosen }, text));
  const isNamed = (role, i) => roles[role]?.some((name) => [names[i].toLowerCase(), String(i + 1)].includes(name.toLowerCase()));
  const pickers = names.map((name, i) => {
    const role = ROLES.find(([role]) => isNamed(role, i))?.[0] ?? "";
    return el("select", { "aria-label": `Role of ${header[i] || name}`, onchange: () => tint() }, options(ROLES, role));
  });
  const table = el(
    "table",
    {},
    el("thead", {}, el("tr", {}, pickers.map((picker) => el("td", {}, picker))), el("tr", {}, header.map((name) => el("th", {}, name)))),
    el("tbody", {}, rows.map((cells) => el("tr", {}, header.map((_, i) => el("td", {}, cells[i]))))),
  );
  const tint = () => [...table.rows].forEach((row) => pickers.forEach((picker, i) => row.cells[i].classList.toggle("has-role", Boolean(picker.value))));
  const asksOrder = guessed.includes("date_order") && !roles.date_order;
  const settings = {
    date_order: ["Dates are", el("select", { required: asksOrder }, options([["", asksOrder ? "Choose their order…" : "as the dates show"], ...DATE_ORDERS], roles.date_order))],
    time_format: ["Pattern or unit of times", el("input", { type: "text", placeholder: "%d.%m.%Y %H:%M, or ms", value: roles.time_format })],
    time_zone: ["Time zone", el("input", { type: "text", placeholder: "UTC", value: roles.time_zone })],
    milestones: ["A row is a whole case, with a time for each step", el("input", { type: "checkbox", checked: roles.milestones })],
    skip_bad_rows: ["Leave out rows that cannot be read", el("input", { type: "checkbox", checked: roles.skip_bad_rows })],
  };
  const fault = el("p.message.error", { role: "alert", hidden: true });
  const assign = async () => {
    const assigned = ROLES.slice(1).map(([role]) => [role, names.filter((_, i) => pickers[i].value === role)]);
    const others = Object.entries(settings).map(([name, [, input]]) => [name, input.type === "checkbox" ? input.checked : input.value.trim()]);
    await ask("/assign", Object.fromEntries([...assigned, ...others]));
    history.replaceState(null, "", location.pathname);
    location.reload();
    await new Promise(() => {}); // The page stays busy until it is gone.
  };
  const onsubmit = (event) => {
    event.preventDefault();
    busy(assign).catch((error) => (fill(fault, error.message).hidden = false));
  };
  const setting = ([name, [text, input]]) => {
    const doubt = guessed.includes(name) && el("span.guess", {}, name === "date_order" ? "They can be read in more than one way." : "This is a guess.");
    return el("label", {}, input.type === "checkbox" ? [input, text] : [el("span.soft", {}, text), input], doubt);
  };
  const fields = Object.entries(settings).map(setting);
  const hasGuessedRoles = ROLES.some(([role]) => guessed.includes(role));
  const form = el(
    "form",
    { onsubmit },
    el("h2", {}, `Which column of ${title} holds what?`),
    el("p.soft", {}, cause && `${cause[0].toUpperCase()}${cause.slice(1)}. `, hasGuessedRoles && "The roles below are guesses. ", "Columns with the same role are joined. A role that you leave open is guessed."),
    el(".scroller", {}, table),
    el(".line", {}, fields.slice(0, 3)),
    el(".line", {}, fields.slice(3)),
    fault,
    el(".line", {}, el("button.primary", {}, "Read the log"), canCancel && el("button", { type: "button", onclick: () => dialog.close() }, "Cancel")),
    el(".progress"),
  );
  const dialog = el("dialog.columns-form", { "aria-label": "Columns", onclose: () => (canCancel ? dialog.remove() : dialog.showModal()) }, form);
  tint();
  document.body.append(dialog);
  dialog.showModal();
}
