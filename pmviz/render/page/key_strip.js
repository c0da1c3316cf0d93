// The drawing's legend, set in a strip under the map. There it is always in sight, and takes little of the height.

import { el, svgEl } from "./dom.js";

const ENTRY_HEIGHT = 18;

export function keyStrip() {
  const element = el(".key-strip", { role: "group", "aria-label": "Legend" });
  /** The entries by their markup. To measure one again would make the browser lay the page out. */
  let shown = new Map();
  /** Moves the entries out of the drawing. */
  const take = (drawing) => {
    const entries = [...drawing.querySelectorAll(".legend-entry")];
    drawing.querySelector(".legend")?.remove();
    const inherited = Object.fromEntries(["font-family", "text-anchor", "stroke-linejoin"].map((name) => [name, drawing.getAttribute(name)]));
    const before = shown;
    shown = new Map(entries.map((entry) => [entry.outerHTML, before.get(entry.outerHTML) ?? svgEl("svg", inherited, entry)]));
    for (const [markup, entry] of before) if (!shown.has(markup)) entry.remove();
    [...shown.values()].forEach((entry, i) => entry === element.children[i] || element.insertBefore(entry, element.children[i] ?? null));
    const added = entries.filter((entry) => element.contains(entry));
    added.map((entry) => entry.getBBox()).forEach(({ x, y, width, height }, i) => {
      const tall = Math.max(height + 2, ENTRY_HEIGHT);
      const box = [x - 1, y + height / 2 - tall / 2, width + 2, tall];
      for (const [name, value] of Object.entries({ viewBox: box.join(" "), width: box[2], height: box[3] })) {
        added[i].parentElement.setAttribute(name, value);
      }
    });
  };
  return { element, take };
}
