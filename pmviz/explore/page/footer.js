// The bar at the foot, with the newest notice, and the drawers that it opens: the pipeline and the list of notes.

import { metricsStrip, pipelineBar } from "./readouts.js";
import { el } from "./shared/dom.js";

/** Builds the bar. `zoom` is the element with the map's zoom buttons, and `toggled` is called when a drawer opens or closes. */
export function footer(notices, zoom, toggled) {
  const [metrics, pipeline] = [metricsStrip(), pipelineBar()];
  const drawers = [];
  const drawer = (label, ...content) => {
    const element = el(".drawer", { hidden: true }, content);
    const toggle = () => {
      const opens = element.hidden;
      for (const other of drawers) {
        other.element.hidden = !(opens && other.element === element);
        other.button.setAttribute("aria-expanded", !other.element.hidden);
      }
      toggled();
    };
    drawers.push({ element, toggle, button: el("button.quiet", { "aria-expanded": "false", onclick: toggle }, label) });
    return drawers.at(-1);
  };
  const notes = drawer(["Notes", notices.count], notices.list);
  const shell = drawer("Pipeline and figures", metrics.element, pipeline.element);
  const bar = el(".status", {}, zoom, notices.element, notes.button, shell.button);
  const copy = () => {
    if (shell.element.hidden) shell.toggle();
    pipeline.copy();
  };
  return { element: el("footer", {}, notes.element, shell.element, bar), metrics, pipeline, copy, togglePipeline: shell.toggle, showsMetrics: () => !shell.element.hidden };
}
