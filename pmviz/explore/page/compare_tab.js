// The Compare tab lists an attribute's values or the periods, to compare or filter by. During a comparison, it lists the largest differences.

import { needsCases } from "./needs_cases.js";
import { addFilter, setComparison } from "./operations.js";
import { failure, follower } from "./server.js";
import { differenceList } from "./shared/differences.js";
import { el, fill, meter } from "./shared/dom.js";
import { number } from "./shared/words.js";
import { same } from "./state.js";

const PERIODS = [["year", "Year of the start"], ["quarter", "Quarter of the start"], ["month", "Month of the start"]];
const FEW_VALUES = 12; // An attribute with at most this many values is a likely one to compare by, and needs no search box.

/** Whether a value can be understood without its attribute's name. "Berlin" can, but "A", "17" and "true" cannot. */
const speaksForItself = (value) => /^\p{L}{3}/u.test(value) && !/^(true|false|yes|none|nil|null|other|unknown)\b/i.test(value);

export function compareTab(explorer) {
  const { store, workspace } = explorer;
  const element = el("section.pane");
  let [subjects, offered, found, picked] = [[], null, null, []];
  const subject = () => subjects[by.selectedIndex];
  const by = el("select.grow", { "aria-label": "Compare by", onchange: () => list({ anew: true }) });
  const search = el("input.grow", { type: "search", placeholder: "Find a value", "aria-label": "Find a value", oninput: () => list() });
  const [table, actions] = [el(".values"), el(".line.value-actions")];
  const picker = [el("h2", {}, "What differs between two groups of cases?"), el(".line", {}, by, search), actions, table];

  const condition = (sign, rows) => found.name + sign + rows.map((row) => row.value).join("|");
  const sideName = (rows) => {
    const labels = rows.map((row) => row.label).join(", ");
    return subject().unit || speaksForItself(labels) ? labels : `${subject().attribute} ${labels}`;
  };
  const comparison = () => {
    if (picked.length !== 2) return { split: condition("=", picked), names: [sideName(picked), "the rest"] };
    const [first, second] = picked.map((row) => sideName([row]));
    // A case that has both values is on the first side.
    return { split: condition("=", [picked[0]]), either: condition("=", picked), names: [first, found.varies ? `${second}, not ${first}` : second] };
  };
  const showActions = () => {
    // A condition cannot ask for "empty or this value", so the empty value can only be picked alone.
    const disabled = !picked.length || (picked.length > 1 && picked.some((row) => !row.value));
    const act = (action) => () => {
      action();
      picked = [];
      showValues(found);
    };
    const text = picked.length === 2 ? "Compare these two" : picked.length ? "Compare with the rest" : "Tick one or two to compare";
    fill(
      actions,
      el("button.primary.grow", { disabled, onclick: act(() => explorer.compare(comparison())) }, text),
      el("button", { disabled, onclick: act(() => addFilter(store, { where: [condition("=", picked)] })) }, "Only these"),
      el("button", { disabled, onclick: act(() => addFilter(store, { where: [condition("!=", picked)] })) }, "Without"),
    );
  };
  const showValues = (answer) => {
    found = answer;
    const most = Math.max(...found.rows.map((row) => row.cases));
    const line = (row) => {
      const onchange = ({ target }) => {
        picked = target.checked ? [...picked, row] : picked.filter((other) => other.value !== row.value);
        showActions();
      };
      const box = el("input", { type: "checkbox", "aria-label": row.label, checked: picked.some((other) => other.value === row.value), onchange });
      return el("label.value", {}, box, el("div", {}, row.label, meter(row.cases / most)), el("span", {}, number(row.cases)), el("span", {}, row.median));
    };
    fill(
      table,
      el(".value.plain", {}, el("span"), el("span", {}, "Value"), el("span", {}, "Cases"), el("span", {}, explorer.log.is_timed && "Median time")),
      found.rows.map(line),
      !found.rows.length && el("p.plain", {}, "No value matches."),
      found.more > 0 && el("p.plain", {}, `${number(found.more)} rarer values are not listed. Search for them.`),
      subject().unit && el("p.plain", {}, `Periods begin at midnight, ${explorer.log.zone}.`),
      found.varies && el("p.plain", {}, "A case counts under every value that one of its events has."),
    );
    showActions();
  };
  const askValues = follower("/values", showValues, (error) => {
    fill(actions);
    fill(table, failure(error, list));
  });
  const list = ({ anew } = {}) => {
    if (anew) [picked, search.value] = [[], ""];
    const { attribute, unit, values } = subject();
    search.hidden = !(values > FEW_VALUES);
    askValues({ cases: explorer.cases, attribute, unit, search: search.value });
  };
  const offerSubjects = ({ attributes, is_timed }) => {
    const own = attributes.map((each) => ({ ...each, attribute: each.name, label: each.name }));
    const periods = is_timed ? PERIODS.map(([unit, label]) => ({ unit, label })) : [];
    const group = (label, some) => some.length > 0 && el("optgroup", { label }, some.map((each) => el("option", {}, each.label)));
    subjects = [...periods, ...own];
    fill(by, group("Periods", periods), group("Attributes", own));
    const likely = (each) => each.values > 1 && each.values <= FEW_VALUES && !each.varies && !each.is_number;
    by.selectedIndex = Math.max(subjects.findIndex(likely), 0);
  };

  const show = () => {
    const { log } = explorer;
    if (workspace.graph.scene.differences) {
      askValues.forget();
      const end = explorer.cases.split && el("button.link", { onclick: () => setComparison(store, null) }, "End the comparison");
      return fill(element, el(".line", {}, el("h2.grow", {}, "What differs?"), end), differenceList(workspace.graph, workspace.ranking));
    }
    if (!log) return fill(element, picker[0], needsCases(explorer, "A comparison"));
    const anew = !same(offered, log);
    offered = log;
    if (anew) offerSubjects(log);
    if (!subjects.length) return fill(element, picker[0], el("p.plain", {}, "This log has no attributes and no times. Click an activity to compare the cases with and without it."));
    if (!element.contains(table)) fill(element, picker);
    list({ anew });
  };
  return { id: "compare", label: "Compare", element, show };
}
