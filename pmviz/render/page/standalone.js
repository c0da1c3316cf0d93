// The page that `render` writes: one scene under every measure, and no server.

import { differenceList } from "./differences.js";
import { el, fill } from "./dom.js";
import { measureSwitch } from "./measures.js";
import { selectionOf } from "./selection.js";
import { Workspace } from "./workspace.js";

const opening = JSON.parse(document.getElementById("scene").textContent);
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
/** A page that was saved light is dark where the system is, until its reader chooses. */
const ownTheme = () => (prefersDark.matches ? "dark" : opening.theme);
const firstTab = opening.scene.differences && !opening.select ? "compare" : "variants";
const state = { theme: ownTheme(), order: opening.order, measure: opening.measure, tab: firstTab, selection: selectionOf(opening.select) };

const workspace = new Workspace({
  select: (selection) => workspace.showSelection((state.selection = selection)),
  reorder: (order) => change({ order }),
  measure: (measure) => change({ measure }),
  openTab: (tab) => change({ tab }),
  switchTheme: () => {
    prefersDark.onchange = null;
    change({ theme: state.theme === "dark" ? "light" : "dark" });
  },
});
prefersDark.onchange = () => change({ theme: ownTheme() });
const measures = measureSwitch((measure) => change({ measure }));
const compared = { id: "compare", label: "Differences", element: el("section.pane") };
const hiddenFlow = el("span.hidden-flow", { hidden: !opening.scene.hidden }, opening.scene.hidden);
workspace.toolbar.append(measures.element, hiddenFlow, workspace.map.zoom);

function change(changes) {
  const { theme, measure } = Object.assign(state, changes);
  const { drawings, differences } = opening.measures[measure];
  const look = { ...opening.scene.themes[theme], svg: drawings[theme].map((piece) => opening.pieces[piece]).join("") };
  const scene = { ...opening.scene, differences, themes: { [theme]: look } };
  const tabs = [scene.has_timeline && workspace.variantsTab, Object.keys(scene.waits).length && workspace.waitsTab, differences && compared];
  measures.show(measure, Object.keys(opening.measures), Boolean(differences));
  workspace.showTabs([...(scene.deviations ? workspace.deviations.tabs : []), ...tabs.filter(Boolean)], state.tab);
  workspace.show(scene, state);
  if (differences) fill(compared.element, differenceList(workspace.graph, workspace.ranking));
}

change({});
