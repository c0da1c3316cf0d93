// The tabs of a checked model: the ranking of its deviations, and the alignments of its variants.

import { el, fill, meter } from "./dom.js";
import { rankedLine } from "./ranked.js";
import { counted, number } from "./words.js";

const DEPARTURE_SIGNS = { skipped: "− ", extra: "+ " };

function deviationRanking({ verdict, usual_duration, ranking }, handlers, pick) {
  const keep = (deviation) => (step, line) => {
    handlers.keep(step, line);
    pick?.(step && deviation);
  };
  const line = ({ text, kind, activity, cases, duration, path }) =>
    rankedLine(
      { path, text },
      { ...handlers, keep: keep({ kind, activity, text, cases }) },
      el("span", {}, text),
      el("strong", {}, counted(cases, "case")),
      meter(cases / ranking[0].cases, kind === "extra" ? "var(--accent)" : "var(--picked)"),
      el("small", {}, duration && `median ${duration}`),
    );
  return [
    el("h2", {}, verdict),
    usual_duration && el("p.plain", {}, `A case that fits takes a median of ${usual_duration}.`),
    el(".ranking", { role: "group", "aria-label": "Deviations" }, ranking.map(line)),
  ];
}

function alignmentList({ variants, names, variant_count }) {
  const step = ([name, kind]) => el(kind ? `li.${kind}` : "li", { title: kind }, DEPARTURE_SIGNS[kind], names[name]);
  const outcome = (cost) => (cost === null ? "could not be aligned" : cost ? counted(cost, "deviation") : "no deviation");
  const variant = ({ count, cost, steps }, i) =>
    el(".alignment", {}, el("h3", {}, `${i + 1}. ${counted(count, "case")}, ${outcome(cost)}`), el("ol", {}, steps.map(step)));
  const rest = variant_count > variants.length && ` These are the first ${number(variants.length)} of ${number(variant_count)} variants.`;
  return [el("p.plain", {}, "A minus marks a step that is skipped, and a plus one that is extra.", rest), variants.map(variant)];
}

/** The result has the two `tabs`, and a `show` that fills them from the `deviations` of a scene. `pick` may be told of a click on one. */
export function deviationTabs(handlers, pick) {
  const both = [
    { id: "deviations", label: "Deviations", element: el("section.pane") },
    { id: "alignments", label: "Alignments", element: el("section.pane") },
  ];
  const show = (deviations) => {
    if (!deviations) return;
    fill(both[0].element, deviationRanking(deviations, handlers, pick));
    fill(both[1].element, alignmentList(deviations));
  };
  return { tabs: both, show };
}
