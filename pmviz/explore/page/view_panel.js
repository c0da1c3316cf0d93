// The controls of what is in view: the filters, extraction and the trace.

import { dropdown, field, nodeList, section, shownIf, slider, switches, wholeNumber } from "./controls.js";
import { setExtracted, setTrace } from "./operations.js";
import { number } from "./shared/words.js";

const EVERY_STOP_UP_TO = 20;

export function viewSections(store, input, hover) {
  const noun = `${/^[aeiou]/.test(input.node_noun) ? "an" : "a"} ${input.node_noun}`;
  const extracted = { ...field(store, ["view", "extract"], []), set: (ids) => setExtracted(store, ids) };
  const traced = { ...field(store, ["view", "trace", "node"], null), set: (id) => setTrace(store, id) };
  const traceChoices = [[null, "None"], ...input.steps.map((node) => [node.id, node.name])];
  const direction = switches("Direction of the trace", field(store, ["view", "trace", "direction"]), [["back", "Back"], ["forward", "Forward"]]);
  const words = { prompt: `Take out ${noun}…`, remove: (name) => `Put back ${name}`, hover };
  return [
    input.counts_cases && filterSection(store, input),
    input.extracts && section("Extract", true, nodeList("Extract", extracted, input.steps, words)),
    section("Trace", true, dropdown("Trace from", traced, traceChoices), shownIf(({ view }) => view.trace, direction)),
  ];
}

function filterSection(store, { variants }) {
  const filter = (name, all) => field(store, ["view", "filter", name], all);
  const top = (value) => (value >= variants ? `all ${number(variants)}` : `top ${number(value)}`);
  return section(
    "Filter",
    true,
    variants > 1 && slider("Variants", filter("variants", variants), variantStops(variants), top),
    wholeNumber("Least count", filter("min_frequency", 1), 1),
  );
}

/** The stops of the slider of variants. They are closest at the start, since the first few variants hold most cases. */
function variantStops(count) {
  const stops = [];
  for (let stop = 1; stop < count; stop = stop < EVERY_STOP_UP_TO ? stop + 1 : Number((stop * 1.15).toPrecision(2))) {
    stops.push(stop);
  }
  return [...stops, count];
}
