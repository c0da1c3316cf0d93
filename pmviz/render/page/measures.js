// The controls for the measure: a switch between frequency and time, and a list of the figures of either.

import { el, segments, selectBox } from "./dom.js";

const COUNT_MEASURES = [["frequency", "Events"], ["cases", "Cases"]];
export const TIME_MEASURES = [["total", "Total"], ["median", "Median"], ["mean", "Mean"], ["max", "Longest"], ["min", "Shortest"]];

export const isTime = (measure) => TIME_MEASURES.some(([name]) => name === measure);

/** The result's `show` takes the current measure, the measures that the map has, and whether the map is a comparison, which always counts cases. */
export function measureSwitch(choose) {
  const last = { frequency: "frequency", time: null };
  const kinds = segments("Measure", [["frequency", "Frequency"], ["time", "Time"]], (kind) => choose(last[kind]));
  const figure = selectBox("Figure", choose);
  const element = el(".line", { hidden: true }, kinds.element, figure.element);
  const show = (measure, available, isComparison) => {
    const having = (measures) => measures.filter(([name]) => available.includes(name));
    const kind = isTime(measure) ? "time" : "frequency";
    const times = having(TIME_MEASURES).map(([name]) => name);
    last[kind] = measure;
    if (!times.includes(last.time)) last.time = times[0];
    element.hidden = available.length < 2;
    kinds.show(kind);
    Object.assign(kinds.element.lastChild, { disabled: !times.length, title: times.length ? "" : "This map has no times" });
    const figures = having(kind === "time" ? TIME_MEASURES : COUNT_MEASURES);
    figure.show(figures.map(([value, text]) => [value, kind === "time" ? `${text} wait` : text]), measure);
    figure.element.hidden = figures.length < 2 || (isComparison && kind !== "time");
  };
  return { element, show };
}
