// A line of a ranked list. It lights its edge or its activity under the pointer, and a click keeps that lit.

import { el } from "./dom.js";

/**
 * `step` is the activity or edge that the line is about: a `path` of one id or two, and perhaps an object `type`.
 * Of the handlers, `light` lights a step for now, `keep` keeps one lit, and `kept` tells which one is kept.
 */
export function rankedLine(step, handlers, ...cells) {
  const line = el(
    "button.ranked",
    {
      "aria-pressed": String(JSON.stringify(handlers.kept()) === JSON.stringify(step)),
      onpointerenter: () => handlers.light(step),
      onpointerleave: () => handlers.light(null),
      onclick: () => handlers.keep(line.getAttribute("aria-pressed") === "true" ? null : step, line),
    },
    cells,
  );
  return line;
}
