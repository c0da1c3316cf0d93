// The controls of how the graph is drawn. The choices and defaults come from the server.

import { button, dropdown, field, nodeList, range, section, shownIf, slider, switches, wholeNumber } from "./controls.js";
import { anchorAt, same } from "./state.js";

const DIRECTIONS = [["TB", "↓ Down"], ["LR", "→ Right"], ["BT", "↑ Up"], ["RL", "← Left"]];
export const ASPECTS = [[null, "free"], [1.78, "16:9"], [1.41, "A4, wide"], [1, "square"], [0.71, "A4, tall"]];

export function settingsSections(store, input, { defaults, choices }) {
  const option = (name) => field(store, ["layout", name], defaults[name]);
  const choice = (label, name) => dropdown(label, option(name), choices[name]);
  const pixels = (label, name, stops) => slider(label, option(name), stops, (value) => `${value} px`);
  const pins = (name) =>
    nodeList(`Nodes that come ${name}`, option(name), input.steps, {
      prompt: `Put a node ${name}…`,
      remove: (node) => `Do not put ${node} ${name}`,
    });
  const circular = ({ layout }) => (layout.position_method ?? (layout.preset === "circular" && "ring")) === "ring";
  const layered = (part) => shownIf((request) => !circular(request), part);
  const form = {
    get: (request) => (circular(request) ? "circular" : "layered"),
    set: (value) =>
      store.change(({ layout }) => {
        if (circular({ layout }) === (value === "circular")) return;
        delete layout.position_method;
        if (value === "circular") layout.preset = value;
        else delete layout.preset;
      }),
  };
  const afresh = button(
    "Lay out afresh",
    "Find the best drawing of this view, wherever its nodes were before",
    () => store.change(({ fit }) => (fit.anchor = anchorAt(store.request))),
    (request) => !same(anchorAt({ view: request.anchor, cases: request.anchor_cases }), anchorAt(request)),
  );
  const reset = button(
    "Reset the settings",
    "Take back your own settings of the drawing",
    () => store.change((state) => (state.layout = {})),
    () => Object.keys(store.state.layout).length > 0,
  );
  const isMap = input.counts_cases;
  return [
    section(
      "Drawing",
      true,
      switches("Form", form, [["layered", "Layered"], ["circular", "Circular"]]),
      layered(dropdown("Direction", option("direction"), DIRECTIONS)),
      isMap && choice("Style", "style"),
      choice("Routing", "route_method"),
      layered(slider("Curvature", option("curvature"), range(0, 1, 0.05))),
      afresh,
    ),
    section(
      "Gaps and sizes",
      !isMap,
      pixels("Node gap", "node_gap", range(4, 120, 2)),
      layered(pixels("Layer gap", "layer_gap", range(8, 200, 4))),
      pixels(isMap ? "Start and end size" : "Place size", "place_size", range(10, 80, 2)),
      pixels(input.is_net ? "Transition size" : "Least box width", "transition_size", range(24, 240, 4)),
      pixels("Label padding", "label_padding", range(4, 40)),
      pixels("Label width", "wrap_width", range(40, 320, 10)),
      layered(dropdown("Aspect", option("aspect"), ASPECTS)),
    ),
    layered(section("First and last", false, pins("first"), pins("last"))),
    section(
      "Methods",
      false,
      dropdown("Preset", field(store, ["layout", "preset"], null), [[null, "none"], ...choices.preset]),
      layered(choice("Cycles", "cycle_method")),
      layered(choice("Layers", "layer_method")),
      layered(choice("Order", "order_method")),
      choice("Position", "position_method"),
      layered(choice("Effort", "effort")),
      layered(wholeNumber("Seed", option("seed"), 0)),
      layered(titled("How many sweeps without gain the order barycenter makes before it stops", wholeNumber("Patience", option("patience"), 1))),
      input.types.length > 0 && slider("α, pull of a type", option("alpha"), range(0, 1, 0.05)),
      reset,
    ),
  ];
}

function titled(title, part) {
  part.element.title = title;
  return part;
}
