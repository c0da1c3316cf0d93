// The controls that only a BPMN model has. Most options of the layout do not apply to one.

import { button, dropdown, field, range, section, shownIf, slider } from "./controls.js";
import { ASPECTS } from "./settings_panel.js";
import { segments } from "./shared/dom.js";

const DIRECTIONS = [["LR", "→ Right"], ["TB", "↓ Down"]];

/** The page does not fit a BPMN model, but one that comes fitted has options that `fit` chose. */
function setLayout(state, layout) {
  state.layout = layout;
  state.fit.layout &&= {};
}

/** The switch between the author's diagram and a new layout. Any layout option asks for a new layout, so "As drawn" clears them all. */
export function diagramSwitch(store) {
  const choose = (choice) => store.change((state) => setLayout(state, choice === "fresh" ? { ...state.layout, fresh: true } : {}));
  const { element, show } = segments("Diagram", [["author", "As drawn"], ["fresh", "Laid out afresh"]], choose);
  return { element, show: ({ layout }) => show(Object.keys(layout).length ? "fresh" : "author") };
}

export function bpmnSection(store, { is_authors }, { defaults }) {
  const option = (name, usual = defaults[name]) => field(store, ["layout", name], usual);
  const pixels = (label, name, stops) => slider(label, option(name), stops, (value) => `${value} px`);
  const reset = () => store.change((state) => setLayout(state, is_authors ? { fresh: true } : {}));
  const drawing = section(
    "Drawing",
    true,
    dropdown("Direction", option("direction", "LR"), DIRECTIONS),
    pixels("Node gap", "node_gap", range(4, 120, 2)),
    pixels("Layer gap", "layer_gap", range(8, 200, 4)),
    dropdown("Aspect", option("aspect"), ASPECTS),
    button("Reset the settings", "Back to the defaults", reset, ({ layout }) => Object.keys(layout).some((name) => name !== "fresh")),
  );
  return shownIf(({ layout }) => !is_authors || Object.keys(layout).length > 0, drawing);
}
