// The form in which a filter on the cases is made or edited.

import { addFilter } from "./operations.js";
import { popover } from "./popover.js";
import { ask, busy, follower } from "./server.js";
import { el, fill, icon } from "./shared/dom.js";

const EQUAL = [["=", "is"], ["!=", "is not"]];
const ORDER = [[">", "is over"], [">=", "is at least"], ["<", "is under"], ["<=", "is at most"]];
const TEXT = [...EQUAL, ["~", "contains"]];
const AMOUNT = [...ORDER, ...EQUAL];
const WHEN = [[">=", "from"], ["<=", "until"], ["=", "in"], ["!=", "not in"], ["<", "before"], [">", "after"]];
const [DATE, LENGTH] = ["2024, 2024-03 or 2024-03-31", "2y, 30d, 12h or 45min"];
// What a condition can be about. One with an `example` takes numbers or times, and `activities` label the lists that complete its name.
const OF_CASES = [
  { name: "@activity", label: "Any activity", signs: TEXT, isActivity: true },
  { name: "@first", label: "First activity", signs: TEXT, isActivity: true },
  { name: "@last", label: "Last activity", signs: TEXT, isActivity: true },
  { name: "@follows", label: "One activity, later followed by another", activities: ["Activity", "Later followed by"] },
  { name: "@count", label: "Count of an activity", signs: AMOUNT, example: "2", activities: ["Activity"] },
  { name: "@duration", label: "Duration", signs: AMOUNT, example: LENGTH, isTime: true },
  { name: "@time", label: "Time between two activities", signs: AMOUNT, example: LENGTH, isTime: true, activities: ["From", "To"] },
  { name: "@start", label: "Start", signs: WHEN, example: DATE, isTime: true },
  { name: "@end", label: "End", signs: WHEN, example: DATE, isTime: true },
  { name: "@events", label: "Number of events", signs: AMOUNT, example: "5" },
  { name: "@id", label: "Case id", signs: TEXT },
  { name: "@deviations", label: "Number of deviations", signs: AMOUNT, example: "0", isOfModel: true },
  { name: "@skipped", label: "Skipped activity", signs: TEXT, isActivity: true, isOfModel: true },
  { name: "@extra", label: "Extra activity", signs: TEXT, isActivity: true, isOfModel: true },
];

const isBound = (sign) => /^[<>]/.test(sign);
const options = (pairs, chosen) => pairs.map(([value, text]) => el("option", { value, selected: value === chosen }, text));

