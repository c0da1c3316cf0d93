// The bar under a map: how much of it is shown, and what that hides.

import { field, group, range, slider } from "./controls.js";
import { refit, showAll } from "./operations.js";
import { el, write } from "./shared/dom.js";
import { LEAST_NAME_SIZE } from "./shared/map.js";
import { number } from "./shared/words.js";

const HARD_TO_READ = 0.85 * LEAST_NAME_SIZE; // px. Smaller names make the page advise a new fit. The margin allows for a legend that wraps and shrinks the map.

export function detailBar(explorer) {
  const { store } = explorer;
  const share = (label, name, least) => slider(label, field(store, ["view", "filter", name], 100), range(least, 100), (value) => `${number(Math.round(value))}%`);
  const [activities, paths] = [share("Activities", "activities", 1), share("Paths", "paths", 0)];
  const hidden = el("p.hidden-flow");
  const all = el("button", { onclick: () => showAll(store) }, "Show all");
  const fit = el("button", { title: "Choose anew how much is shown, for the clearest picture in this window", onclick: () => refit(store) }, "Fit to window");
  const sliders = group(el(".detail-bar"), activities, paths);
  sliders.element.append(hidden, all, fit);
  const { map } = explorer.workspace;
  map.viewport.watchers.add(() => fit.classList.toggle("advised", map.fittedNameSize < HARD_TO_READ));
  const show = (request) => {
    const text = explorer.workspace.graph?.scene.hidden;
    sliders.element.hidden = !explorer.showsMap;
    activities.element.hidden = !explorer.input.filters.includes("activities");
    sliders.show(request);
    write(hidden, text === "" ? "Nothing is hidden" : (text ?? ""));
    all.disabled = !text && !request.view.filter.simplify;
  };
  return { element: sliders.element, show };
}
