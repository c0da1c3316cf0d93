// Finds nodes by name, code or object type.

import { chip } from "./chip.js";
import { el, fill } from "./dom.js";

const MOST_LISTED = 12;

export class Search {
  graph = null;
  #found = [];
  #current = 0;
  #handlers;

  /** `mark` gets the ids of all that match, and `choose` the one that is chosen. */
  constructor(handlers) {
    this.#handlers = handlers;
    this.list = el(".menu", { id: "found", role: "listbox", hidden: true });
    this.input = el("input", {
      type: "search",
      placeholder: "Search  /",
      "aria-label": "Search",
      "aria-controls": "found",
      oninput: () => this.#find(),
      onkeydown: (event) => this.#key(event),
      onblur: () => this.#close(),
    });
    this.element = el(".search", {}, this.input, this.list);
  }

  #find() {
    const text = this.input.value.trim().toLowerCase();
    const rank = (node) => {
      const name = node.name.toLowerCase();
      if (name === text || this.graph.keys.get(node.id)?.code.toLowerCase() === text) return 3;
      return name.startsWith(text) ? 2 : Number(name.includes(text) || node.object_type?.toLowerCase() === text);
    };
    const nodes = text && this.graph ? [...this.graph.nodes.values()] : [];
    this.#found = nodes.filter(rank).sort((a, b) => rank(b) - rank(a));
    this.#current = 0;
    this.#handlers.mark(this.#found.map((node) => node.id));
    this.#list();
  }

  #list() {
    const option = (node, i) => {
      const attributes = { role: "option", "aria-selected": String(i === this.#current), onpointerdown: () => this.#choose(node) };
      return el("div", attributes, chip(this.graph.keys.get(node.id)), node.name);
    };
    this.list.hidden = !this.input.value.trim();
    fill(this.list, this.#found.slice(0, MOST_LISTED).map(option), !this.#found.length && el(".soft", {}, "No such node in view"));
  }

  #key(event) {
    const listed = Math.min(this.#found.length, MOST_LISTED);
    if (event.key === "Escape") this.input.blur();
    else if (event.key === "Enter" && listed) this.#choose(this.#found[this.#current]);
    else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && listed) {
      this.#current = (this.#current + (event.key === "ArrowDown" ? 1 : listed - 1)) % listed;
      this.#list();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #choose(node) {
    this.input.blur();
    this.#handlers.choose(node.id);
  }

  #close() {
    this.input.value = "";
    this.#find();
  }
}
