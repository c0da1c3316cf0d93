// The list of cases. It can be sorted, searched and saved, and more rows are fetched as it is scrolled.

import { needsCases } from "./needs_cases.js";
import { download, failure, follower } from "./server.js";
import { el, fill } from "./shared/dom.js";
import { counted, number } from "./shared/words.js";

const COLUMNS = [["id", "Case"], ["start", "Start"], ["duration", "Duration"], ["events", "Events"], ["variant", "Variant"]];
const LARGEST_FIRST = ["duration", "events"];
const FETCH_WITHIN = 600; // px of the list's end

export function casesTab(explorer) {
  const element = el("section.pane.case-pane");
  const order = { by: "start", descending: false, search: "" };
  let [count, listed] = [0, null];
  const [heading, head, body] = [el("h2.grow"), el("tr"), el("tbody")];
  const question = () => ({ cases: explorer.cases, order });
  const reorder = (changes) => {
    Object.assign(order, changes);
    list();
  };
  const search = el("input", { type: "search", placeholder: "Find an id", "aria-label": "Find an id", oninput: () => reorder({ search: search.value }) });
  const save = el("button", { onclick: () => download("/save-cases", question()).catch(explorer.notices.fail) }, "Save as CSV");
  const onscroll = () => {
    const isNearEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < FETCH_WITHIN;
    if (isNearEnd && body.rows.length < count && listed === JSON.stringify(question())) askRows({ ...question(), offset: body.rows.length });
  };
  const table = el("table.case-list", { "aria-label": "Cases" }, el("thead", {}, head), body);
  const scroller = el(".scroller", { onscroll }, table);
  head.append(
    ...COLUMNS.map(([by, label]) => {
      const onclick = () => reorder({ by, descending: order.by === by ? !order.descending : LARGEST_FIRST.includes(by) });
      return el("th", { scope: "col" }, el("button", { onclick }, label));
    }),
  );

  const line = (row) =>
    el(
      "tr",
      { "data-id": row.id, onclick: () => explorer.caseCard.open(row) },
      el("td", {}, el("button.link", {}, row.id)),
      [row.start, row.duration, number(row.events), number(row.variant)].map((text) => el("td", {}, text)),
    );
  const mark = () => [...body.rows].forEach((row) => row.classList.toggle("open", row.dataset.id === explorer.caseCard.id));
  const showRows = (answer, { offset, ...asked }) => {
    [count, listed] = [answer.count, JSON.stringify(asked)];
    if (!offset) {
      fill(body);
      if (!table.isConnected) fill(scroller, table);
      scroller.scrollTop = 0;
    }
    body.append(...answer.rows.map(line));
    fill(heading, counted(count, "case"));
    COLUMNS.forEach(([by], i) => head.cells[i].setAttribute("aria-sort", by !== order.by ? "none" : order.descending ? "descending" : "ascending"));
    mark();
  };
  const askRows = follower("/cases", showRows, (error) => {
    listed = null;
    fill(heading, "Cases");
    fill(scroller, failure(error, list));
  });
  const list = () => {
    if (listed === JSON.stringify(question())) return;
    listed = null;
    askRows({ ...question(), offset: 0 });
  };
  const show = () => {
    if (!explorer.log) return fill(element, el("h2", {}, "Cases"), needsCases(explorer, "A list of cases"));
    head.cells[1].title = `Times are in ${explorer.log.zone}`;
    if (!element.contains(scroller)) fill(element, el(".line", {}, heading, search, save), scroller);
    list();
  };
  return { id: "cases", label: "Cases", element, show, mark };
}
