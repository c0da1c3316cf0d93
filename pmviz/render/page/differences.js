// The two sides of a comparison, and their largest differences.

import { el, meter } from "./dom.js";
import { rankedLine } from "./ranked.js";
import { counted } from "./words.js";

const COMPARED = {
  frequency: "The share of each side's cases that have the step.",
  cases: "The share of each side's cases that have the step.",
  total: "The time that the step adds to a case of each side.",
  median: "Each side's median time.",
  mean: "Each side's mean time.",
  min: "Each side's shortest time.",
  max: "Each side's longest time.",
};

export function differenceList(graph, handlers) {
  const { sides, measure, rows, test } = graph.scene.differences;
  const most = Math.max(...rows.flatMap((row) => row.values));
  const line = ({ key, values, texts, significant }) => {
    const name = key.length > 1 ? graph.edgeName(...key) : graph.name(key[0]);
    const verdict = el("small", {}, { true: "significant", false: "could be chance" }[significant]);
    const bars = sides.map((side, i) => [meter(values[i] / most, side.color), el("span", { title: side.name }, texts[i])]);
    const element = rankedLine({ path: key }, handlers, el("span", {}, name), verdict, bars);
    element.classList.toggle("unsure", significant === false);
    return element;
  };
  const side = ({ name, cases, color }) => el("div", { style: { "--fill": color } }, el("strong", {}, name), counted(cases, "case"));
  const direct = graph.scene.edges.some((edge) => edge.has_indirect) && " Only direct steps are compared.";
  return [
    el(".sides", {}, sides.map(side)),
    el("p.plain", {}, COMPARED[measure], " The largest differences come first.", graph.scene.hidden && " What the map hides is not listed.", direct),
    el(".ranking", { role: "group", "aria-label": "Differences" }, rows.map(line)),
    el("p.plain", {}, test),
  ];
}
