// The tooltip, which lists the facts of what is under the pointer.

import { el, fill } from "./dom.js";

const OFFSET = 14; // px from the pointer

export function factList(facts) {
  return facts.length > 0 && el("dl.facts", {}, facts.map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]));
}

export class Tooltip {
  element = el(".tooltip", { role: "tooltip", hidden: true });

  show(title, facts) {
    fill(this.element, el("strong", {}, title), factList(facts));
    this.element.hidden = false;
  }

  /** Moves the tooltip beside the pointer, or under what has the keyboard's focus, and always within the window. */
  follow(event) {
    if (this.element.hidden) return;
    const box = event.clientX === undefined && event.target.getBoundingClientRect();
    const [x, y] = box ? [box.left, box.bottom] : [event.clientX, event.clientY];
    const beside = (at, size, room) => Math.max(at + OFFSET + size > room ? at - OFFSET - size : at + OFFSET, 0);
    const { offsetWidth, offsetHeight } = this.element;
    this.element.style.translate = `${beside(x, offsetWidth, innerWidth)}px ${beside(y, offsetHeight, innerHeight)}px`;
  }

  hide() {
    this.element.hidden = true;
  }
}
