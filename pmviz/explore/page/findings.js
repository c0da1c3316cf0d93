// The findings of `pmviz report` for the filtered cases. A click on one opens its view.

import { popover } from "./popover.js";
import { busy, failure, follower } from "./server.js";
import { el, fill } from "./shared/dom.js";
import { casesOf } from "./state.js";

const TABS = { overview: "overview", paths: "variants", bottleneck: "waits", deviation: "deviations" };
const FEW_ACTIVITIES = 30; // A map with no more can be read with all of them in view.

/** The cases that a report is about. It makes comparisons of its own, so the one on screen does not count. */
export const reportedCases = ({ graph, filters }) => casesOf({ graph: { object_types: graph.object_types }, filters });

export function findingsMenu(explorer) {
  const { store, workspace, notices } = explorer;
  const list = el(".findings", { role: "group", "aria-label": "Findings" });
  /** The step of the user that opened the finding whose card is shown. The card is true of that view alone. */
  let openedIn = null;

  const open = async ({ kind, title, notes, view }) => {
    close();
    workspace.open(null);
    if (explorer.opening.object_types.length) explorer.togglePanel(false);
    await explorer.attempt(() => {
      store.change((state) => showExhibit(state, kind, view, explorer));
      explorer.openTab(view.split ? "compare" : TABS[kind]);
    });
    workspace.open({ title, body: el("p.plain", {}, notes.join(" ")), closed: () => (openedIn = null) });
    openedIn = store.steps;
  };
  const line = (finding) => el("button", { onclick: () => busy(() => open(finding)).catch(notices.fail) }, finding.title);
  const showFindings = ({ findings, not_found }) =>
    fill(list, findings.map(line), not_found.length > 0 && el("p.plain", {}, not_found.join(" ")), el("p.plain", {}, "Save has them as a report."));
  const askFindings = follower("/findings", showFindings, (error) => fill(list, failure(error, look)));
  const look = () => {
    fill(list, el("p.plain", {}, "Looking for findings…"));
    askFindings.forget();
    askFindings({ cases: reportedCases(store.state) });
  };
  const { element, close } = popover(el("button", { onclick: () => list.hidden && look() }, "Findings"), list);
  element.hidden = !explorer.opening.has_log;

  let listedIn = store.steps;
  const show = () => {
    if (openedIn !== null && openedIn !== store.steps) workspace.open(null);
    if (listedIn !== store.steps && !list.hidden) look();
    listedIn = store.steps;
  };
  return { element, show };
}

/** A finding decides what is in view. The user's filters on the cases and settings of the drawing stay. */
function showExhibit(state, kind, { where, split, names, model, object_types, is_checked, is_simplified, measure }, { opening, log }) {
  const isOfObjects = opening.object_types.length > 0 && !state.graph.object_types;
  state.graph = { object_types: state.graph.object_types, model: is_checked ? "checked" : isOfObjects ? model || "ocpn" : undefined };
  state.comparison = split ? { split, among: where, names: names.length ? names : undefined } : null;
  state.view = {};
  state.picture.measure = measure || undefined;
  // Hidden activities would merge the paths that this finding counts.
  const activities = kind === "paths" && log?.activities.length <= FEW_ACTIVITIES ? 100 : undefined;
  state.fit.due = { filter: { activities, simplify: is_simplified || undefined, object_types } };
}
