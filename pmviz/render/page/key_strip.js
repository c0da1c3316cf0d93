// The drawing's legend, set in a strip under the map. There it is always in sight, and takes little of the height.

import { el, fill, svgEl } from "./dom.js";

const ENTRY_HEIGHT = 18; // px

export function keyStrip() {
  const element = el(".key-strip", { role: "group", "aria-label": "Legend" });
  /** The box of each entry is cached by its markup, since measuring one makes the browser lay the page out. */
  const boxes = new Map();
  let shown = null;
  /** Moves the entries out of the drawing. */
  const take = (drawing) => {
    const entries = [...drawing.querySelectorAll(".legend-entry")];
    drawing.querySelector(".legend")?.remove();
    const markups = entries.map((entry) => entry.outerHTML);
    if (markups.join() === shown) return;
    shown = markups.join();
    const inherited = Object.fromEntries(["font-family", "text-anchor", "stroke-linejoin"].map((name) => [name, drawing.getAttribute(name)]));
    fill(element, entries.map((entry) => (isNote(entry) ? noteOf(entry) : svgEl("svg", inherited, entry))));
    const drawn = entries.map((entry, i) => [entry, markups[i]]).filter(([entry]) => entry.isConnected);
    for (const [entry, markup] of drawn) if (!boxes.has(markup)) boxes.set(markup, entry.getBBox());
    for (const [entry, markup] of drawn) cropTo(entry.parentElement, boxes.get(markup));
  };
  return { element, take };
}

/** Whether an entry is only lines of text in one colour. */
function isNote({ children }) {
  return children.length > 0 && [...children].every((part) => part.matches("text") && part.getAttribute("fill") === children[0].getAttribute("fill"));
}

/** As the page's own text, a note wraps under a narrow map, where a drawing of it would shrink. */
function noteOf({ children }) {
  const style = { color: children[0].getAttribute("fill"), "font-size": `${children[0].getAttribute("font-size")}px` };
  return el("span.legend-entry", { style }, [...children].map((line) => line.textContent).join(" "));
}

function cropTo(svg, { x, y, width, height }) {
  const tall = Math.max(height + 2, ENTRY_HEIGHT);
  const box = [x - 1, y + height / 2 - tall / 2, width + 2, tall];
  for (const [name, value] of Object.entries({ viewBox: box.join(" "), width: box[2], height: box[3] })) svg.setAttribute(name, value);
}
