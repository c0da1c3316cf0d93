// The search box, and its list of what was found. A page may add results of its own.

import { chip } from "./chip.js";
import { el, fill } from "./dom.js";
import { matchesIn } from "./finding.js";
import { number } from "./words.js";

const [FIRST_LISTED, MORE_LISTED] = [10, 200]; // entries at first, and for each press of "and N more"

const itemOf = ({ node, group, edge, absent }) => node ?? group ?? edge ?? absent;

export class SearchBox {
  graph = null;
  #found = [];
  #added = [];
  #most = FIRST_LISTED;
  #entries = [];
  #current = 0;
  #asking = null;
  #handlers;

  /**
   * Of the handlers, `mark` gets all things that match, `choose` the one that is chosen, and `leave` takes the focus away.
   * `more` may promise further entries, each with a `label`, a `note` and a `choose`, and `isExact` to come first.
   */
  constructor(handlers) {
    this.#handlers = handlers;
    // A press on the list must not take the focus from the box, which would close the list.
    this.list = el(".menu", { id: "found", role: "listbox", "aria-label": "Found", tabindex: -1, hidden: true, onmousedown: (event) => event.preventDefault() });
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
    this.#found = this.graph ? matchesIn(this.graph, typed) : [];
    [this.#added, this.#entries, this.#most, this.#current] = [[], [], FIRST_LISTED, 0];
    this.#handlers.mark(this.#found);
    const asked = typed.trim() && this.#handlers.more?.(typed);
    if (!asked || this.#found.length) this.#list();
    const added = await asked;
    if (!asked || typed !== this.input.value) return;
    this.#added = added ?? [];
    this.#list();
  }

  /** `isTwin` says that another thing in the list has the same name, so that only the id tells them apart. */
  #entryOf(thing, isTwin) {
    const [{ group, edge, absent }, item] = [thing, itemOf(thing)];
    const name = edge ? [edge.name, this.graph.edgeName(edge.source, edge.target)].filter(Boolean).join(": ") : item.name;
    return {
      label: [!group && chip(this.graph.keys.get(item.id)), el("span.grow", {}, name)],
      note: [item.state ?? item.object_type ?? item.noun, absent?.where, isTwin && !edge && item.id !== name && `id ${item.id.startsWith(name) ? `…${item.id.slice(name.length)}` : item.id}`].filter(Boolean).join(", "),
      choose: () => this.#handlers.choose(thing),
    };
  }

  #list() {
    const [listed, unlisted] = [this.#found.slice(0, this.#most), this.#found.length - this.#most];
    const named = Map.groupBy(listed, (thing) => itemOf(thing).name);
    const rest = { label: el("span.more", {}, `and ${number(unlisted)} more`), listsMore: true };
    this.#entries = [
      ...this.#added.filter((each) => each.isExact),
      ...listed.map((thing) => this.#entryOf(thing, named.get(itemOf(thing).name).length > 1)),
      ...(unlisted > 0 ? [rest] : []),
      ...this.#added.filter((each) => !each.isExact),
    ];
    const option = (entry, i) =>
      el("div", { id: `found-${i}`, role: "option", onclick: () => this.#choose(i) }, entry.label, entry.note && el("span.soft", {}, entry.note));
    this.list.hidden = !this.input.value.trim();
    fill(this.list, this.#entries.map(option), !this.#entries.length && el("p.soft", {}, "Nothing matches"));
    this.#moveTo(this.#current);
  }

  #moveTo(current) {
    this.#current = current;
    this.#entries.forEach((_, i) => (this.list.children[i].ariaSelected = i === current));
    if (!this.#entries.length) return this.input.removeAttribute("aria-activedescendant");
    this.input.setAttribute("aria-activedescendant", `found-${current}`);
    this.list.children[current].scrollIntoView({ block: "nearest" });
  }

  #key(event) {
    const listed = this.#entries.length;
    const chooseCurrent = () => this.#entries.length && this.#choose(this.#current);
    if (event.isComposing) return;
    if (event.key === "Escape") this.#handlers.leave();
    else if (event.key === "Enter") listed ? chooseCurrent() : this.#asking?.then(chooseCurrent);
    else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && listed) this.#moveTo((this.#current + (event.key === "ArrowDown" ? 1 : listed - 1)) % listed);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #choose(index) {
    const entry = this.#entries[index];
    if (entry.listsMore) {
      this.#most += MORE_LISTED;
      this.#current = index;
      return this.#list();
    }
    this.#handlers.leave();
    entry.choose();
  }

  #close() {
    this.input.value = "";
    this.#find();
  }
}
