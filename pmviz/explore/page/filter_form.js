// The form for any condition on cases.

import { addCondition } from "./operations.js";
import { popover } from "./popover.js";
import { ask, busy, follower } from "./server.js";
import { el, fill, icon } from "./shared/dom.js";

const EQUAL = [["=", "is"], ["!=", "is not"]];
const ORDER = [[">", "is over"], [">=", "is at least"], ["<", "is under"], ["<=", "is at most"]];
const TEXT = [...EQUAL, ["~", "contains"]];
const WHEN = [[">=", "from"], ["<=", "until"], ["=", "in"], ["!=", "not in"], ["<", "before"], [">", "after"]];
const DATE = "2024, 2024-03 or 2024-03-31";
const OF_CASES = [
  { name: "@activity", label: "Any activity", signs: TEXT, isActivity: true },
  { name: "@first", label: "First activity", signs: TEXT, isActivity: true },
  { name: "@last", label: "Last activity", signs: TEXT, isActivity: true },
  { name: "@duration", label: "Duration", signs: ORDER, example: "30d, 12h or 45min", isTime: true },
  { name: "@start", label: "Start", signs: WHEN, example: DATE, isTime: true },
  { name: "@end", label: "End", signs: WHEN, example: DATE, isTime: true },
  { name: "@events", label: "Number of events", signs: [...ORDER, ...EQUAL], example: "5" },
  { name: "@id", label: "Case id", signs: TEXT },
];

export function filterForm(explorer) {
  let subjects = [];
  const subject = () => subjects[what.selectedIndex];
  const suggestions = el("datalist", { id: "suggestions" });
  const suggest = (texts) => fill(suggestions, texts.map((value) => el("option", { value })));
  const showValues = ({ rows }) => suggest(rows.filter((row) => row.value).map((row) => row.label));
  const what = el("select", { "aria-label": "What", onchange: () => adapt() });
  const sign = el("select", { "aria-label": "How" });
  const value = el("input", { type: "text", list: "suggestions", "aria-label": "Value", autocomplete: "off" });

  const adapt = () => {
    const { name, signs, example, isAttribute, isActivity } = subject();
    fill(sign, signs.map(([value, text]) => el("option", { value }, text)));
    Object.assign(value, { value: "", placeholder: example ?? (isAttribute ? "a value, or nothing for none" : ""), required: !isAttribute });
    suggest(isActivity ? explorer.log.activities : []);
    const isCurrent = () => subject().name === name;
    if (isAttribute) follower("/values", (found) => isCurrent() && showValues(found), explorer.notices.fail)({ cases: explorer.cases, attribute: name });
  };
  const prepare = () => {
    const { attributes, is_timed } = explorer.log;
    const own = attributes.map(({ name, is_number }) => {
      return { name, label: name, signs: is_number ? [...ORDER, ...EQUAL] : [...TEXT, ...ORDER], isAttribute: true, isNumber: is_number };
    });
    const general = OF_CASES.filter((each) => is_timed || !each.isTime);
    const group = (label, some) => some.length > 0 && el("optgroup", { label }, some.map((each) => el("option", {}, each.label)));
    subjects = [...general, ...own];
    fill(what, group("The case", general), group("Attributes", own));
    adapt();
  };
  const submit = async (event) => {
    event.preventDefault();
    const { name, label, isAttribute = false, isNumber, example } = subject();
    const text = value.value.trim();
    // Numbers and times are parsed by the server. Any other value is matched literally, whatever signs it holds.
    const isExact = TEXT.some(([other]) => other === sign.value) && !isNumber && !example;
    const asked = { name, is_attribute: isAttribute, sign: sign.value, value: text, is_exact: isExact };
    const names = [`${label} ${sign.selectedOptions[0].text} ${text || "empty"}`, "the rest"];
    close();
    const { where } = await ask("/condition", asked);
    if (event.submitter?.value === "compare") explorer.compare({ split: where, names });
    else addCondition(explorer.store, { where });
  };
  const form = el(
    "form.filter-form",
    { onsubmit: (event) => busy(() => submit(event)).catch(explorer.notices.fail) },
    el("h2", {}, "Cases in which"),
    what,
    sign,
    value,
    suggestions,
    el(".line", {}, el("button.primary", {}, "Keep these"), el("button", { value: "compare" }, "Compare with the rest")),
    el("p.plain", {}, "You can also click an activity or an edge, or drag over a chart."),
  );
  const { element, close } = popover(el("button", { onclick: prepare }, icon("plus"), "Filter"), form);
  return { element };
}
