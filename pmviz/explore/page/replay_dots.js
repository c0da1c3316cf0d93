// The cases of a replay, as dots over the map. Those that are close on one edge make one larger dot.

import { bytesOf } from "./server.js";
import { el } from "./shared/dom.js";

const CELL = 12; // px of the drawing. Each edge is cut into cells of this length, and the dots in a cell are drawn as one.
const SAMPLE_STEP = 10; // px between the points at which an edge's line is measured
const MOST_SAMPLES = 80;
const [LEAST_RADIUS, MOST_RADIUS] = [3.2, 15];
const [DOT_FILL, DOT_RIM] = ["#ffb020", "#6b3d00"];

export class Dots {
  element = el("canvas.dots", { "aria-hidden": "true" });
  #map;
  #moves = null;
  #places = [];

  constructor(map) {
    this.#map = map;
  }

  /** Takes the cases' moves from the server's answer. A place is an edge or a node. Returns whether some place is not on the map. */
  load(log, graph) {
    const column = (name, Type) => new Type(bytesOf(log[name]).buffer);
    this.#moves = { placeOf: column("place_of", Uint32Array), from: column("from", Float32Array), until: column("until", Float32Array) };
    this.#places = log.places.map(([source, target]) => {
      const [node, line] = [graph.nodes.get(source), target !== null && this.#map.lineOf(source, target)];
      const points = line ? pointsAlong(line) : target === null && node ? [{ x: node.x + node.width / 2, y: node.y - node.height / 2 }] : [];
      const cells = line ? Math.ceil(line.getTotalLength() / CELL) || 1 : 1;
      // The way from the start and to the end takes a case no time, so no queue builds there.
      const isWait = target !== null && ![source, target].some((id) => ["start", "end"].includes(graph.nodes.get(id)?.kind));
      return { source, target, points, isWait, swells: isWait || target === null, cases: 0, counts: new Uint32Array(cells), sums: new Float32Array(cells) };
    });
    return this.#places.some((place) => !place.points.length);
  }

  /** Draws the dots at `time`, which runs from 0 to 1 over the log. Returns the edge on which most cases wait. */
  draw(time) {
    this.#gather(time);
    const pen = this.#clearedPen();
    const { window: seen, camera } = this.#map.viewport;
    Object.assign(pen, { fillStyle: DOT_FILL, strokeStyle: DOT_RIM, lineWidth: 1 });
    let drawn = 0;
    for (const { points, counts, sums, cases, swells } of this.#places) {
      for (let cell = 0; cases && points.length && cell < counts.length; cell++) {
        if (!counts[cell]) continue;
        const { x, y } = pointAt(points, sums[cell] / counts[cell]);
        const radius = Math.min(LEAST_RADIUS * (swells ? counts[cell] ** 0.3 : 1), MOST_RADIUS) * Math.max(camera.scale, 0.7);
        pen.beginPath();
        pen.arc((x - seen.x) * camera.scale, (y - seen.y) * camera.scale, radius, 0, 2 * Math.PI);
        pen.fill();
        pen.stroke();
        drawn += counts[cell];
      }
    }
    this.element.dataset.cases = drawn;
    return this.#places.reduce((most, place) => (place.isWait && place.cases > (most?.cases ?? 0) ? place : most), null);
  }

  /** Counts the cases in each cell of each place, and sums their positions, so that a dot can stand at their mean. */
  #gather(time) {
    for (const place of this.#places) {
      if (!place.cases) continue;
      place.cases = 0;
      place.counts.fill(0);
      place.sums.fill(0);
    }
    const { placeOf, from, until } = this.#moves;
    for (let i = 0; i < from.length && from[i] <= time; i++) {
      if (until[i] <= time) continue;
      const [place, along] = [this.#places[placeOf[i]], (time - from[i]) / (until[i] - from[i])];
      const cell = Math.floor(along * place.counts.length);
      place.cases++;
      place.counts[cell]++;
      place.sums[cell] += along;
    }
  }

  #clearedPen() {
    const { clientWidth, clientHeight } = this.element;
    const [width, height] = [Math.round(clientWidth * devicePixelRatio), Math.round(clientHeight * devicePixelRatio)];
    if (this.element.width !== width || this.element.height !== height) Object.assign(this.element, { width, height });
    const pen = this.element.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, clientWidth, clientHeight);
    return pen;
  }
}

function pointsAlong(line) {
  const length = line.getTotalLength();
  const pieces = Math.min(Math.ceil(length / SAMPLE_STEP), MOST_SAMPLES) || 1;
  return Array.from({ length: pieces + 1 }, (_, i) => line.getPointAtLength((length * i) / pieces));
}

function pointAt(points, share) {
  const at = Math.min(share, 1) * (points.length - 1);
  const [a, b] = [points[Math.floor(at)], points[Math.ceil(at)]];
  return { x: a.x + (b.x - a.x) * (at % 1), y: a.y + (b.y - a.y) * (at % 1) };
}
