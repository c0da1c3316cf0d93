// What is in force on the map, each as a chip: a small label with a button that takes it away.

import { field, range, slider } from "./controls.js";
import { putBack, removeFilter, setComparison, setExtracted, setFilter, setTrace, unfold } from "./operations.js";
import { el, fill, iconButton, whenChanged } from "./shared/dom.js";
import { counted, number } from "./shared/words.js";
import { without } from "./state.js";

const MOST_STEPS = 20; // The slider of a trace's depth has a stop for each number of steps up to this.

/** The row of chips. `edit` opens a filter in the form, and takes the control that asked for it. */
export function chipList(explorer, edit) {
  const { store } = explorer;
  const [others, traced] = [el(".some-chips"), el(".some-chips")];
  const element = el(".line.chips", { role: "group", "aria-label": "Active filters" }, others, traced);
  const remover = (text, remove) => iconButton("close", `Remove: ${text}`, remove);
  const chip = ({ text, kind = "", open, remove, undoing }) =>
    el(
      `span.tag${kind}`,
      { title: text },
      open ? el("button.words", { "aria-label": `Edit: ${text}`, onclick: ({ currentTarget }) => open(currentTarget) }, text) : el("span.words", {}, text),
      undoing ? el("button.link", { "aria-label": `${undoing} what is set aside`, onclick: remove }, undoing) : remover(text, remove),
    );
  const showOthers = whenChanged((chips) => fill(others, chips.map(chip)));

  // The slider must outlast the changes that it makes, so the trace has a chip apart from the others.
  let depth = null;
  const showTrace = whenChanged((text, longest) => {
    const stops = [...range(1, Math.min(longest, MOST_STEPS)), "all"];
    depth = text && slider("Depth", field(store, ["view", "trace", "depth"]), stops, (steps) => (steps === "all" ? "all the way" : counted(steps, "step")));
    fill(traced, text && el("span.tag.of-view", { title: text }, el("span.words", {}, text), depth.element, remover(text, () => setTrace(store, null))));
  });

  const show = (request) => {
    const { trace } = request.view;
    showOthers([...ofCases(explorer, edit), ...ofView(explorer)].filter(Boolean));
    showTrace(trace && `Traced ${trace.direction}: ${nameOf(explorer, trace.node)}`, explorer.input.longest);
    depth?.show(request);
  };
  return { element, show };
}

const nameOf = ({ input }, id) => input.steps.find((step) => step.id === id)?.name ?? id;

function ofCases(explorer, edit) {
  const { store, conditions } = explorer;
  const { filters, comparison } = store.state;
  const worded = (text) => conditions.get(text)?.label ?? text;
  // A range names its value once: "Duration ≥ 3 d, < 9 d".
  const words = ({ where, follows }) => follows?.join(", later ") ?? where.map((text, i) => (i ? worded(text).replace(/.*(?=[<>≤≥])/s, "") : worded(text))).join(", ");
  const sides = comparison && (comparison.names ?? [worded(comparison.split), "the rest"]).join(" against ");
  const among = comparison?.among?.length > 0 ? `${comparison.among.map(worded).join(", ")}: ` : "";
  return [
    ...filters.map((filter) => ({ filter, text: filter.name ?? words(filter), open: !filter.name && ((from) => edit(filter, from)), remove: () => removeFilter(store, filter) })),
    sides && { text: among + sides, kind: ".compared", open: () => explorer.openTab("compare"), remove: () => setComparison(store, null) },
  ];
}

function ofView(explorer) {
  const { store, input, setAside } = explorer;
  const { cases, view } = store.request;
  const { filter, fold, extract = [] } = view;
  const name = (id) => nameOf(explorer, id);
  const option = (key, text) => ({ text, open: () => explorer.togglePanel(true), remove: () => store.change((state) => setFilter(state, { [key]: null })) });
  const kept = (edge) => ({
    text: `Kept in view: ${[...new Set(edge)].map((id) => explorer.workspace.graph?.name(id) ?? id).join(" → ")}`,
    remove: () => store.change((state) => setFilter(state, { keep_edges: without(state.view.filter.keep_edges, [edge]) })),
  });
  const aside = [...setAside.activities.map(name), ...setAside.resources, ...setAside.links_of.map((type) => `implied links of ${type}`)];
  const folded = fold.length === 1 ? input.steps.find((step) => step.group === fold[0])?.name : `${number(fold.length)} groups`;
  const chips = [
    filter.simplify && aside.length > 0 && { text: `Set aside: ${aside.join(", ")}`, undoing: "Put back", remove: () => putBack(store, explorer.setAside.activities) },
    filter.variants && input.filters.includes("variants") && option("variants", `Top ${number(filter.variants)} variants`),
    filter.min_frequency && input.counts_cases && option("min_frequency", `At least ${number(filter.min_frequency)} times`),
    filter.object_types && (input.types.length > 0 || cases.model === "types") && option("object_types", `Types: ${filter.object_types.join(", ")}`),
    ...(input.counts_cases ? (store.state.view.filter?.keep_edges ?? []).map(kept) : []),
    fold.length > 0 && { text: `Folded: ${folded}`, remove: () => store.change((state) => unfold(state, store.request.view.fold, null)) },
    ...(input.extracts ? extract : []).map((id) => ({ id, text: `Extracted: ${name(id)}`, remove: () => setExtracted(store, without(store.state.view.extract, [id])) })),
  ];
  return chips.map((chip) => chip && { ...chip, kind: ".of-view" });
}
