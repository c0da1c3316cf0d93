// The bar above the map: what the map measures and is made of, and which cases it shows.

import { diagramSwitch } from "./bpmn_controls.js";
import { chipList } from "./chips.js";
import { filterForm } from "./filter_form.js";
import { findingsMenu } from "./findings.js";
import { el, icon, segments, selectBox } from "./shared/dom.js";
import { measureSwitch } from "./shared/measures.js";

const MOST_NODES = 1000; // "Draw by" offers only attributes with at most this many values, since each value becomes a node.

export function toolbar(explorer) {
  const { store, opening } = explorer;
  const settings = el("button", { "aria-expanded": "false", onclick: () => explorer.togglePanel() }, icon("panel"), "Settings");
  const measures = measureSwitch((measure) => explorer.setMeasure(measure));
  const models = opening.has_model ? [["checked", "Model"], ["dfg", "Map"]] : [["ocpn", "Net"], ["dfg", "Map"], ["types", "Types"]];
  const shownModel = () => (explorer.showsMap ? "dfg" : (store.request.cases.model ?? "ocpn"));
  const switchTo = (model) => model !== shownModel() && explorer.switchGraph({ model, map_by: opening.has_model ? store.state.graph.map_by : undefined });
  const model = segments("Model", models, switchTo);
  const [caseType, drawBy] = [labelledSelect("Cases are", explorer.takeAsCases), labelledSelect("Draw by", explorer.drawBy)];
  const diagram = diagramSwitch(store);
  const filter = filterForm(explorer);
  const chips = chipList(explorer, filter.edit);
  const findings = findingsMenu(explorer);
  const replay = el("button", { "aria-pressed": "false", onclick: () => explorer.replay.toggle() }, icon("play"), "Replay");

  const show = (request) => {
    const { input, log, showsMap } = explorer;
    const { cases, picture } = request;
    const measure = input.measures.includes(picture.measure) ? picture.measure : "frequency";
    measures.show(measure, input.measures, Boolean(explorer.workspace.graph?.scene.differences));
    caseType.element.hidden = !opening.object_types.length;
    model.element.hidden = caseType.element.hidden && !opening.has_model;
    model.show(shownModel());
    caseType.show([["", "not chosen"], ...opening.object_types.map((type) => [type, type])], cases.object_types?.[0]);
    const attributes = log?.attributes.filter((each) => each.name === cases.map_by || (each.of_steps && each.values <= MOST_NODES)) ?? [];
    drawBy.show([["", "Activity"], ...attributes.map(({ name }) => [name, name])], cases.map_by);
    drawBy.element.hidden = !attributes.length || !showsMap;
    diagram.show(request);
    diagram.element.hidden = !input.is_authors;
    filter.element.hidden = !log;
    replay.hidden = !showsMap;
    chips.show(request);
    findings.show();
  };
  const parts = [settings, diagram.element, model.element, caseType.element, measures.element, drawBy.element, filter.element, findings.element, replay, chips.element];
  return { parts, show, settings, replay };
}

function labelledSelect(label, choose) {
  const { element, show } = selectBox(label, choose);
  return { element: el("label", {}, el("span", {}, label), element), show };
}
