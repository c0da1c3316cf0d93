// Keeps the page in step with the state. The controls and the selection follow at once, and the drawing when the server has sent it.

import { actionsFor, bindKeys } from "./actions.js";
import { followedAddressIn, readAddress, writeAddressSoon } from "./address.js";
import { CaseCard } from "./case_card.js";
import { casesTab } from "./cases_tab.js";
import { compareTab } from "./compare_tab.js";
import { detailBar } from "./detail_bar.js";
import { footer } from "./footer.js";
import { liveStatus } from "./live_status.js";
import { preferredTheme, rememberTheme } from "./memory.js";
import { Notices } from "./notices.js";
import { Offers } from "./offers.js";
import { addFilter, foldGroup, setComparison, setGraph, unfold } from "./operations.js";
import { overviewTab } from "./overview_tab.js";
import { settingsPanel } from "./panel.js";
import { Replay } from "./replay.js";
import { reveal, uncover } from "./revealing.js";
import { saveMenu } from "./save_menu.js";
import { ask, busy } from "./server.js";
import { el, iconButton } from "./shared/dom.js";
import { selectionOf } from "./shared/selection.js";
import { Workspace } from "./shared/workspace.js";
import { fitOf, requestOf, requestToFit, rowsOf, same, stateOf, without } from "./state.js";
import { Store } from "./store.js";
import { toolbar } from "./toolbar.js";

const LEAST_PAGE = 300; // px. In a smaller window, the drawing is fitted to this size and the user pans.
// In ms. A new address keeps the browser busy for about a frame, so it waits for the drawing to be painted, unless that takes long.
const [AFTER_DRAWING, WHILE_DRAWING] = [50, 600];

/** The settings that decide what the nodes stand for. When they change, nothing of the old drawing carries over. */
const graphOf = ({ model, object_types, map_by }) => [model, object_types, map_by];

export class Explorer {
  notices = new Notices();
  theme = preferredTheme();
  /** The server's descriptions: of the log on screen, or null without a log, of what is set aside, and of each condition by its text. */
  log = null;
  setAside = { activities: [], resources: [], links_of: [] };
  conditions = new Map();
  /** The two activities between which Overview charts the time. One that is not chosen yet is empty. */
  between = [];
  #tab;
  #firstState;
  /** The state that came from the address, which may be meant for another input. */
  #addressed = null;
  /** The state on screen, what the server was asked for it, and the key under which the server knows the drawing. */
  #drawn = null;
  /** While the server is asked, this promises the error that ends that, if any does. */
  #asking = null;
  #opensAnew = true;
  /** The version of the status file that the server has read last. */
  #status = null;

