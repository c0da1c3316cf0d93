// Pan and zoom of an SVG, by its view box.

const MARGIN = 10; // px of the screen around a fitted drawing
const LARGEST_FIT = 1.3; // Fitting enlarges a small drawing by at most this factor.
const LARGEST_SCALE = 8;
const DRAG_FROM = 4; // px. A pointer that moves less while it is pressed still clicks.

export class Viewport {
  #svg = null;
  bounds = null;
  #pointers = new Map();
  #dragged = false;
  /** The spot on which the camera rests until the user moves it. With null, it shows the whole drawing. */
  #home = null;
  #moved = false;

  constructor(element) {
    this.element = element;
    /** The point of the drawing at the middle of the element, and screen pixels for each of its pixels. */
    this.camera = { x: 0, y: 0, scale: 1 };
    /** Functions that are called whenever the camera has moved. */
    this.watchers = new Set();
    new ResizeObserver(() => (this.#moved ? this.#apply() : this.#rest())).observe(element);
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("pointerdown", (event) => this.#press(event));
    // The click that ends a drag selects nothing.
    element.addEventListener("click", (event) => this.#dragged && event.detail && event.stopPropagation(), true);
    addEventListener("pointermove", (event) => this.#move(event));
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, (event) => this.#release(event));
  }

  /**
   * Takes control of an SVG. `start` has the spot at which reading begins, and the least scale at which names can be read.
   * With `anew`, a drawing that would fit only at a smaller scale opens at that spot and scale.
   */
  attach(svg, { start, anew, keepCamera }) {
    const { x, y, width, height } = svg.viewBox.baseVal;
    this.#svg = svg;
    this.bounds = { x, y, width, height };
    if (anew || this.#home) this.#home = this.fittingScale < start.scale ? start : null;
    if (this.#moved && keepCamera && !anew) this.#apply();
    else this.#rest();
  }

  fit() {
    this.#home = null;
    this.#rest();
  }

  /** The part of the drawing that is in sight. */
  get window() {
    const { x, y, scale } = this.camera;
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    return { x: x - width / 2, y: y - height / 2, width, height };
  }

  /** The width and the height that a fitted drawing may have on the screen. */
  get room() {
    return [this.element.clientWidth, this.element.clientHeight].map((length) => Math.max(length - 2 * MARGIN, 1));
  }

  centre(x, y) {
    this.#look(x, y, this.camera.scale);
  }

  #rest() {
    if (!this.#svg) return;
    const { x, y, width, height } = this.bounds;
    const scale = Math.max(this.fittingScale, this.#home?.scale ?? 0);
    // The camera goes as near to the spot as it can while the drawing still fills the screen.
    const along = (spot, from, length, room) => {
      const play = Math.max(length - room / scale, 0) / 2;
      return from + length / 2 + Math.min(Math.max((spot ?? 0) - from - length / 2, -play), play);
    };
    const [across, down] = this.room;
    this.camera = { x: along(this.#home?.x, x, width, across), y: along(this.#home?.y, y, height, down), scale };
    this.#moved = false;
    this.#apply();
  }

  pan(right, down) {
    const { x, y, scale } = this.camera;
    this.#look(x + right / scale, y + down / scale, scale);
  }

  /** Zooms so that the spot that is `right` and `down` from the middle stays where it is. */
  zoom(factor, right = 0, down = 0) {
    if (!this.#svg) return;
    const { x, y, scale } = this.camera;
    const next = Math.min(Math.max(scale * factor, this.fittingScale / 2), LARGEST_SCALE);
    this.#look(x + right / scale - right / next, y + down / scale - down / next, next);
  }

  /** Brings a point into sight, at a scale of at least `least`. */
  reveal({ x, y }, least = 0) {
    const { camera, element } = this;
    const inSight =
      Math.abs(x - camera.x) * camera.scale < element.clientWidth / 2 - MARGIN &&
      Math.abs(y - camera.y) * camera.scale < element.clientHeight / 2 - MARGIN;
    if (!inSight || camera.scale < least) this.#look(x, y, Math.max(camera.scale, least));
  }

  get fittingScale() {
    const [width, height] = this.room;
    return Math.min(width / this.bounds.width, height / this.bounds.height, LARGEST_FIT);
  }

  #look(x, y, scale) {
    this.camera = { x, y, scale };
    this.#moved = true;
    this.#apply();
  }

  #apply() {
    if (!this.#svg) return;
    const { x, y, width, height } = this.window;
    this.#svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    for (const watch of this.watchers) watch();
  }

  #zoomAt(factor, clientX, clientY) {
    const box = this.element.getBoundingClientRect();
    this.zoom(factor, clientX - box.left - box.width / 2, clientY - box.top - box.height / 2);
  }

  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    // A pinch on a touchpad comes as small steps with the control key.
    this.#zoomAt(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), event.clientX, event.clientY);
  }

  #press(event) {
    if (event.button > 1) return;
    this.#dragged = false;
    this.#pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
  }

  #move({ pointerId, clientX: x, clientY: y }) {
    const last = this.#pointers.get(pointerId);
    if (!last || (!this.#dragged && Math.hypot(x - last.x, y - last.y) < DRAG_FROM)) return;
    this.#dragged = true;
    this.element.classList.add("dragging");
    const other = [...this.#pointers.values()].find((pointer) => pointer !== last);
    if (other) {
      const spread = (point) => Math.hypot(point.x - other.x, point.y - other.y) || 1;
      this.#zoomAt(spread({ x, y }) / spread(last), other.x, other.y);
    } else this.pan(last.x - x, last.y - y);
    this.#pointers.set(pointerId, { x, y });
  }

  #release(event) {
    this.#pointers.delete(event.pointerId);
    if (!this.#pointers.size) this.element.classList.remove("dragging");
  }
}