/** The result's `edit` opens a filter in the form, and takes the control that asked for it. */
export function filterForm(explorer) {
  let [subjects, lists, tests, edited] = [[], [], [], null];
  const subject = () => subjects[what.selectedIndex];
  const what = el("select", { "aria-label": "What", onchange: () => showFields([]) });
  const [fields, suggestions, fault] = [el(".filter-fields"), el("datalist", { id: "suggestions" }), el("p.message.error", { role: "alert" })];
  const keep = el("button.primary");
  const compare = el("button", { value: "compare" }, "Compare with the rest");

  /** A sign and a value. `given` are those of a condition that is edited. */
  const test = (signs, labels, placeholder, given) => {
    const sign = el("select", { "aria-label": labels[0], onchange: showSecondBound }, options(signs, given?.sign));
    const value = el("input", { type: "text", list: "suggestions", "aria-label": labels[1], autocomplete: "off", placeholder, value: given?.value });
    return { sign, value, given, element: el(".filter-test", {}, sign, value) };
  };
  const showSecondBound = () => tests.slice(1).forEach(({ element }) => (element.hidden = !isBound(tests[0].sign.value)));
  const showFields = (given) => {
    const { signs, example, activities = [], isAttribute } = subject();
    const names = explorer.log.activities.toSorted(new Intl.Collator().compare).map((name) => [name, name]);
    lists = activities.map((label, i) => el("select", { "aria-label": label }, options(names, given[0]?.activities[i] ?? names[i]?.[0])));
    const bounds = signs?.filter(([sign]) => isBound(sign)).map(([sign, text]) => [sign, `and ${text.replace("is ", "")}`]);
    const further = given.length > 1 ? given.slice(1) : [{ sign: given[0]?.sign?.startsWith("<") ? ">=" : "<" }];
    tests = signs ? [test(signs, ["How", "Value"], example ?? (isAttribute ? "a value, or nothing for none" : ""), given[0])] : [];
    if (bounds?.length) tests.push(...further.map((each) => test(bounds, ["Second bound", "Second value"], "optional", each)));
    fill(fields, lists.map((list, i) => el("label.filter-test", {}, el("span", {}, activities[i]), list)), tests.map(({ element }) => element));
    showSecondBound();
    fault.hidden = true;
    compare.hidden = !signs || edited !== null;
    suggest(subject());
  };
  const suggest = (about) => {
    const list = (texts) => about === subject() && fill(suggestions, texts.map((value) => el("option", { value })));
    list(about.isActivity ? explorer.log.activities : []);
    const listValues = ({ rows }) => list(rows.filter((row) => row.value).map((row) => row.label));
    if (about.isAttribute) follower("/values", listValues, explorer.notices.fail)({ cases: explorer.cases, attribute: about.name });
  };

  const prepare = (filter) => {
    edited = filter;
    const { attributes, is_timed } = explorer.log;
    const given = filter?.follows ? [{ name: "@follows", activities: filter.follows }] : (filter?.where ?? []).map((text) => explorer.conditions.get(text).fields);
    const isGiven = ({ name, isAttribute = false }) => name === given[0]?.name && isAttribute === Boolean(given[0].is_attribute);
    const general = OF_CASES.filter((each) => (is_timed || !each.isTime) && (explorer.opening.has_model || !each.isOfModel));
    const own = attributes.map(({ name, is_number }) => ({ name, label: name, signs: is_number ? [...AMOUNT, TEXT[2]] : [...TEXT, ...ORDER], isAttribute: true, isNumber: is_number }));
    if (filter && ![...general, ...own].some(isGiven)) general.push(otherSubject(given[0]));
    const group = (label, some) => some.length > 0 && el("optgroup", { label }, some.map((each) => el("option", { selected: isGiven(each) }, each.label)));
    subjects = [...general, ...own];
    fill(what, group("The case", general), group("Attributes", own));
    keep.textContent = filter ? "Apply" : "Keep these";
    showFields(given);
  };

  const spelled = ({ sign, value, given }) => {
    const { name, isAttribute = false, isNumber, example } = subject();
    // The server reads numbers and times. Any other value is matched literally, unless it was written as several.
    const isExact = !isBound(sign.value) && !given?.is_written && (given?.is_exact || (!isNumber && !example));
    const activities = lists.map((list) => list.value);
    return ask("/condition", { name, is_attribute: isAttribute, activities, sign: sign.value, value: value.value.trim(), is_exact: Boolean(isExact) });
  };
  const submit = async (isComparison) => {
    const { store } = explorer;
    if (!tests.length) return explorer.attempt(() => addFilter(store, { follows: lists.map((list) => list.value) }, edited));
    const filled = tests.filter(({ element, value }) => !element.hidden && value.value.trim());
    if (!filled.length && (!subject().isAttribute || isBound(tests[0].sign.value))) throw new Error("Enter a value.");
    if (isComparison && filled.length > 1) throw new Error("A comparison takes one bound.");
    const conditions = await Promise.all((filled.length ? filled : [tests[0]]).map(spelled));
    const filter = { where: conditions.map(({ where }) => where), bounds: conditions[0].bounds ?? undefined };
    if (!isComparison) return explorer.attempt(() => addFilter(store, filter, edited));
    const { sign, value } = filled[0] ?? tests[0];
    const name = `${subject().label} ${sign.selectedOptions[0].text} ${value.value.trim() || "empty"}`;
    return explorer.attempt(() => explorer.compare({ split: filter.where[0], names: lists.length || filled[0] === tests[1] ? undefined : [name, "the rest"] }));
  };
  const onsubmit = (event) => {
    event.preventDefault();
    const refuse = ({ message }) => (fill(fault, message[0].toUpperCase() + message.slice(1)).hidden = false);
    busy(() => submit(event.submitter === compare).then(close, refuse));
  };

  const tip = el("p.plain", {}, "You can also click an activity or an edge, or drag over a chart.");
  const form = el("form.filter-form", { onsubmit }, el("h2", {}, "Cases in which"), what, fields, suggestions, fault, el(".line", {}, keep, compare), tip);
  const { element, open, close } = popover(el("button", { onclick: () => prepare(null) }, icon("plus"), "Filter"), form);
  const edit = (filter, from) => {
    if (filter.where?.some((text) => !explorer.conditions.has(text))) return;
    prepare(filter);
    open(from);
    (tests[0]?.value ?? lists[0]).focus();
    tests[0]?.value.select();
  };
  return { element, edit };
}

/** A click on the map or the command line may make a condition on something that the form does not offer. */
function otherSubject({ name, is_attribute }) {
  if (name === "@step" && !is_attribute) return { name, label: "Step", signs: EQUAL, example: "Check->Approve" };
  return { name, label: name, signs: is_attribute ? [...TEXT, ...ORDER] : AMOUNT, isAttribute: is_attribute, isNumber: !is_attribute };
}
