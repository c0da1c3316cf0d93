// A plain control for each option that no other part of the panel has. So a new option appears here by itself.

import { controlFor, field, section } from "./controls.js";

// These options get no plain control, since the page sets them in another way or has no use for them.
const ELSEWHERE = [
  "layout.fresh",
  "layout.type_order",
  "layout.style",
  "layout.alpha",
  "view.filter.activities",
  "view.filter.paths",
  "view.filter.variants",
  "view.filter.object_types",
  "picture.view",
  "picture.measure",
  "picture.style",
  "picture.rows",
  "picture.max_rows",
  "picture.colors",
];

/** The section "More options". It must be built last, since it leaves out the options that other sections have taken. */
export function moreSection(store, input, settings) {
  const filters = Object.fromEntries(input.filters.map((name) => [name, settings.filter[name]]));
  const controls = (parents, options) =>
    Object.entries(options).flatMap(([name, option]) => {
      const path = [...parents, name];
      if (store.controlled.has(path.join(".")) || ELSEWHERE.includes(path.join("."))) return [];
      return controlFor(name, field(store, path, option.default), option);
    });
  return section(
    "More options",
    false,
    controls(["view", "filter"], filters),
    controls(["layout"], settings.layout),
    controls(["picture"], settings.picture),
  );
}
