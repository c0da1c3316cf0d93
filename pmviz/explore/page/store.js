// The state that the page shows, and the earlier ones for undo.

import { followUp, requestOf, same } from "./state.js";

export class Store {
  /** The paths of the fields that have a control. */
  controlled = new Set();
  /** Counts the steps that the user has taken, undo and redo among them. Back goes by those. */
  steps = 0;
  #past = [];
  #future = [];
  #gesture = null;
  #changed;

  constructor(state, changed) {
    this.start(state);
    this.#changed = changed;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Sets the state that the page opens with. */
  start(state) {
    [this.state, this.request] = [state, requestOf(state)];
  }

  /** `edit` changes a copy of the state. Changes within one `gesture`, such as a drag, are undone as one. */
  change(edit, gesture = null) {
    this.goTo(this.#edited(edit), gesture);
  }

  goTo(state, gesture = null) {
    if (same(state, this.state)) return;
    if (!gesture || gesture !== this.#gesture) this.#step(this.#past);
    this.#future = [];
    this.#show(state, gesture);
  }

  /** Completes or corrects the last step. If that then has changed nothing, there is nothing to undo. */
  amend(edit) {
    const next = this.#edited(edit);
    this.#show(same(next, this.#past.at(-1)) ? this.#past.pop() : next, this.#gesture);
  }

  endGesture() {
    this.#gesture = null;
  }

  undo() {
    if (!this.canUndo) return;
    this.#step(this.#future);
    this.#show(this.#past.pop());
  }

  redo() {
    if (!this.canRedo) return;
    this.#step(this.#past);
    this.#show(this.#future.pop());
  }

  /** Goes back to a state that worked, and forgets those after it. */
  retreat(state) {
    if (this.#past.includes(state)) this.#past.length = this.#past.lastIndexOf(state);
    this.#show(state);
  }

  #edited(edit) {
    const next = structuredClone(this.state);
    edit(next);
    followUp(next, this.state);
    return next;
  }

  #step(kept) {
    kept.push(this.state);
    this.steps++;
  }

  #show(state, gesture = null) {
    this.start(state);
    this.#gesture = gesture;
    this.#changed();
  }
}
