// The settings at the left. What they offer depends on the graph, so they are built again when that changes.

import { bpmnSection } from "./bpmn_controls.js";
import { columnsForm } from "./columns_form.js";
import { group } from "./controls.js";
import { moreSection } from "./more_panel.js";
import { ask, busy } from "./server.js";
import { settingsSections } from "./settings_panel.js";
import { el, fill } from "./shared/dom.js";
import { same } from "./state.js";
import { typesSection } from "./types_panel.js";
import { viewSections } from "./view_panel.js";

// The sections of settings for each notation, by the name that the server gives.
const SETTINGS = { graph: [settingsSections, moreSection], bpmn: [bpmnSection] };

export function settingsPanel(explorer) {
  const { store, opening, workspace } = explorer;
  const element = el("aside.panel", { "aria-label": "Settings", hidden: true });
  const assign = () => busy(() => ask("/columns")).then(({ columns }) => columnsForm(columns, { canCancel: true }), explorer.notices.fail);
  let built = null;
  const build = (input) => {
    const wasOpen = new Map([...element.querySelectorAll("details")].map((each) => [each.firstChild.textContent, each.open]));
    store.controlled.clear();
    const sections = group(
      fill(element),
      input.types.length > 0 && typesSection(explorer),
      viewSections(store, input, (id) => workspace.point(id)),
      ...SETTINGS[input.settings_panel].map((section) => section(store, input, opening.settings)),
    );
    for (const each of element.querySelectorAll("details")) each.open = wasOpen.get(each.firstChild.textContent) ?? each.open;
    if (opening.has_columns) element.append(el(".fields.foot", {}, el("button", { onclick: assign }, "Assign the columns…")));
    return { input, sections };
  };
  const show = (request) => {
    if (!same(built?.input, explorer.input)) built = build(explorer.input);
    if (!element.hidden) built.sections.show(request);
  };
  return { element, show };
}
