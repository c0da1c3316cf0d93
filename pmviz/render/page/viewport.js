// Pan and zoom of an SVG, by its view box.

const MARGIN = 10; // px of the screen around a fitted drawing
const LARGEST_FIT = 1.3; // Fitting enlarges a small drawing by at most this factor.
const NEARLY = 0.94; // A drawing that fits at this share of the readable scale is shown whole. The minimap would cover more than the cut gains.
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
  /** Whether the user has asked for the whole of a drawing whose names are then too small. */
  #wantsWhole = false;
  /** The least scale at which names can be read. */
  readable = 1;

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
   * Takes control of an SVG. One that would be too small to read as a whole opens on `start`, at the readable scale.
   *
   * `change` is null if the drawing has nothing to do with the one before. Otherwise its `pin` has the boxes that one
   * thing had `before` and has `after`, and the camera keeps that thing at its place on the screen. With `isLocal`, the
   * thing is what has changed. With `mayShrink`, a drawing that was in sight as a whole stays so at any size.
   */
  attach(svg, start, change) {
    const { x, y, width, height } = svg.viewBox.baseVal;
    const { pin, isLocal, hasSameNodes, mayShrink } = change ?? {};
    const [wasWhole, wasMoved] = [!this.#moved && !this.#home, this.#moved];
    this.#svg = svg;
    this.bounds = { x, y, width, height };
    if (!change || isLocal) this.#wantsWhole = false;
    const staysWhole = wasWhole && !isLocal && (mayShrink || hasSameNodes || this.#wantsWhole);
    const isCut = this.fittingScale < this.readable * NEARLY && !staysWhole;
    const follows = isCut ? isLocal || wasMoved || wasWhole : wasMoved && hasSameNodes && !isLocal;
    this.#home = isCut ? start : null;
    if (!pin || !follows) return this.#rest();
    const old = this.camera;
    const scale = !wasMoved ? this.readable : isLocal ? Math.max(old.scale, this.readable) : old.scale;
    const along = (axis) => pin.after[axis] - ((pin.before[axis] - old[axis]) * old.scale) / scale;
    const camera = { x: along("x"), y: along("y"), scale };
    this.#look(wasMoved && !isLocal ? camera : this.#filling(camera));
  }

  fit() {
    if (!this.#svg) return;
    this.#home = null;
    this.#wantsWhole = this.fittingScale < this.readable;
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
    this.#look({ ...this.camera, x, y });
  }

  #rest() {
    if (!this.#svg) return;
    const scale = Math.max(this.fittingScale, this.#home ? this.readable : 0);
    this.camera = this.#filling({ x: this.#home?.x ?? 0, y: this.#home?.y ?? 0, scale });
    this.#moved = false;
    this.#apply();
  }

  /** The camera that is nearest to this one, of those under which the drawing fills the screen. */
  #filling({ x, y, scale }) {
    const along = (spot, from, length, room) => {
      const play = Math.max(length - room / scale, 0) / 2;
      return from + length / 2 + Math.min(Math.max(spot - from - length / 2, -play), play);
    };
    const [{ bounds }, [across, down]] = [this, this.room];
    return { x: along(x, bounds.x, bounds.width, across), y: along(y, bounds.y, bounds.height, down), scale };
  }

  pan(right, down) {
    const { x, y, scale } = this.camera;
    this.#look({ x: x + right / scale, y: y + down / scale, scale });
  }

  /** Zooms so that the spot that is `right` and `down` from the middle stays where it is. */
  zoom(factor, right = 0, down = 0) {
    if (!this.#svg) return;
    const { x, y, scale } = this.camera;
    const next = Math.min(Math.max(scale * factor, this.fittingScale / 2), LARGEST_SCALE);
    this.#look({ x: x + right / scale - right / next, y: y + down / scale - down / next, scale: next });
  }

  /** Where a box of the drawing, given by its centre and size, lies in the window. */
  #onScreen({ x, y, width, height }, camera) {
    const { left, top, width: across, height: down } = this.element.getBoundingClientRect();
    const { scale } = camera;
    return new DOMRect(left + across / 2 + (x - width / 2 - camera.x) * scale, top + down / 2 + (y - height / 2 - camera.y) * scale, width * scale, height * scale);
  }

  /** Whether one of the elements `covers` lies over a part of the box. */
  isCovered(box, covers, camera = this.camera) {
    const { left, top, right, bottom } = this.#onScreen(box, camera);
    return covers.map((cover) => cover.getBoundingClientRect()).some((over) => over.left < right && left < over.right && over.top < bottom && top < over.bottom);
  }

  /** Whether all of a box is in sight. */
  shows(box, covers = [], camera = this.camera) {
    const [inner, outer] = [this.#onScreen(box, camera), this.element.getBoundingClientRect()];
    return inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom && !this.isCovered(box, covers, camera);
  }

  /** Goes to a box, at a scale of at least `least`. It comes to lie in the middle of the width that is `free`, from the left. */
  goTo(box, { least, covers, free }) {
    const scale = Math.max(this.camera.scale, least);
    const camera = { x: box.x + (this.element.clientWidth - free) / 2 / scale, y: box.y, scale };
    const filling = this.#filling(camera);
    this.#look([filling, { ...filling, x: camera.x }].find((each) => this.shows(box, covers, each)) ?? camera);
  }

  /** Whether the names are too small to read at present. */
  get isTooSmall() {
    return this.camera.scale < this.readable * NEARLY;
  }

  get fittingScale() {
    const [width, height] = this.room;
    return Math.min(width / this.bounds.width, height / this.bounds.height, LARGEST_FIT);
  }

  #look(camera) {
    this.camera = camera;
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
