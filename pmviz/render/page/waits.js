// The list of the longest waits.

import { el, fill, meter, segments } from "./dom.js";
import { TIME_MEASURES } from "./measures.js";
import { rankedLine } from "./ranked.js";
import { counted } from "./words.js";

const WAIT_MEANINGS = {
  total: "All waiting at each step, summed over the cases. The top one costs most time.",
  median: "The wait that half of the cases stay under.",
  mean: "The average wait at each step.",
  max: "The longest single wait at each step.",
  min: "The shortest wait at each step.",
};

/** A place without a label has only an id, which tells a reader nothing. */
function stepName(graph, { source, target }) {
  const isUnnamed = graph.nodes.get(source)?.kind === "place" && graph.name(source) === source;
  return isUnnamed ? `Before ${graph.name(target)}` : graph.edgeName(source, target);
}

export function waitLines(graph, measure, handlers, most = Infinity) {
  const waits = (graph.scene.waits[measure] ?? []).slice(0, most);
  const line = (wait) =>
    rankedLine(
      { path: [wait.source, wait.target], type: wait.object_type },
      handlers,
      el("span", {}, stepName(graph, wait), wait.object_type && el("small", {}, ` ${wait.object_type}`)),
      el("strong", {}, wait.text),
      meter(wait.seconds / waits[0].seconds, "var(--time)"),
      el("small", {}, wait.is_hidden && "hidden, ", wait.frequency !== undefined && counted(wait.frequency, "time")),
    );
  return el(".ranking", { role: "group", "aria-label": "Waits" }, waits.map(line));
}

/** The Bottlenecks tab. It ranks by the map's measure if that is a time, and its buttons call `handlers.measure`. */
export function waitsTab(handlers) {
  const element = el("section.pane");
  const list = (graph, measure) => {
    const choices = TIME_MEASURES.filter(([name]) => name in graph.scene.waits);
    const heading = el("h2", {}, "Where do cases wait?");
    if (!choices.length) return fill(element, heading, el("p.plain", {}, "Nothing in view has a waiting time. That takes a log with times."));
    const by = measure in graph.scene.waits ? measure : choices[0][0];
    const ranking = segments("Rank by", choices, handlers.measure);
    ranking.show(by);
    const both = graph.scene.differences && " Both sides count together.";
    const direct = graph.scene.edges.some((edge) => edge.has_indirect) && " Only direct steps count, and not those over what is out of view.";
    fill(element, heading, ranking.element, el("p.plain", {}, WAIT_MEANINGS[by], both, direct), waitLines(graph, by, handlers));
  };
  // The list is made only when its tab is open.
  let pending = null;
  const catchUp = () => {
    if (!pending || element.hidden) return;
    list(...pending);
    pending = null;
  };
  const show = (graph, measure) => {
    pending = [graph, measure];
    catchUp();
  };
  return { id: "waits", label: "Bottlenecks", element, show, catchUp };
}
