// The buttons in the details of nodes and edges, and the keys that do the same.

import { setTrace, toggleExtracted } from "./operations.js";
import { el } from "./shared/dom.js";
import { selectionOf } from "./shared/selection.js";

const action = (text, onclick) => el("button", { onclick }, text);
const stepsAmong = (explorer, ids) => ids.filter((id) => explorer.input.steps.some((step) => step.id === id));

export function actionsFor(explorer, { nodes, edge }) {
  const { store } = explorer;
  if (edge) {
    const showVariants = () => {
      store.change(({ view }) => (view.select = selectionOf({ edges: [[edge.source, edge.target]] })));
      explorer.openTab("variants");
    };
    return explorer.hidesTimeline && action("Show the variants that have it", showVariants);
  }
  const ids = stepsAmong(explorer, nodes);
  if (!ids.length) return [];
  const { trace } = store.request.view;
  const out = explorer.workspace.graph.extracted;
  const traceButton = (direction) =>
    trace?.node === ids[0] && trace.direction === direction
      ? action("End the trace", () => setTrace(store, null))
      : action(`Trace ${direction}`, () => setTrace(store, ids[0], direction));
  const hasTimeBetween = ids.length === 2 && explorer.log?.is_timed && !explorer.cases.map_by && ids.every((id) => explorer.log.activities.includes(id));
  const showTimeBetween = () => {
    explorer.workspace.open(null);
    explorer.chartTimeBetween(ids);
  };
  return [
    explorer.input.extracts && action(ids.every((id) => out.has(id)) ? "Put back" : "Extract", () => toggleExtracted(store, ids, out)),
    ids.length === 1 && ["back", "forward"].map(traceButton),
    hasTimeBetween && action("Time between them", showTimeBetween),
  ];
}

export function bindKeys(explorer) {
  const { store, workspace, footer } = explorer;
  const chosen = () => stepsAmong(explorer, workspace.chosen);
  const trace = (direction) => () => chosen().length === 1 && setTrace(store, chosen()[0], direction);
  const add = (...given) => workspace.shortcuts.add(...given);
  const extract = () => explorer.input.extracts && chosen().length && toggleExtracted(store, chosen(), workspace.graph.extracted);
  if (explorer.input.extracts || explorer.opening.has_model) add(["x"], "Extract the open nodes, or put them back", extract);
  add(["b"], "Trace back from the open node", trace("back"));
  add(["f"], "Trace forward from the open node", trace("forward"));
  add(["t"], "End the trace", () => setTrace(store, null));
  add(["r"], "Start or end the replay", () => explorer.replay.toggle());
  add(["Ctrl+Z"], "Undo", () => store.undo());
  add(["Ctrl+Shift+Z", "Ctrl+Y"], "Redo", () => store.redo());
  add(["p"], "Show or hide the pipeline", footer.togglePipeline);
  add(["c"], "Copy the pipeline", footer.copy);
  add(["s"], "Show or hide the settings", () => explorer.togglePanel());
}
