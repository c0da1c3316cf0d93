// The page that `render` writes: one scene, and no server.

import { selectionOf } from "./selection.js";
import { Workspace } from "./workspace.js";

const opening = JSON.parse(document.getElementById("scene").textContent);
const state = { theme: opening.theme, order: opening.order, selection: selectionOf(opening.select) };

const workspace = new Workspace({
  select: (selection) => workspace.showSelection((state.selection = selection)),
  reorder: (order) => change({ order }),
  switchTheme: () => change({ theme: state.theme === "dark" ? "light" : "dark" }),
});

function change(changes) {
  workspace.show(opening.scene, Object.assign(state, changes));
}

change({});
