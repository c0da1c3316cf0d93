// Arrows laid over the map for edges that it does not draw: an extracted node's, and those that a filter hides.

import { svgEl } from "./dom.js";

const BOW = 0.14; // An arc's control point lies this share of its length to the side.
const HEAD = 9; // px; the length of an arrowhead

/** Draws an arrow between two boxes, each with its centre `x` and `y` and its size. A `hub` is an extracted node. */
export function arc(from, to, { kind, text, width = 1.6 }) {
  const [start, bend, end] = from === to ? loopPoints(from) : bowPoints(from, to);
  const angle = Math.atan2(end.y - bend.y, end.x - bend.x);
  const back = (turn, length) => `${end.x - length * Math.cos(angle + turn)},${end.y - length * Math.sin(angle + turn)}`;
  const head = HEAD + width;
  // Arcs fan out from one node, so there is most room for text near their other end.
  const t = from === to ? 0.5 : from.hub ? 0.72 : 0.28;
  const along = (axis) => (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * bend[axis] + t ** 2 * end[axis];
  return svgEl(
    "g",
    { class: `arc ${kind}` },
    svgEl("path", { d: `M${start.x},${start.y} Q${bend.x},${bend.y} ${back(0, head * 0.8)}`, "stroke-width": width }),
    svgEl("polygon", { points: `${end.x},${end.y} ${back(0.4, head)} ${back(-0.4, head)}` }),
    text && svgEl("text", { x: along("x"), y: along("y") + 4 }, text),
  );
}

function bowPoints(from, to) {
  const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) * BOW, y: (from.y + to.y) / 2 - (to.x - from.x) * BOW };
  return [rimPoint(from, bend), bend, rimPoint(to, bend)];
}

function loopPoints(box) {
  const top = box.y - box.height / 2;
  return [{ x: box.x - 12, y: top }, { x: box.x, y: top - 60 }, { x: box.x + 12, y: top }];
}

function rimPoint(box, toward) {
  const [dx, dy] = [toward.x - box.x, toward.y - box.y];
  const share = Math.min((box.width / 2 + 2) / Math.abs(dx), (box.height / 2 + 2) / Math.abs(dy), 1);
  return { x: box.x + dx * share, y: box.y + dy * share };
}
