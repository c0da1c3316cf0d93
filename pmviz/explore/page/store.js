// The request that the page shows, and the earlier ones for undo.

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** The parts of a view that decide which nodes and edges are shown. */
export const shapeOf = ({ fold = [], filter = {}, extract = [], trace = null }) => ({ fold, filter, extract, trace });

/** The parts of a request that decide which rows the timeline has. */
export const rowsOf = (request) => [request.cases, shapeOf(request.view)];

export class Store {
  /** The paths of the fields that have a control. */
  controlled = new Set();
  #past = [];
  #future = [];
  #gesture = null;
  #changed;

  constructor(request, changed) {
    this.request = request;
    this.#changed = changed;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** `edit` changes a copy of the request. Changes within one `gesture`, such as a drag, are undone as one. */
  change(edit, gesture = null) {
    const next = structuredClone(this.request);
    edit(next);
    for (const list of ["where", "follows"]) if (!next.cases[list]?.length) delete next.cases[list];
    // Variants are selected by their row numbers, which would point at other variants once the rows change.
    if (!same(rowsOf(next), rowsOf(this.request)) && next.view.select) next.view.select.variants = [];
    if (same(next, this.request)) return;
    if (!gesture || gesture !== this.#gesture) this.#past.push(this.request);
    this.#future = [];
    this.#go(next, gesture);
  }

  /** Corrects the request without adding a step to undo. */
  amend(edit) {
    const next = structuredClone(this.request);
    edit(next);
    this.#go(next, this.#gesture);
  }

  endGesture() {
    this.#gesture = null;
  }

  undo() {
    if (!this.canUndo) return;
    this.#future.push(this.request);
    this.#go(this.#past.pop());
  }

  redo() {
    if (!this.canRedo) return;
    this.#past.push(this.request);
    this.#go(this.#future.pop());
  }

  /** Goes back to a request that worked, and forgets those after it. */
  retreat(request) {
    if (this.#past.includes(request)) this.#past.length = this.#past.lastIndexOf(request);
    this.#go(request);
  }

  #go(request, gesture = null) {
    this.request = request;
    this.#gesture = gesture;
    this.#changed();
  }
}
