// The drawing that pmviz rendered, made to answer the pointer and the keyboard.

import { arc } from "./arcs.js";
import { changeBetween } from "./change.js";
import { el, fill, iconButton, svgEl } from "./dom.js";
import { glide } from "./glide.js";
import { pairKey } from "./graph.js";
import { keyStrip } from "./key_strip.js";
import { Minimap } from "./minimap.js";
import { Viewport } from "./viewport.js";
import { number } from "./words.js";

const PAN_KEYS = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, -60], ArrowDown: [0, 60] };
const [TITLE_MARGIN, LEAST_TITLE] = [3, 16]; // px of the drawing
export const ZOOM_STEP = 1.3;
export const LEAST_NAME_SIZE = 11; // px on the screen

export class MapView {
  #graph = null;
  #svg = null;
  #overlay = null;
  #outlines = null;
  #nodeParts = new Map();
  #edgeParts = new Map();
  #boxes = new Map();
  #things = new WeakMap();
  #folds;
  /** The button that folds each frame, by the group's id. */
  #titles = new Map();

  /** `hover` and `pick` are called with what the pointer is on, and the event. That is `{ node }`, `{ edge }`, null, or on a page that `folds` also `{ group }`. */
  constructor({ hover, pick, folds }) {
    this.#folds = folds;
    this.canvas = el(".canvas", { tabindex: 0, role: "group", "aria-label": "Map" });
    this.viewport = new Viewport(this.canvas);
    /** The zoom buttons. The page gives them a place beside the map, where they cover nothing. */
    this.zoom = el(
      ".zoom",
      {},
      iconButton("minus", "Zoom out", () => this.viewport.zoom(1 / ZOOM_STEP)),
      iconButton("plus", "Zoom in", () => this.viewport.zoom(ZOOM_STEP)),
      iconButton("fit", "Fit the map", () => this.viewport.fit()),
    );
    this.key = keyStrip();
    this.minimap = new Minimap(this.viewport);
    this.element = el(".map", {}, this.canvas, this.minimap.element);
    const on = (type, listener) => this.canvas.addEventListener(type, listener);
    on("pointermove", (event) => hover(event.buttons ? null : this.#thingAt(event), event));
    on("pointerleave", (event) => hover(null, event));
    on("click", (event) => pick(this.#thingAt(event), event));
    on("focusout", (event) => hover(null, event));
    // The camera follows the focus only when Tab has moved it, and not when the page gives it back.
    let isTabbing = false;
    for (const type of ["keydown", "pointerdown"]) addEventListener(type, (event) => (isTabbing = event.key === "Tab"), true);
    on("focusin", (event) => {
      const thing = this.#thingAt(event);
      if (!thing || !isTabbing) return;
      this.reveal(thing);
      hover(thing, event);
    });
    on("keydown", (event) => {
      if (event.key in PAN_KEYS) this.viewport.pan(...PAN_KEYS[event.key]);
      else if (event.key === "Enter" || event.key === " ") pick(this.#thingAt(event), event);
      else return;
      event.preventDefault();
    });
  }

  /** Shows a drawing. With `anew` it is unrelated to the one before, so the camera is reset and no node glides. `chosen` nodes keep their place if they can. */
  show(graph, markup, { anew, chosen }) {
    const before = { camera: this.viewport.camera, centres: this.#boxes };
    const change = anew ? null : changeBetween(this.#graph, graph, this.viewport.window, chosen);
    const focused = this.canvas.contains(document.activeElement) && (this.#thingAt({ target: document.activeElement }) ?? {});
    this.#graph = graph;
    this.#svg = document.adoptNode(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement);
    this.key.take(this.#svg);
    this.#overlay = this.#svg.appendChild(svgEl("g", { class: "overlay" }));
    this.#outlines = this.#svg.appendChild(svgEl("g", { class: "outlines" }));
    // The camera is set before the drawing is in the page, or the browser would lay its text out twice.
    this.minimap.show(this.#svg, graph);
    this.viewport.readable = (LEAST_NAME_SIZE + 0.01) / graph.scene.name_size;
    this.viewport.attach(this.#svg, graph.start() ?? null, change);
    fill(this.canvas, this.#svg, !graph.nodes.size && el("p.empty", {}, "Nothing is in view."));
    this.#indexNodes();
    this.#indexEdges();
    if (this.#folds) this.#indexTitles();
    const changed = change?.isLocal && graph.drawnGroup(change.group);
    if (changed) this.reveal(changed);
    if (focused) this.focus(changed || focused);
    if (!change) return;
    glide(this.#svg, this.#nodeParts, before, { camera: this.viewport.camera, centres: this.#boxes });
  }

  /** Gives a CSS class to these nodes and edges, and takes it from all others. */
  mark(name, nodeIds, edgeKeys = []) {
    for (const element of this.#svg.querySelectorAll(`.${name}`)) element.classList.remove(name);
    for (const id of nodeIds) this.#nodeParts.get(id)?.forEach((element) => element.classList.add(name));
    for (const key of edgeKeys) this.#edgeParts.get(key)?.forEach((element) => element.classList.add(name));
  }

  /** Marks some things, each `{ node }`, `{ group }`, `{ edge }` or `{ absent }`, with a CSS class. What is absent is marked on its folded group. */
  markThings(name, things) {
    const ids = things.map(({ node, absent }) => node?.id ?? absent?.shown_as);
    this.mark(name, ids, things.filter(({ edge }) => edge).map(({ edge }) => pairKey(edge.source, edge.target, edge.object_type)));
    const outline = ({ group: { x, y, width, height } }) => svgEl("rect", { class: name, "data-mark": name, x: x - width / 2, y: y - height / 2, width, height, rx: 4 });
    for (const old of this.#outlines.querySelectorAll(`[data-mark=${name}]`)) old.remove();
    this.#outlines.append(...things.filter(({ group }) => group).map(outline));
  }

  /** Lights some paths, each a list of ids, and fades the rest. With no path, nothing is faded. With a `type`, only that object type's edges are lit. */
  lightPaths(paths, type) {
    const steps = new Set(paths.flatMap((path) => path.slice(1).map((target, i) => pairKey(path[i], target, type))));
    const hidden = [...steps].filter((key) => !this.#edgeParts.has(key)).map((key) => JSON.parse(key));
    const arcs = hidden.map(([source, target]) => this.#arc(source, target, { kind: "hidden-step" }));
    this.#light(paths.flat().filter((id) => this.#boxes.has(id)), steps, arcs);
  }

  /** Draws and lights the edges that an extracted node had. */
  lightOldEdges(id) {
    const edges = this.#graph.edgesAt(id);
    const most = Math.max(...edges.map((edge) => edge.frequency ?? 0), 1);
    const arcs = edges.map(({ source, target, frequency, has_indirect }) => {
      const width = 1.2 + (3 * Math.log1p(frequency ?? 0)) / Math.log1p(most);
      return this.#arc(source, target, { kind: "old-edge", width, text: frequency && number(frequency) + (has_indirect ? "*" : "") });
    });
    this.#light([id, ...edges.flatMap((edge) => [edge.source, edge.target])], [], arcs);
  }

  /** Brings a thing into sight, clear of the details and the minimap. With `readably`, it also zooms in if the names are too small. */
  reveal(thing, { readably = false } = {}) {
    const { viewport } = this;
    const [card, least] = [this.#card, readably && viewport.isTooSmall ? viewport.readable : 0];
    const covers = [card, this.minimap.element].filter(Boolean);
    const [across, down] = viewport.room;
    const free = across - (card?.offsetWidth ?? 0);
    const box = this.#boxOf(thing, [free, down].map((length) => length / Math.max(viewport.camera.scale, least)));
    if (!box) return;
    // The map stays where it is if the details can make way in the other corner.
    for (const isLeft of viewport.camera.scale >= least ? [false, true] : []) {
      card?.classList.toggle("left", isLeft);
      if (viewport.shows(box, covers)) return;
    }
    card?.classList.remove("left");
    viewport.goTo(box, { least, covers, free: card ? free : this.canvas.clientWidth });
  }

  /** Keeps the details from covering a thing that was clicked. */
  keepClear(thing) {
    const box = this.#card && this.#boxOf(thing, [Infinity, Infinity]);
    const isBackdrop = ["frame", "region"].includes(thing.node?.kind);
    if (box && !isBackdrop && this.viewport.isCovered(box, [this.#card])) this.reveal(thing);
  }

  /** Gives the keyboard's focus to a thing, or to the map if the thing has no button. The camera stays. */
  focus({ node, group, absent }) {
    const button = this.#nodeParts.get(node?.id ?? absent?.shown_as)?.find((part) => part.matches("[tabindex]")) ?? this.#titles.get(group?.id);
    (button ?? this.canvas).focus({ preventScroll: true });
  }

  /** The drawn line of an edge, if it is in view. */
  lineOf(source, target) {
    return this.#edgeParts.get(pairKey(source, target))?.[0].querySelector("path");
  }

  /** The size that names have on the screen while the whole drawing is in sight. */
  get fittedNameSize() {
    return this.viewport.fittingScale * this.#graph.scene.name_size;
  }

  /** The details, while they lie over the map. */
  get #card() {
    return this.element.querySelector(":scope > .details:not([hidden])");
  }

  /** The box to look at for a thing. Of a frame that is larger than the `room`, it is the corner with the title, or the first node if that corner is empty. */
  #boxOf({ box, node, group, edge, absent }, room) {
    if (edge) {
      const line = this.#svg.querySelector(`.edge[data-edge="${this.#graph.scene.edges.indexOf(edge)}"] > path`);
      const middle = line?.getPointAtLength(line.getTotalLength() / 2);
      return middle && { x: middle.x, y: middle.y, width: 1, height: 1 };
    }
    const whole = box ?? group ?? this.#boxes.get(node?.id ?? absent?.shown_as);
    const fits = ({ width, height }) => width <= room[0] && height <= room[1];
    if (!whole || fits(whole)) return whole;
    const [width, height] = [Math.min(whole.width, room[0]), Math.min(whole.height, room[1])];
    const corner = { x: whole.x - (whole.width - width) / 2, y: whole.y - (whole.height - height) / 2, width, height };
    return this.#graph.within(corner).length ? corner : (this.#graph.within(whole).find(fits) ?? corner);
  }

  #light(nodeIds, edgeKeys, arcs) {
    this.mark("lit", nodeIds, edgeKeys);
    this.#svg.classList.toggle("fading", nodeIds.length > 0);
    this.#svg.classList.toggle("slightly", nodeIds.length <= 2);
    fill(this.#overlay, arcs);
  }

  #arc(source, target, look) {
    return this.#boxes.has(source) && this.#boxes.has(target) && arc(this.#boxes.get(source), this.#boxes.get(target), look);
  }

  #thingAt(event) {
    for (let element = event.target; element; element = element.parentElement) {
      if (this.#things.has(element)) return this.#things.get(element);
    }
    return null;
  }

  #register(parts, key, element, thing) {
    parts.set(key, [...(parts.get(key) ?? []), element]);
    this.#things.set(element, thing);
  }

  #indexNodes() {
    const { nodes, extracted } = this.#graph.scene;
    this.#nodeParts = new Map();
    this.#boxes = new Map(nodes.map((node) => [node.id, node]));
    for (const element of this.#svg.querySelectorAll("[data-node], [data-extracted]")) {
      const aside = "extracted" in element.dataset;
      const node = aside ? extracted.nodes[element.dataset.extracted] : nodes[element.dataset.node];
      this.#register(this.#nodeParts, node.id, element, { node });
      if (element.matches(".caption")) continue;
      for (const [name, value] of Object.entries({ tabindex: 0, role: "button", "aria-label": node.name })) {
        element.setAttribute(name, value);
      }
      if (aside) {
        const { x, y, width, height } = element.getBBox();
        this.#boxes.set(node.id, { x: x + width / 2, y: y + height / 2, width, height, hub: true });
      }
    }
  }

  /** Each frame's title becomes a button. A frame without a title has the button in its corner. */
  #indexTitles() {
    this.#titles = new Map();
    for (const frame of this.#svg.querySelectorAll("[data-group]")) {
      const group = this.#graph.scene.groups[frame.dataset.group];
      const corner = frame.getBBox();
      const lines = [...frame.querySelectorAll("text")].map((text) => text.getBBox());
      const [x, y] = lines.length ? [Math.min(...lines.map((line) => line.x)) - TITLE_MARGIN, lines[0].y - TITLE_MARGIN] : [corner.x, corner.y];
      const width = Math.max(LEAST_TITLE, ...lines.map((line) => line.x + line.width + TITLE_MARGIN - x));
      const height = Math.max(LEAST_TITLE, ...lines.map((line) => line.y + line.height + TITLE_MARGIN - y));
      const button = svgEl("rect", { class: "fold", x, y, width, height, rx: 4, tabindex: 0, role: "button", "aria-label": `Fold ${group.name}` });
      this.#titles.set(group.id, button);
      this.#things.set(frame.appendChild(button), { group, box: { x: x + width / 2, y: y + height / 2, width, height } });
    }
  }

  #indexEdges() {
    // Wide invisible lines make thin edges easy to hit. They lie underneath, so a drawn line wins.
    const targets = svgEl("g", { class: "targets" });
    this.#edgeParts = new Map();
    for (const element of this.#svg.querySelectorAll("[data-edge]")) {
      const edge = this.#graph.scene.edges[element.dataset.edge];
      const keys = new Set([pairKey(edge.source, edge.target), pairKey(edge.source, edge.target, edge.object_type)]);
      for (const key of keys) this.#register(this.#edgeParts, key, element, { edge });
      if (!element.matches(".edge")) continue;
      element.setAttribute("aria-label", this.#graph.edgeName(edge.source, edge.target));
      const target = svgEl("path", { d: element.querySelector("path").getAttribute("d") });
      this.#things.set(targets.appendChild(target), { edge });
    }
    this.#svg.querySelector(".edges")?.before(targets);
  }
}
