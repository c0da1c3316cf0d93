// The timeline: its rows, what is selected among them, and the legend of activities.

import { chip } from "./chip.js";
import { el, fill, iconButton, segments, whenChanged } from "./dom.js";
import { RowList } from "./rows.js";
import { selectionOf, toggleEdge, toggleVariant } from "./selection.js";
import { counted, number, percent } from "./words.js";

const sameJson = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class Timeline {
  #shown = null;
  #handlers;

  constructor(handlers) {
    this.#handlers = handlers;
    this.rows = new RowList(handlers);
    this.title = el("h2");
    this.order = segments("Order of rows", [["frequency", "Frequent"], ["cluster", "Clustered"]], handlers.reorder);
    this.match = segments("Rows must hold", [["any", "Any edge"], ["all", "All edges"]], (match) =>
      handlers.select({ ...this.#shown.selection, match }),
    );
    this.narrow = el("input", { type: "checkbox", onchange: () => this.#relist() });
    this.only = el("input", { type: "checkbox", checked: true, onchange: () => this.#relist() });
    this.bar = el(".selection", { "aria-live": "polite" });
    this.legend = el(".keys", { onpointerleave: (event) => handlers.hover(null, event) });
    const header = el("header", {}, this.title, el("label", {}, this.narrow, "Narrow"), this.order.element);
    this.merged = el("p.plain.merged", {}, "Variants that differ only in activities out of view are merged.");
    this.columns = el(".columns", { "aria-hidden": "true" });
    // The selection is under the rows, so that they stay under the pointer when it appears.
    this.element = el("section.timeline", {}, header, this.merged, this.columns, this.rows.element, this.bar, this.legend);
  }

  show(graph, order, selection, selected) {
    const before = this.#shown;
    this.#shown = { graph, order, selection, selected };
    const { rows, trace } = graph.scene;
    const inRows = rows.reduce((sum, row) => sum + row.count, 0);
    const part = inRows < graph.total && `${number(inRows)} of `;
    fill(this.title, counted(rows.length, graph.units.row), el("small", {}, part, counted(graph.total, graph.units.count)));
    this.merged.hidden = !graph.scene.has_merged_rows;
    const timed = rows.some((row) => row.duration);
    this.element.classList.toggle("timed", timed);
    this.#showColumns(timed && [`${graph.units.count}s`, "mean time"]);
    this.order.show(order);
    this.#describeSelection();
    this.#showKeys(graph.scene.keys);
    graph.scene.keys.forEach((key, i) => (this.legend.children[i].disabled = !graph.nodes.has(key.id)));
    this.#list({ anew: before?.order !== order || before.graph.scene.rows.length !== rows.length || !sameJson(before.graph.scene.trace, trace) });
    if (before?.graph !== graph || !sameJson(before.selection.edges, selection.edges)) this.rows.scrollToFirstHit();
  }

  #relist() {
    this.#list();
    this.rows.scrollToFirstHit();
  }

  #list({ anew } = {}) {
    const { graph, order, selection, selected } = this.#shown;
    const { lines, columns } = graph.scene.arrangements[order];
    const listed = selection.edges.length && this.only.checked ? lines.filter((row) => selected.has(row)) : lines;
    const look = { narrow: this.narrow.checked, clustered: order === "cluster", anew };
    this.rows.show(graph, { lines: listed, columns, selected, selection, ...look });
  }

  #describeSelection() {
    const { graph, selection, selected } = this.#shown;
    const { select, listCases } = this.#handlers;
    const { rows } = graph.scene;
    this.bar.hidden = !selection.edges.length && !selection.variants.length;
    if (this.bar.hidden) return fill(this.bar);
    const count = [...selected.keys()].reduce((sum, index) => sum + rows[index].count, 0);
    const tag = (text, without) => el("span.tag", {}, el("span", {}, text), iconButton("close", `Deselect ${text}`, () => select(without)));
    this.match.show(selection.match);
    fill(
      this.bar,
      el(
        ".line",
        {},
        el("strong", {}, `${counted(selected.size, graph.units.row)}, ${counted(count, graph.units.count)}`),
        el("span.soft.grow", {}, percent(count / (graph.total || 1))),
        selection.edges.length > 0 && el("label", {}, this.only, "Only these"),
        selected.size > 0 && rows[0].case_ids && el("button", { onclick: listCases }, "Cases"),
        el("button", { onclick: () => select(selectionOf()) }, "Clear"),
      ),
      el(
        ".line",
        {},
        selection.edges.length > 1 && this.match.element,
        selection.edges.map((pair) => tag(graph.edgeName(...pair), toggleEdge(selection, ...pair))),
        selection.variants.map((rank) => tag(`${graph.units.row} ${rank}`, toggleVariant(selection, rank, true))),
      ),
    );
  }

  #showColumns = whenChanged((names) => fill(this.columns, names && names.map((name) => el("span", {}, name))));

  #showKeys = whenChanged((keys) => {
    const { hover, pick } = this.#handlers;
    const entry = (key) => {
      const withNode = (handle) => (event) => event.currentTarget.disabled || handle({ node: this.#shown.graph.nodes.get(key.id) }, event);
      return el("button", { onpointermove: withNode(hover), onclick: withNode(pick) }, chip(key), el("span", {}, key.name));
    };
    fill(this.legend, keys.map(entry));
  });
}
