// Keeps the page in step with the request, which is the user's choice of cases, view, layout and picture.
// The controls and the selection follow at once, and the drawing when the server has sent it.

import { actionsFor, bindKeys } from "./actions.js";
import { readAddress, writeAddressSoon } from "./address.js";
import { CaseCard } from "./case_card.js";
import { casesTab } from "./cases_tab.js";
import { compareTab } from "./compare_tab.js";
import { detailBar } from "./detail_bar.js";
import { footer } from "./footer.js";
import { liveStatus } from "./live_status.js";
import { preferredTheme, rememberTheme } from "./memory.js";
import { Notices } from "./notices.js";
import { Offers } from "./offers.js";
import { compare, foldGroup, unfoldGroup } from "./operations.js";
import { overviewTab } from "./overview_tab.js";
import { settingsPanel } from "./panel.js";
import { Replay } from "./replay.js";
import { saveMenu } from "./save_menu.js";
import { ask, busy } from "./server.js";
import { el, iconButton } from "./shared/dom.js";
import { LEAST_NAME_SIZE } from "./shared/map.js";
import { selectionOf } from "./shared/selection.js";
import { Workspace } from "./shared/workspace.js";
import { Store, rowsOf, same } from "./store.js";
import { toolbar } from "./toolbar.js";

const LEAST_PAGE = 300; // px. In a smaller window, the drawing is fitted to this size and the user pans.

/** The settings that decide what the nodes stand for. When they change, nothing of the old drawing carries over. */
const graphOf = ({ model, object_types, map_by }) => [model, object_types, map_by];

export class Explorer {
  notices = new Notices();
  theme = preferredTheme();
  /** The server's description of the log on screen, or null without a log. `words` has its wording of each condition. */
  log = null;
  words = {};
  #tab;
  /** The request on screen, what the server was asked for it, and the key under which the server knows the drawing. */
  #drawn = null;
  #asking = false;
  #opensAnew = false;
  /** The version of the status file that the server has read last. */
  #status = null;

