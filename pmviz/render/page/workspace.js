// The workspace links the map, the tabs beside it and the details. The explorer and the standalone page are both built
// around it, and each is called its host.

import { Details } from "./details.js";
import { deviationTabs } from "./deviations.js";
import { el, fill, iconButton, whenChanged } from "./dom.js";
import { guardFocus } from "./focus.js";
import { Graph, pairKey } from "./graph.js";
import { MapView, ZOOM_STEP } from "./map.js";
import { SearchBox } from "./search.js";
import { selectedRows, selectionOf, toggleEdge, toggleVariant } from "./selection.js";
import { Shortcuts } from "./shortcuts.js";
import { Tabs } from "./tabs.js";
import { Timeline } from "./timeline.js";
import { Tooltip } from "./tooltip.js";
import { waitsTab } from "./waits.js";
import { counted, percent } from "./words.js";

const LEAST_PANE = 240; // px that the splitter leaves to the pane on either side

export class Workspace {
  graph = null;
  #order = "frequency";
  #selection = selectionOf();
  #selected = new Map();
  /** What the details show. `Details.show` lists its forms. */
  #subject = null;
  #hovered = null;
  /** The step that a ranked list keeps lit. */
  #kept = null;
  #host;

  /**
   * The host owns the selection, the order, the measure, the tab and the theme: it is asked to `select`, `reorder`,
   * `measure`, `openTab` and `switchTheme`. It may add `actions` and `more` to the details, and `find` more in a search.
   * A host that can redraw may `fold` a group, `unfold` its node, `reveal` activities that the filter hides, and
   * `uncover` an entry of the scene's `out_of_view`. One that has the log may `pickDeviation`, to show its cases.
   */
  constructor(host) {
    this.#host = host;
    const shared = { hover: (...given) => this.#hover(...given), pick: (...given) => this.#pick(...given) };
    /** The handlers that the lines of a ranked list call. */
    this.ranking = {
      measure: host.measure,
      light: (step) => this.#point(step && { ranked: step }),
      keep: (step, line) => this.#keep(step, line),
      kept: () => this.#kept,
    };
    this.map = new MapView({ ...shared, folds: Boolean(host.fold) });
    this.tabs = new Tabs((id) => {
      this.#keep(null);
      host.openTab(id);
    });
    this.timeline = new Timeline({ ...host, ...shared, listCases: () => this.#inspect({ cases: true }) });
    this.variantsTab = { id: "variants", label: "Variants", element: this.timeline.element };
    this.waitsTab = waitsTab(this.ranking);
    this.deviations = deviationTabs(this.ranking, host.pickDeviation);
    this.details = new Details({
      ...shared,
      actions: (subject) => host.actions?.(subject),
      more: (thing) => host.more?.(thing),
      close: () => this.#inspect(null),
      goTo: (thing) => this.#goTo(thing),
      pickEdge: (edge) => (this.#selects ? host.select(toggleEdge(this.#selection, edge.source, edge.target)) : this.#inspect({ edge })),
    });
    this.search = new SearchBox({
      mark: (things) => this.graph && this.map.markThings("found", things),
      choose: (thing) => this.#goTo(thing),
      leave: guardFocus(this.map.canvas),
      more: host.find,
    });
    this.tooltip = new Tooltip();
    this.shortcuts = new Shortcuts();
    this.#build();
    this.#bindKeys();
  }

  /** The nodes whose details are open. */
  get chosen() {
    return this.#subject?.nodes ?? [];
  }

  showHeadline = whenChanged((title, figures) => {
    document.title = `${title} · pmviz`;
    fill(this.title, title).title = title;
    fill(this.figures, figures.map(([name, text]) => el("div", {}, el("dt", {}, name), el("dd", { "data-figure": name }, text))));
  });

  /** With no tabs, the map has the whole width. */
  showTabs(tabs, wanted) {
    this.tabs.show(tabs, wanted);
    this.waitsTab.catchUp();
    this.side.hidden = this.splitter.hidden = !tabs.length;
    const place = tabs.length ? this.side : this.map.element;
    if (this.details.element.parentElement !== place) place.append(this.details.element);
  }

  show(scene, { theme, order, measure, selection, anew }) {
    const isOfRows = this.#subject?.cases || this.#subject?.row !== undefined;
    const sameRows = isOfRows && JSON.stringify(this.graph.scene.rows) === JSON.stringify(scene.rows);
    const [look, sought] = [scene.themes[theme], this.#subject?.absent && this.#subject];
    this.graph = this.search.graph = new Graph({ ...scene, keys: look.keys });
    this.#order = order;
    this.#hovered = null;
    this.#subject = this.#surviving(this.#subject, sameRows);
    if (!this.#kept?.path.every((id) => this.graph.nodes.has(id))) this.#kept = null;
    document.documentElement.dataset.theme = theme;
    document.documentElement.style.setProperty("--paper", look.background);
    this.showHeadline(scene.name, scene.figures);
    this.waitsTab.show(this.graph, measure);
    this.deviations.show(scene.deviations);
    this.tooltip.hide();
    this.map.show(this.graph, look.svg, { anew, chosen: this.chosen });
    this.showSelection(selection);
    if (sought) this.#seekAgain(sought);
  }

  showSelection(selection) {
    this.#selection = selection;
    this.#selected = selectedRows(this.graph, selection);
    if (this.#subject?.cases && !this.#selected.size) this.#subject = null;
    this.map.mark("picked", [], selection.edges.map((pair) => pairKey(...pair)));
    if (this.graph.scene.has_timeline) this.timeline.show(this.graph, this.#order, selection, this.#selected);
    this.#inspect(this.#subject);
  }

  /** Lights a node as if the pointer were on it. An unknown id lights none. */
  point(id) {
    if (this.graph) this.#point({ node: this.graph.nodes.get(id) });
  }

  /** Opens details of the host's own: a `title`, a `body`, the `steps` to light, and what to call once `closed`. */
  open(card) {
    this.#keep(null);
    this.#inspect(card);
  }

  /** Whether a click on an edge selects it. A selection picks rows of the timeline, so none is made while another tab hides that. */
  get #selects() {
    return !(this.timeline.element.isConnected && this.timeline.element.hidden);
  }

  #point(thing) {
    this.#hovered = thing;
    this.#light();
  }

  #keep(step, line) {
    this.#kept = step;
    for (const other of this.side.querySelectorAll(".ranked")) other.setAttribute("aria-pressed", Boolean(step) && other === line);
    if (step?.path.length) this.map.reveal({ node: this.graph.nodes.get(step.path.at(-1)) });
    if (step?.path.some((id) => !this.graph.nodes.has(id))) this.#host.reveal?.(step.path);
    if (this.graph) this.#light();
  }

  #build() {
    this.title = el("h1");
    this.figures = el("dl.figures");
    this.tools = el(".tools");
    const theme = iconButton("theme", "Light or dark", this.#host.switchTheme);
    const help = iconButton("help", "Help", () => this.shortcuts.dialog.showModal());
    this.header = el("header.top", {}, this.title, this.figures, this.search.element, this.tools, theme, help);
    this.side = el(".side", { hidden: true }, this.tabs.element);
    this.toolbar = el(".toolbar");
    this.splitter = splitter(this.side);
    this.stage = el(".stage", {}, this.map.element, this.map.key.element);
    this.panes = el("main", {}, this.stage, this.splitter, this.side);
    this.middle = el(".middle", {}, this.panes);
    document.body.append(this.header, this.toolbar, this.middle, this.tooltip.element, this.shortcuts.dialog);
  }

  #bindKeys() {
    const { shortcuts, map } = this;
    shortcuts.describe("Hover a row", "Light its path. A click keeps it lit, and Shift adds more.");
    shortcuts.describe("Click an edge", "Open its details. Beside the variants, select the rows that hold it.");
    shortcuts.describe("Click a node", "Open its details. Shift adds more.");
    if (this.#host.fold) shortcuts.describe("Click a frame's title", "Fold the group. A click unfolds it, and with Shift opens its details.");
    shortcuts.describe("Drag, wheel", "Pan and zoom");
    shortcuts.describe("Tab, Enter", "Go from node to node, and open one");
    shortcuts.describe("Arrows", "Pan the map, or go from row to row");
    shortcuts.add(["+", "="], "Zoom in", () => map.viewport.zoom(ZOOM_STEP));
    shortcuts.add(["-"], "Zoom out", () => map.viewport.zoom(1 / ZOOM_STEP));
    shortcuts.add(["0"], "Fit the map", () => map.viewport.fit());
    shortcuts.add(["/"], "Search", () => this.search.input.focus());
    shortcuts.add(["Escape"], "Close the details, and then clear the selection", () => {
      if (this.#subject) return this.#inspect(null);
      this.#keep(null);
      this.#host.select(selectionOf());
    });
    shortcuts.add(["d"], "Light or dark", this.#host.switchTheme);
    shortcuts.add(["?"], "This list", () => shortcuts.dialog.showModal());
  }

  /** What is left of the details' subject in a new scene, or null. */
  #surviving(subject, sameRows) {
    const nodes = subject?.nodes?.filter((id) => this.graph.nodes.has(id));
    if (nodes) return nodes.length ? { nodes } : null;
    if (subject?.group) return subjectOf(this.graph.drawnGroup(subject.group.id));
    if (subject?.edge) return subjectOf(this.graph.edge(subject.edge) && { edge: this.graph.edge(subject.edge) });
    return subject?.body || sameRows ? subject : null;
  }

  /** Opens the details of a thing that a search has found, and shows it on the map. The host is asked for one that is out of view. */
  #goTo(thing) {
    const isAwaited = Boolean(thing.absent && this.#host.uncover);
    this.#inspect(thing.absent ? { ...thing, isAwaited } : subjectOf(thing));
    if (!isAwaited) this.map.reveal(thing, { readably: true });
    this.map.focus(thing);
    if (isAwaited) this.#host.uncover(thing.absent);
  }

  /** Looks in a new scene for what was out of view. The host is asked once more only if its last change has brought the thing nearer. */
  #seekAgain({ absent, isAwaited }) {
    const node = !absent.is_group && this.graph.nodes.get(absent.id);
    const drawn = node ? { node } : absent.is_group && this.graph.drawnGroup(absent.id);
    if (drawn) return isAwaited ? this.#goTo(drawn) : this.#inspect(subjectOf(drawn));
    const still = this.graph.scene.out_of_view.find((each) => each.id === absent.id && each.is_group === absent.is_group);
    if (still && isAwaited && still.causes.join() !== absent.causes.join()) this.#goTo({ absent: still });
    else if (still) this.#inspect({ absent: still });
  }

  #inspect(subject) {
    if (subject !== this.#subject) this.#subject?.closed?.(subject);
    this.#subject = subject;
    if (this.graph) this.map.markThings("chosen", subject?.group || subject?.absent ? [subject] : this.chosen.map((id) => ({ node: { id } })));
    this.details.show(this.graph, subject, this.#selection, this.#selected);
    this.#light();
  }

  #pick(thing, event) {
    if (!this.graph) return;
    const adding = event.shiftKey || event.ctrlKey || event.metaKey;
    this.tooltip.hide();
    if (thing?.group) {
      this.#host.fold(thing.group.id);
    } else if (!adding && this.#unfolds(thing?.node, event)) {
      this.#host.unfold(thing.node);
    } else if (thing?.node) {
      const { id } = thing.node;
      const others = adding ? this.chosen.filter((other) => other !== id) : [];
      const nodes = adding && this.chosen.includes(id) ? others : [...others, id];
      this.#inspect(nodes.length ? { nodes } : null);
    } else if (thing?.edge && !this.#selects) {
      this.#inspect({ edge: thing.edge });
    } else if (thing?.edge) {
      const selection = toggleEdge(this.#selection, thing.edge.source, thing.edge.target);
      const added = selection.edges.length > this.#selection.edges.length;
      this.#inspect(added ? { edge: thing.edge } : null);
      this.#host.select(selection);
    } else if (thing) {
      const selection = toggleVariant(this.#selection, thing.row + 1, adding);
      this.#inspect(selection.variants.includes(thing.row + 1) ? { row: thing.row } : null);
      this.#host.select(selection);
    } else {
      this.#keep(null);
      this.#inspect(null);
    }
    if (thing?.node || thing?.edge) this.map.keepClear(thing);
  }

  /** Whether a click unfolds this node, which it does only on the map. In a list, a folded group opens its details as any node does. */
  #unfolds(node, event) {
    return this.#host.unfold && node?.folded_group !== undefined && !this.graph.extracted.has(node.id) && this.map.canvas.contains(event.target);
  }

  #hover(thing, event) {
    if (!this.graph) return;
    if (["node", "edge", "row", "step", "ranked", "group"].some((part) => thing?.[part] !== this.#hovered?.[part])) {
      this.#hovered = thing;
      this.#light();
      if (thing?.group) this.tooltip.show(thing.group.name, [["click", "to fold"]]);
      else if (this.#unfolds(thing?.node, event)) this.tooltip.show(thing.node.name, [...thing.node.facts, ["click", "to unfold"]]);
      else if (thing?.node) this.tooltip.show(thing.node.name, thing.node.facts);
      else if (thing?.edge) this.tooltip.show(this.graph.edgeName(thing.edge.source, thing.edge.target), thing.edge.facts);
      else if (thing?.step) this.tooltip.show(thing.step.name, this.#stepFacts(thing));
      else this.tooltip.hide();
    }
    this.tooltip.follow(event);
  }

  /** The activity's own figures, and then those of the row that this step is in. */
  #stepFacts({ step, row }) {
    const { nodes, scene, units, total } = this.graph;
    const { count } = scene.rows[row];
    const own = (nodes.get(step.id)?.facts ?? []).filter(([name]) => name === "frequency" || name === "cases");
    return [...own, [`this ${units.row}`, `${counted(count, units.count)} (${percent(count / (total || 1))})`]];
  }

  #light() {
    const { node, edge = this.#subject?.edge, row, step, ranked = this.#kept } = this.#hovered ?? {};
    const { graph } = this;
    const pinned = this.#selection.variants.map((rank) => rank - 1).filter((index) => this.#selected.has(index));
    const aside = node && graph.extracted.has(node.id);
    if (aside) this.map.lightOldEdges(node.id);
    else if (row !== undefined) this.map.lightPaths([graph.path(row)]);
    else if (ranked) this.map.lightPaths([ranked.path], ranked.type);
    else if (this.#subject?.steps) this.map.lightPaths(graph.pathsOf(this.#subject.steps));
    else this.map.lightPaths(pinned.map((index) => graph.path(index)));
    const edges = node && !aside ? graph.edgesAt(node.id) : edge ? [edge] : [];
    const nodeIds = [node?.id, step?.id].filter((id) => id !== undefined);
    this.map.mark("near", nodeIds, edges.map(({ source, target, object_type }) => pairKey(source, target, object_type)));
  }
}

/** The subject of the details for one thing on the map. */
const subjectOf = (thing) => (thing?.node ? { nodes: [thing.node.id] } : (thing ?? null));

/** The bar that sets the width of the pane to its right. */
function splitter(pane) {
  const resize = (width) => (pane.style.width = `${Math.min(Math.max(width, LEAST_PANE), pane.parentElement.clientWidth - LEAST_PANE)}px`);
  const bar = el(".splitter", {
    role: "separator",
    tabindex: 0,
    "aria-orientation": "vertical",
    "aria-label": "Width of the side pane",
    onpointerdown: (event) => bar.setPointerCapture(event.pointerId),
    onpointermove: (event) => bar.hasPointerCapture(event.pointerId) && resize(pane.getBoundingClientRect().right - event.clientX),
    onkeydown: (event) => {
      const change = { ArrowLeft: 40, ArrowRight: -40 }[event.key];
      if (change) resize(pane.offsetWidth + change);
    },
  });
  return bar;
}