  constructor(opening) {
    this.opening = opening;
    this.input = opening.input;
    this.#tab = opening.has_model ? "deviations" : opening.has_log ? "overview" : "variants";
    this.#firstState = stateOf(opening.request, { ...opening.fit, of_net: this.input.is_net }, opening.conditions);
    this.store = new Store(this.#firstState, () => this.#update());
    const offers = new Offers(this);
    this.caseCard = new CaseCard(this, () => {
      this.tabs.cases.mark();
      this.#writeAddress();
    });
    this.workspace = new Workspace({
      select: (selection) => same(selection, selectionOf(this.store.state.view.select)) || this.store.change(({ view }) => (view.select = selection)),
      reorder: (order) => this.store.change(({ picture }) => (picture.rows = order)),
      measure: (measure) => this.setMeasure(measure),
      openTab: (id) => this.openTab(id),
      switchTheme: () => {
        rememberTheme((this.theme = this.theme === "dark" ? "light" : "dark"));
        this.#update();
      },
      fold: this.input.folds && ((group) => foldGroup(this.store, group)),
      unfold: (node) => this.store.change((state) => unfold(state, [node.folded_group], node.id)),
      reveal: (activities) => reveal(this, activities),
      uncover: (thing) => uncover(this, thing),
      pickDeviation: (deviation) => deviation && this.log && busy(() => this.#showCasesWith(deviation)).catch(this.notices.fail),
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
    this.togglePanel(this.input.is_net && !this.input.is_checked);
    this.#showControls();
    await this.#follow();
    this.notices.add(this.opening.messages);
    if (this.opening.input.live) this.workspace.tools.prepend(liveStatus((version) => this.#drawStatuses(version)));
  }

  /** The request that the server drew for the picture on screen. */
  get shownRequest() {
    return this.#drawn.question.request;
  }

  get cases() {
    return this.shownRequest.cases;
  }

  /** Whether the state asks for a process map. The page makes room for one before it is fitted and drawn. */
  get showsMap() {
    const { model, object_types } = this.store.request.cases;
    if (this.opening.has_model) return model !== "checked";
    return this.opening.input.counts_cases || model === "dfg" || object_types !== undefined;
  }

  get hidesTimeline() {
    return this.input.variants > 0 && this.workspace.tabs.current !== "variants";
  }

  /** The object types that have edges. */
  get typesInFlow() {
    const { object_types, simplify } = this.store.request.view.filter;
    return object_types ?? without(this.input.types, simplify && this.setAside.resources);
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
    setComparison(this.store, comparison);
  }

  chartTimeBetween(activities) {
    this.between = activities;
    this.openTab("overview");
  }

  drawBy = (attribute) => setGraph(this.store, { ...this.store.state.graph, map_by: attribute || undefined });

  takeAsCases = (type) => this.switchGraph(type ? { object_types: [type] } : { model: "dfg" });

  /** A net has its object types in the settings, and a map needs that room for the tabs. */
  switchGraph(graph) {
    if (this.opening.object_types.length) this.togglePanel(graph.model === "ocpn");
    setGraph(this.store, graph);
  }

  /** Makes a change and waits for its drawing. If there is none, the error is thrown for the caller to show. */
  async attempt(change) {
    change();
    const error = await this.#asking;
    if (!error) return;
    this.notices.clearError();
    throw error;
  }

  async #showCasesWith({ kind, activity, text }) {
    const { where } = await ask("/deviation", { kind, activity });
    await this.attempt(() => addFilter(this.store, { where, name: text }));
    this.openTab("cases");
  }

  async #drawStatuses(version) {
    this.#status = version;
    if (this.#drawn?.status !== version) await this.attempt(() => this.#redraw());
  }

  /** Shows what the address holds, or else the input as it fits the window. */
  async #follow() {
    let address = {};
    try {
      address = readAddress();
      // The controls rely on a sound state. So one that the page has not written itself is shown to the server first.
      if (address.old || (address.state && !address.isOwn)) address.state = await this.#checked(address);
    } catch (error) {
      address = { error };
    }
    const { fit } = this.#firstState;
    const state = (this.#addressed = address.state) ?? { ...this.#firstState, fit: this.opening.is_drawn ? fit : { ...fit, due: {} } };
    [this.#tab, this.between] = [address.tab ?? this.#tab, address.between ?? []];
    if (this.#drawn) this.store.goTo(state);
    else this.store.start(state);
    followedAddressIn(this.store.steps);
    this.#showControls();
    this.#redraw();
    await this.#asking;
    if (address.error) this.notices.fail(unfitting(address.error));
    this.#showTab();
    if (typeof address.caseId === "string" && this.log) await this.caseCard.open({ id: address.caseId });
    else if (this.caseCard.id !== null) this.workspace.open(null);
  }

  async #checked({ state, old, chosen }) {
    const request = old ?? requestOf(state);
    const { conditions } = await ask("/draw", { request: { ...request, picture: { ...request.picture, view: "graph" } }, metrics: false });
    return old ? stateOf(old, chosen, conditions) : state;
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
    if (!this.#isStale) this.workspace.showSelection(selectionOf(this.#question().request.view.select));
    this.#redraw();
  }

  get #isStale() {
    return !same(rowsOf(this.store.request), rowsOf(this.shownRequest));
  }

  /** Only one call is under way at a time. The next call asks for the latest state, and skips those in between. */
  #redraw() {
    this.#asking ??= busy(async () => {
      await null; // The gesture may have more changes to make.
      const error = await this.#catchUp();
      this.#asking = null;
      this.#writeAddress();
      return error;
    });
    this.#writeAddress();
  }

  async #catchUp() {
    let failed = null;
    while (this.store.state.fit.due || !same(this.#drawn?.question, this.#question())) {
      const [{ state }, question] = [this.store, this.#question()];
      const asked = state.fit.due ? this.#fit(state) : ask("/draw", { request: question.request, have: this.#drawn?.key, metrics: question.metrics });
      const { answer, error } = await asked.then((answer) => ({ answer }), (error) => ({ error }));
      if (error && state === this.store.state && !this.#recover(state, (failed = error))) return failed;
      if (!answer) continue;
      if (!failed) this.notices.clearError();
      this.#draw(state, question, answer);
    }
    // The state may have changed in a way that needs no new drawing.
    this.#drawn.state = this.store.state;
    if (this.#opensAnew) this.workspace.map.viewport.fit();
    this.#opensAnew = false;
    return failed;
  }

  async #fit(state) {
    const { viewport, key } = this.workspace.map;
    const [width, height] = viewport.room;
    // The server subtracts the legend's height when it fits the map, so that height is added back here.
    const room = [width, height + key.element.offsetHeight].map((side) => Math.max(Math.floor(side), LEAST_PAGE));
    const asked = requestToFit(state, this.opening.settings.defaults);
    const { request, is_net } = await ask("/fit", { request: asked, room });
    if (state !== this.store.state) return;
    this.#opensAnew = true;
    this.store.amend((next) => (next.fit = fitOf(state, asked, request, is_net)));
    if (state === this.#addressed) this.#addressed = this.store.state;
  }

  /** Reports a failed request and goes back to the last good state. Returns whether there is still something to draw. */
  #recover(state, error) {
    this.notices.fail(state === this.#addressed && state !== this.#drawn?.state ? unfitting(error) : error);
    const isFirstTry = !this.#drawn && state === this.#addressed && !this.opening.is_drawn;
    const good = this.#drawn?.state ?? (isFirstTry ? { ...this.#firstState, fit: { due: {} } } : this.#firstState);
    this.theme = this.#drawn?.question.request.picture.theme ?? this.theme;
    if (good === state) return false;
    this.store.retreat(good);
    this.#showTab();
    return true;
  }

  #draw(state, question, { key, status, scene, metrics, pipeline, selected_edges, input, log, conditions, set_aside, messages }) {
    const { theme, rows = "frequency", measure } = question.request.picture;
    const anew = this.#opensAnew || !same(graphOf(question.request.cases), graphOf(this.cases));
    const names = this.workspace.graph;
    this.#drawn = { state, question, key, status, colors: scene?.themes[theme].type_colors ?? this.#drawn.colors };
    this.footer.pipeline.show(pipeline);
    if (metrics) this.footer.metrics.show(metrics);
    if (scene) {
      Object.assign(this, { input, log, setAside: set_aside });
      for (const [text, described] of Object.entries(conditions)) this.conditions.set(text, described);
      this.#opensAnew = false;
      this.#showControls();
      const selection = selectionOf((this.#isStale ? question : this.#question()).request.view.select);
      this.workspace.show(scene, { theme, order: rows, measure, selection, anew });
      this.notices.add(messages);
      this.#showControls();
      this.#showTab();
      this.caseCard.refresh();
      this.replay.refresh();
    } else this.#showControls();
    const gone = without(question.request.view.select?.edges, selected_edges);
    if (!gone.length || state !== this.store.state) return;
    const listed = gone.map((edge) => (names ?? this.workspace.graph).edgeName(...edge)).join(", ");
    this.notices.say(`${listed} ${gone.length > 1 ? "are" : "is"} no longer in view, and so no longer selected`);
    this.store.amend(({ view }) => (view.select.edges = selected_edges));
  }

  #showControls() {
    this.#showTabs();
    for (const part of [this.toolbar, this.detailBar, this.panel]) part.show(this.store.request);
    this.undo.disabled = !this.store.canUndo;
    this.redo.disabled = !this.store.canRedo;
    document.body.classList.toggle("stale", Boolean(this.#drawn && (this.#isStale || !this.workspace.graph?.scene.has_timeline)));
  }

  #showTabs() {
    const { overview, waits, variants, compare, cases } = this.tabs;
    const { has_model, has_log, input } = this.opening;
    const hasVariants = this.input.variants > 0 || has_model;
    const ofModel = input.is_checked ? [...this.workspace.deviations.tabs, ...(has_log ? [overview, compare, cases] : [])] : [];
    this.workspace.showTabs(this.showsMap ? [overview, waits, hasVariants && variants, compare, cases].filter(Boolean) : ofModel, this.#tab);
  }

  /** The tabs that ask the server do so only while they are open. */
  #showTab() {
    const id = this.workspace.tabs.current;
    if (this.#drawn && ["overview", "compare", "cases"].includes(id)) this.tabs[id].show();
  }

  #writeAddress() {
    const view = { state: this.store.state, tab: this.workspace.tabs.current, caseId: this.caseCard.id, between: this.between };
    if (this.#drawn) writeAddressSoon(view, this.store.steps, this.#asking ? WHILE_DRAWING : AFTER_DRAWING);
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
    workspace.tools.append(this.undo, this.redo, saveMenu(this, () => this.#question().request));
    workspace.toolbar.append(...this.toolbar.parts);
    workspace.middle.prepend(this.panel.element);
    workspace.stage.append(this.replay.element, this.detailBar.element);
    workspace.map.element.append(el(".progress"));
    workspace.middle.after(this.footer.element);
  }
}

const unfitting = (error) => new Error(`The view in the address does not fit this input: ${error.message}`);