  constructor(opening) {
    this.opening = opening;
    this.input = opening.input;
    this.#tab = opening.has_log ? "overview" : "variants";
    this.store = new Store(opening.request, () => this.#update());
    const offers = new Offers(this);
    this.caseCard = new CaseCard(this, () => {
      this.tabs.cases.mark();
      this.#writeAddress();
    });
    this.workspace = new Workspace({
      select: (selection) => this.store.change(({ view }) => (view.select = selection)),
      reorder: (order) => this.store.change(({ picture }) => (picture.rows = order)),
      measure: (measure) => this.setMeasure(measure),
      openTab: (id) => this.openTab(id),
      switchTheme: () => {
        rememberTheme((this.theme = this.theme === "dark" ? "light" : "dark"));
        this.#update();
      },
      fold: this.input.folds && ((group) => foldGroup(this.store, group)),
      unfold: (node) => unfoldGroup(this.store, node.folded_group, node.id),
      reveal: (activities) => busy(() => this.#reveal(activities)).catch(this.notices.fail),
      actions: (subject) => actionsFor(this, subject),
      more: (thing) => offers.about(thing),
      find: (text) => this.log && this.caseCard.find(text).catch(this.notices.fail),
    });
    this.#build();
    bindKeys(this);
    addEventListener("hashchange", () => busy(() => this.#follow()));
  }

  async start() {
    this.workspace.showHeadline(this.opening.title, this.opening.figures);
    this.togglePanel(this.input.is_net);
    this.#showControls();
    await this.#follow();
    this.notices.add(this.opening.messages);
    if (!this.opening.input.live) return;
    const redraw = (version) => {
      this.#status = version;
      this.#update();
    };
    this.workspace.tools.prepend(liveStatus(redraw));
  }

  /** The request that the server drew for the picture on screen. */
  get shownRequest() {
    return this.#drawn.question.request;
  }

  get cases() {
    return this.#drawn.request.cases;
  }

  get hidesTimeline() {
    return this.input.variants > 0 && this.workspace.tabs.current !== "variants";
  }

  colorOf(type) {
    return new Map(Object.entries(this.#drawn?.colors ?? {})).get(type);
  }

  openTab(id) {
    this.#tab = id;
    this.#update();
    this.#showTab();
  }

  togglePanel(opened = this.panel.element.hidden) {
    this.panel.element.hidden = !opened;
    this.panel.show(this.store.request);
    this.toolbar.settings.setAttribute("aria-expanded", opened);
  }

  setMeasure(measure) {
    this.store.change(({ picture }) => (picture.measure = measure));
  }

  compare(comparison) {
    this.workspace.open(null);
    this.#tab = "compare";
    compare(this.store, comparison);
  }

  drawBy = (attribute) => this.remake({ ...this.store.request.cases, map_by: attribute || undefined });

  takeAsCases = (type) => this.remake(type ? { object_types: [type] } : { model: "dfg" });

  /** Switches to a graph with other nodes, such as a map by resource. The old view and layout do not apply, and are dropped. */
  remake(cases) {
    const { picture } = this.store.request;
    if (this.opening.object_types.length) this.togglePanel(cases.model === "ocpn");
    this.#showTabs(cases.model !== "ocpn");
    return this.#fit({ view: {}, anchor: {}, anchor_cases: {}, layout: {}, picture, cases });
  }

  /** Asks the server to choose the filter and the layout again, to fit the present cases into the present window. */
  refit() {
    const request = structuredClone(this.store.request);
    for (const name of this.opening.fitted.filter) delete request.view.filter?.[name];
    for (const name of this.opening.fitted.layout) delete request.layout[name];
    return this.#fit(request);
  }

  async #reveal(activities) {
    const { filter } = await ask("/reveal", { request: this.shownRequest, activities });
    this.store.change(({ view }) => (view.filter = filter));
  }

  #fit(request) {
    const go = async () => {
      const fitted = await this.#fitted(request);
      this.#opensAnew = true;
      this.store.change((next) => Object.assign(next, fitted));
      if (this.#asking) return;
      this.#opensAnew = false;
      this.workspace.map.viewport.fit();
    };
    return busy(go).catch((error) => {
      this.notices.fail(error);
      this.#showControls();
    });
  }

  async #fitted(request) {
    const { viewport, key } = this.workspace.map;
    const [width, height] = viewport.room;
    // The server subtracts the legend's height when it fits the map, so that height is added back here.
    const room = [width, height + key.element.offsetHeight].map((side) => Math.max(Math.floor(side), LEAST_PAGE));
    return (await ask("/fit", { request, room, min_text: LEAST_NAME_SIZE })).request;
  }

  /** Shows what the address holds, or else the input as it fits the window. */
  async #follow() {
    let address = {};
    try {
      address = readAddress();
      if (address.request) await ask("/draw", { request: { ...address.request, picture: { ...address.request.picture, view: "graph" } }, metrics: false });
    } catch (error) {
      this.notices.fail(new Error(`The view in the address does not fit this input: ${error.message}`));
      address = {};
    }
    this.#tab = address.tab ?? this.#tab;
    let request = address.request ?? this.opening.request;
    if (!address.request && !this.opening.is_drawn) request = (await this.#fitted(request).catch(this.notices.fail)) ?? request;
    this.#opensAnew = true;
    if (this.#drawn) this.store.change((next) => Object.assign(next, request));
    else this.store.request = request;
    this.#showControls();
    if (!this.#asking) await this.#catchUp({ keepsError: true });
    if (typeof address.caseId === "string" && this.log) await this.caseCard.open({ id: address.caseId });
  }

  /** What the server is asked to draw. The timeline and its selection count only while they are in sight. */
  #question() {
    const { request } = this.store;
    const picture = { ...request.picture, theme: this.theme, view: this.#tab === "variants" ? "both" : "graph" };
    const view = this.hidesTimeline ? { ...request.view, select: {} } : request.view;
    return { request: { ...request, view, picture }, status: this.#status, metrics: this.footer.showsMetrics() };
  }

  #update() {
    this.#showControls();
    if (!this.#drawn) return;
    if (same(rowsOf(this.store.request), rowsOf(this.#drawn.request))) this.workspace.showSelection(selectionOf(this.#question().request.view.select));
    // Only one call is under way at a time. The next call asks for the latest request, and skips those in between.
    if (!this.#asking) busy(() => this.#catchUp());
  }

  async #catchUp({ keepsError } = {}) {
    this.#asking = true;
    while (!same(this.#drawn?.question, this.#question())) {
      const [request, question] = [this.store.request, this.#question()];
      let answer;
      try {
        answer = await ask("/draw", { request: question.request, have: this.#drawn?.key, metrics: question.metrics });
      } catch (error) {
        keepsError = true;
        if (this.#recover(request, error)) continue;
        break;
      }
      if (!keepsError) this.notices.clearError();
      this.#draw(request, question, answer);
    }
    this.#asking = false;
    this.#writeAddress();
  }

  /** Reports a failed request and goes back to the last good one. Returns whether there is still a request to draw. */
  #recover(request, error) {
    if (request !== this.store.request) return true;
    this.notices.fail(error);
    const good = this.#drawn?.request ?? this.opening.request;
    this.theme = this.#drawn?.question.request.picture.theme ?? this.theme;
    if (good === request) return false;
    this.store.retreat(good);
    this.#showTab();
    return true;
  }

  #draw(request, question, { key, scene, metrics, pipeline, selected_edges, input, log, chips, messages }) {
    const { theme, rows = "frequency", measure } = question.request.picture;
    const anew = this.#opensAnew || !same(graphOf(request.cases), graphOf(this.cases));
    const names = this.workspace.graph;
    this.#drawn = { request, question, key, colors: scene?.themes[theme].type_colors ?? this.#drawn.colors };
    this.footer.pipeline.show(pipeline);
    if (metrics) this.footer.metrics.show(metrics);
    if (scene) {
      Object.assign(this, { input, log, words: chips });
      this.#opensAnew = false;
      this.#showControls();
      const isCurrent = same(rowsOf(request), rowsOf(this.store.request));
      const selection = selectionOf((isCurrent ? this.#question() : question).request.view.select);
      this.workspace.show(scene, { theme, order: rows, measure, selection, anew });
      this.notices.add(messages);
      this.#showControls();
      this.#showTab();
      this.caseCard.refresh();
      this.replay.refresh();
    }
    const gone = question.request.view.select?.edges?.filter((edge) => !selected_edges.some((other) => same(other, edge))) ?? [];
    if (!gone.length || request !== this.store.request) return;
    const listed = gone.map((edge) => (names ?? this.workspace.graph).edgeName(...edge)).join(", ");
    this.notices.say(`${listed} ${gone.length > 1 ? "are" : "is"} no longer in view, and so no longer selected`);
    this.store.amend(({ view }) => (view.select.edges = selected_edges));
  }

  #showControls() {
    const { request } = this.store;
    this.#showTabs(this.input.counts_cases);
    for (const part of [this.toolbar, this.detailBar, this.panel]) part.show(request);
    this.undo.disabled = !this.store.canUndo;
    this.redo.disabled = !this.store.canRedo;
    const isStale = this.#drawn && (!same(rowsOf(request), rowsOf(this.#drawn.request)) || !this.workspace.graph?.scene.has_timeline);
    document.body.classList.toggle("stale", Boolean(isStale));
  }

  #showTabs(isMap) {
    const tabs = Object.values(this.tabs).filter((tab) => isMap && (tab.id !== "variants" || this.input.variants > 0));
    this.detailBar.element.hidden = !isMap;
    this.workspace.showTabs(this.input.is_checked ? this.workspace.deviations.tabs : tabs, this.#tab);
  }

  /** The tabs that ask the server do so only while they are open. */
  #showTab() {
    const id = this.workspace.tabs.current;
    if (this.#drawn && ["overview", "compare", "cases"].includes(id)) this.tabs[id].show();
  }

  #writeAddress() {
    if (this.#drawn && !this.#asking) writeAddressSoon({ request: this.store.request, tab: this.workspace.tabs.current, caseId: this.caseCard.id });
  }

  #build() {
    const { store, workspace, notices } = this;
    const { waitsTab: waits, variantsTab: variants } = workspace;
    this.tabs = { overview: overviewTab(this), waits, variants, compare: compareTab(this), cases: casesTab(this) };
    this.toolbar = toolbar(this);
    this.detailBar = detailBar(this);
    this.panel = settingsPanel(this);
    this.replay = new Replay(this);
    this.footer = footer(notices, workspace.map.zoom, () => this.#update());
    this.undo = iconButton("undo", "Undo", () => store.undo());
    this.redo = iconButton("redo", "Redo", () => store.redo());
    workspace.tools.append(this.undo, this.redo, saveMenu({ request: () => this.#question().request, notices, piped: this.input.piped, exports: this.input.exports }));
    workspace.toolbar.append(...this.toolbar.parts);
    workspace.middle.prepend(this.panel.element);
    workspace.stage.append(this.replay.element, this.detailBar.element);
    workspace.map.element.append(el(".progress"));
    workspace.middle.after(this.footer.element);
  }
}
