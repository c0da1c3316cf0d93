// The card that tells all about the nodes, the edge, the row or the cases that were clicked.

import { chip } from "./chip.js";
import { andMore, el, fill, iconButton } from "./dom.js";
import { pairKey } from "./graph.js";
import { factList } from "./tooltip.js";
import { counted, number, percent } from "./words.js";

const [FIRST_CASES, FIRST_MEMBERS] = [500, 12]; // Longer lists end in "and N more".

const mark = () => el("span", { title: "Includes steps over activities that are out of view" }, "*");

const documentation = (item) => item.documentation && el("p.documentation", {}, item.documentation);

/** An id is told where it is the user's own, and says more than the name. */
function idFact({ id, name, kind, facts = [] }) {
  return id === name || kind === "start" || kind === "end" || facts.some(([fact]) => fact === "id") ? [] : [["id", id]];
}

function rowFacts(graph, index) {
  const { count, steps, duration } = graph.scene.rows[index];
  return [
    [`${graph.units.count}s`, `${number(count)} (${percent(count / (graph.total || 1))})`],
    ["steps", number(steps.length)],
    ...(duration ? [["mean duration", duration]] : []),
  ];
}

export class Details {
  element = el("aside.details", { "aria-label": "Details", hidden: true });
  #handlers;
  #subject = null;

  /** Of the handlers, `actions` gives the buttons for some nodes or an edge, and `more` any further content for its card. */
  constructor(handlers) {
    this.#handlers = handlers;
  }

  /** `subject` is `{ nodes }`, `{ edge }`, `{ group }`, `{ absent }`, `{ row }`, `{ cases: true }`, `{ title, body }` or null. */
  show(graph, subject, selection, selected) {
    this.element.hidden = !subject;
    if (!subject) return this.element.classList.remove("left");
    let title, body;
    if (subject.nodes) [title, body] = this.#nodes(graph, subject.nodes, selection);
    else if (subject.edge) [title, body] = this.#edge(graph, graph.edge(subject.edge));
    else if (subject.group) [title, body] = this.#group(graph, subject.group);
    else if (subject.absent) [title, body] = absentCard(subject.absent);
    else if (subject.body) ({ title, body } = subject);
    else if (subject.cases) [title, body] = ["Selected cases", caseList(graph, [...selected.keys()])];
    else [title, body] = rowCard(graph, subject.row);
    const close = iconButton("close", "Close the details", this.#handlers.close);
    const scrolled = this.#subject === subject ? this.element.querySelector(".body").scrollTop : 0;
    this.#subject = subject;
    fill(this.element, el("header", {}, el("h2", {}, title), close), el(".body", {}, body));
    if (scrolled) this.element.querySelector(".body").scrollTop = scrolled;
  }

  #nodes(graph, ids, selection) {
    const actions = el(".line.actions", {}, this.#handlers.actions({ nodes: ids }));
    const named = (id) => [chip(graph.keys.get(id)), graph.name(id)];
    if (ids.length > 1) return [counted(ids.length, "node"), [actions, ids.map((id) => el(".line", {}, named(id)))]];
    const [id] = ids;
    const edges = graph.edgesAt(id).sort((a, b) => (b.frequency ?? 0) - (a.frequency ?? 0));
    const picked = new Set(selection.edges.map((pair) => pairKey(...pair)));
    const list = (heading, here, there) => {
      const buttons = edges.filter((edge) => edge[here] === id).map((edge) => {
        const attributes = {
          disabled: graph.extracted.has(id),
          "aria-pressed": String(picked.has(pairKey(edge.source, edge.target))),
          onclick: () => this.#handlers.pickEdge(edge),
          onpointermove: (event) => graph.extracted.has(id) || this.#handlers.hover({ edge }, event),
          onpointerleave: (event) => this.#handlers.hover(null, event),
        };
        const frequency = edge.frequency !== undefined && el("span.soft", {}, number(edge.frequency), edge.has_indirect && mark());
        // A place has its type in its name. In a map, the edges of several types may lead to one activity.
        const type = edge.object_type && graph.nodes.get(edge[there])?.kind !== "place" && el("small", {}, ` ${edge.object_type}`);
        return el("button.neighbour", attributes, el("span.grow", {}, graph.name(edge[there]), type), frequency);
      });
      return buttons.length > 0 && el("section", { "aria-label": heading }, el("h3", {}, heading), buttons);
    };
    const neighbours = el(".neighbours", {}, list("From", "target", "source"), list("To", "source", "target"));
    const node = graph.nodes.get(id);
    return [named(id), [documentation(node), this.#handlers.more({ node }), factList([...node.facts, ...idFact(node)]), actions, neighbours]];
  }

  #group(graph, group) {
    const members = graph.within(group).filter((node) => !["place", "silent", "gateway", "annotation"].includes(node.kind));
    const button = (node) => el("button.neighbour", { onclick: () => this.#handlers.goTo({ node }) }, el("span.grow", {}, node.name));
    const list = shortList(el("div"), members, FIRST_MEMBERS, (some) => some.map(button));
    const facts = [["type", group.noun], ...idFact(group)];
    return [group.name, [documentation(group), factList(facts), members.length > 0 && el("section", {}, el("h3", {}, "Holds"), list)]];
  }

  #edge(graph, edge) {
    const actions = el(".line.actions", {}, this.#handlers.actions({ edge }));
    return [graph.edgeName(edge.source, edge.target), [documentation(edge), this.#handlers.more({ edge }), factList(edge.facts), actions]];
  }
}

function absentCard(absent) {
  const { name, where, description, object_type, status } = absent;
  const facts = Object.entries({ description, "object type": object_type, status }).filter(([, value]) => value);
  return [name, [el("p", {}, `It is ${where}.`), factList([...facts, ...idFact(absent)])]];
}

/** Fills an element with what `show` makes of the first few items, and a button that lists them all. */
function shortList(element, items, first, show) {
  const more = items.length > first && andMore(items.length - first, () => fill(element, show(items)));
  return fill(element, show(items.slice(0, first)), more && [" ", more]);
}

function rowCard(graph, index) {
  const { steps, case_ids } = graph.scene.rows[index];
  const keys = steps.map((step) => graph.scene.keys[step]);
  const sequence = el("ol.sequence", {}, keys.map((key) => el("li", {}, chip(key), key.name)));
  return [`${graph.units.row} ${index + 1}`, [factList(rowFacts(graph, index)), sequence, case_ids && caseList(graph, [index])]];
}

function caseList(graph, indexes) {
  const ids = [...new Set(indexes.flatMap((index) => graph.scene.rows[index].case_ids ?? []))];
  const copy = el("button", { onclick: () => navigator.clipboard.writeText(ids.join("\n")) }, "Copy all");
  return [
    el(".line", {}, el("h3.grow", {}, counted(ids.length, "case")), navigator.clipboard && copy),
    shortList(el("p.cases"), ids, FIRST_CASES, (some) => some.join(", ")),
  ];
}
