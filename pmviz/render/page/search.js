// The search box. It finds nodes by name, code, object type, status or description, and a page may add other results.

import { chip } from "./chip.js";
import { el, fill } from "./dom.js";
import { number } from "./words.js";

const MOST_LISTED = 10;

export class SearchBox {
  graph = null;
  #entries = [];
  #unlisted = 0;
  #current = 0;
  #asking = null;
  #handlers;

  /**
   * Of the handlers, `mark` gets the ids of all nodes that match, and `choose` the one that is chosen.
   * `more` may promise further entries, each with a `label`, a `note` and a `choose`, and `isExact` to come first.
   */
  constructor(handlers) {
    this.#handlers = handlers;
    this.list = el(".menu", { id: "found", role: "listbox", hidden: true });
    this.input = el("input", {
      type: "search",
      placeholder: "Search  /",
      "aria-label": "Search",
      "aria-controls": "found",
      oninput: () => (this.#asking = this.#find()),
      onkeydown: (event) => this.#key(event),
      onblur: () => this.#close(),
    });
    this.element = el(".search", {}, this.input, this.list);
  }

  async #find() {
    const typed = this.input.value;
    const text = typed.trim().toLowerCase();
    const rank = (node) => {
      const name = node.name.toLowerCase();
      if (name === text || this.graph.keys.get(node.id)?.code.toLowerCase() === text) return 3;
      const words = [name, node.object_type, node.status, node.state, node.description];
      return name.startsWith(text) ? 2 : Number(words.some((word) => word?.toLowerCase().includes(text)));
    };
    const nodes = (text && this.graph ? [...this.graph.nodes.values()] : []).filter(rank).sort((a, b) => rank(b) - rank(a));
    const entry = (node) => ({
      label: [chip(this.graph.keys.get(node.id)), el("span.grow", {}, node.name)],
      note: node.state ?? node.object_type,
      choose: () => this.#handlers.choose(node.id),
    });
    this.#entries = nodes.slice(0, MOST_LISTED).map(entry);
    this.#unlisted = nodes.length - this.#entries.length;
    this.#current = 0;
    this.#handlers.mark(nodes.map((node) => node.id));
    const asked = text && this.#handlers.more?.(typed);
    if (!asked || nodes.length) this.#list();
    const more = await asked;
    if (!more || typed !== this.input.value) return;
    this.#entries = [...more.filter((each) => each.isExact), ...this.#entries, ...more.filter((each) => !each.isExact)];
    this.#list();
  }

  #list() {
    const option = (entry, i) => {
      const attributes = { role: "option", "aria-selected": String(i === this.#current), onpointerdown: () => this.#choose(entry) };
      return el("div", attributes, entry.label, entry.note && el("span.soft", {}, entry.note));
    };
    const rest = this.#entries.length ? this.#unlisted > 0 && `${number(this.#unlisted)} more are marked on the map` : "Nothing in view matches";
    this.list.hidden = !this.input.value.trim();
    fill(this.list, this.#entries.map(option), rest && el(".soft", {}, rest));
  }

  #key(event) {
    const listed = this.#entries.length;
    const chooseCurrent = () => this.#entries.length && this.#choose(this.#entries[this.#current]);
    if (event.key === "Escape") this.input.blur();
    else if (event.key === "Enter") listed ? chooseCurrent() : this.#asking?.then(chooseCurrent);
    else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && listed) {
      this.#current = (this.#current + (event.key === "ArrowDown" ? 1 : listed - 1)) % listed;
      this.#list();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #choose(entry) {
    this.input.blur();
    entry.choose();
  }

  #close() {
    this.input.value = "";
    this.#find();
  }
}
