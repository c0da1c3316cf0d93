// Notes, warnings and errors. The newest shows for a while in the bar at the foot, and a list keeps them all.

import { el, fill } from "./shared/dom.js";

const SHOWN_FOR = { note: 7000, warning: 12_000, error: 15_000 };
const URGENCY = ["note", "warning", "error"];
const MOST_KEPT = 50;

export class Notices {
  element = el(".notice", { role: "status" });
  list = el("ul.notes", { "aria-label": "Notes" });
  count = el("span.count", { hidden: true });
  #texts = new Set();
  #timer = null;

  /** Shows the messages that are new. With `again`, it repeats old ones too, as when they answer a user's action. */
  add(messages, { again = false } = {}) {
    const fresh = messages.filter(({ text }) => again || !this.#texts.has(text));
    if (!fresh.length) return;
    const message = ({ level, text }, tag) => el(`${tag}.message.${level}`, { title: text }, text[0].toUpperCase() + text.slice(1));
    for (const each of fresh.filter(({ level, text }) => level !== "error" && !this.#texts.has(text))) {
      this.#texts.add(each.text);
      this.list.prepend(message(each, "li"));
    }
    this.list.children[MOST_KEPT]?.remove();
    fill(this.count, this.list.children.length).hidden = !this.list.children.length;
    const [first] = fresh.toSorted((a, b) => URGENCY.indexOf(b.level) - URGENCY.indexOf(a.level));
    if (first.level !== "error" && !again && this.element.querySelector(".error")) return;
    fill(this.element, message(first, "p"));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.clear(), SHOWN_FOR[first.level]);
  }

  say = (text) => this.add([{ level: "warning", text }], { again: true });

  fail = (error) => this.add([{ level: "error", text: error.message }], { again: true });

  clear() {
    fill(this.element);
  }

  /** Removes the notice if it is an error, which is out of date once a later request has worked. */
  clearError() {
    if (this.element.querySelector(".error")) this.clear();
  }
}
