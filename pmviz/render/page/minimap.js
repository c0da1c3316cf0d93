// A small picture of the whole drawing, shown while only a part of it is in sight. Pressing on it goes there.

import { fill, svgEl } from "./dom.js";

const [MINIMAP_WIDTH, MINIMAP_HEIGHT, MINIMAP_LEAST] = [260, 170, 56]; // px
const MOST_SHARE = 0.28; // of the width and of the height of a small map

export class Minimap {
  element = svgEl("svg", { class: "minimap", role: "img", "aria-label": "Minimap", hidden: true });
  #window = svgEl("rect", { class: "window" });
  #viewport;
  /** The drawing that is still to be copied, which is done only when the minimap is seen. */
  #pending = null;

  constructor(viewport) {
    this.#viewport = viewport;
    viewport.watchers.add(() => this.#follow());
    const go = ({ clientX, clientY }) => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.element.getScreenCTM().inverse());
      viewport.centre(x, y);
    };
    this.element.addEventListener("pointerdown", (event) => {
      this.element.setPointerCapture(event.pointerId);
      go(event);
    });
    this.element.addEventListener("pointermove", (event) => this.element.hasPointerCapture(event.pointerId) && go(event));
  }

  show(svg, graph) {
    this.#pending = { svg, nodes: graph.scene.nodes };
  }

  #follow() {
    const { window: seen, bounds } = this.#viewport;
    const covers = (axis, size) => seen[axis] <= bounds[axis] + 1 && seen[axis] + seen[size] >= bounds[axis] + bounds[size] - 1;
    const whole = covers("x", "width") && covers("y", "height");
    this.element.toggleAttribute("hidden", whole);
    if (whole) return;
    if (this.#pending) this.#copy(this.#pending, bounds);
    const [across, down] = [seen.width, seen.height].map((length) => length * this.#viewport.camera.scale * MOST_SHARE);
    const scale = Math.min(Math.min(MINIMAP_WIDTH, across) / bounds.width, Math.min(MINIMAP_HEIGHT, down) / bounds.height);
    for (const side of ["width", "height"]) this.element.setAttribute(side, Math.round(Math.max(bounds[side] * scale, MINIMAP_LEAST)));
    for (const [name, value] of Object.entries(seen)) this.#window.setAttribute(name, value);
  }

  #copy({ svg, nodes }, { x, y, width, height }) {
    this.#pending = null;
    this.element.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    const lines = [...svg.querySelectorAll(".edge > path:first-of-type")].map((line) => line.getAttribute("d"));
    const box = (node) => `M${node.x - node.width / 2} ${node.y - node.height / 2}h${node.width}v${node.height}h${-node.width}z`;
    const isBackdrop = (node) => node.kind === "frame" || node.kind === "region";
    const boxes = nodes.filter((node) => !isBackdrop(node)).map(box);
    lines.push(...nodes.filter(isBackdrop).map(box));
    fill(this.element, svgEl("path", { class: "lines", d: lines.join("") }), svgEl("path", { class: "boxes", d: boxes.join("") }), this.#window);
  }
}
