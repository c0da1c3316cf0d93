// What the log adds to the details of an activity or an edge: conditions on the cases, and who does the step.

import { withoutLog } from "./needs_cases.js";
import { addFilter } from "./operations.js";
import { failure, follower } from "./server.js";
import { andMore, el, fill, icon, meter } from "./shared/dom.js";
import { number, percent } from "./shared/words.js";

const MORE_PERFORMERS = 200; // that a click on "and N more" adds to the list

export class Offers {
  #explorer;
  #performer;
  /** The question that was asked last, and the element for its answer. */
  #shown = {};

  constructor(explorer) {
    this.#explorer = explorer;
  }

  /** Returns an element with the filters on offer for a node or an edge. It is filled once the server has answered. */
  about({ node, edge }) {
    const explorer = this.#explorer;
    if (!explorer.input.counts_cases || (node && node.kind !== "activity")) return null;
    if (!explorer.log) return el("p.plain", {}, withoutLog(explorer, "Filtering by this step, or seeing who does it,"));
    const known = explorer.log.attributes.some(({ name }) => name === this.#performer);
    const question = node
      ? { cases: explorer.cases, node: node.id, performer: known ? this.#performer : explorer.log.performer }
      : { request: explorer.shownRequest, edge: [edge.source, edge.target] };
    const key = JSON.stringify(question);
    if (key === this.#shown.key) return this.#shown.element;
    const element = el(".offers");
    const name = node?.name ?? explorer.workspace.graph.edgeName(edge.source, edge.target);
    const show = (answer, asked) => {
      const choosePerformer = (performer) => ask({ ...asked, performer: (this.#performer = performer) });
      const listMore = () => ask({ ...asked, most: answer.who.rows.length + MORE_PERFORMERS });
      fill(element, this.#conditions(answer, name, node?.id), node && this.#who(answer.who, asked.performer, choosePerformer, listMore));
    };
    const ask = follower(node ? "/node" : "/edge", show, (error) => fill(element, failure(error, () => ask(question))));
    ask(question);
    this.#shown = { key, element };
    return element;
  }

  #conditions({ offers, followers }, name, id) {
    if (!offers.length) return null;
    const { store } = this.#explorer;
    const [having, lacking] = offers;
    const changes = (cases) => cases > 0 && cases < having.cases + lacking.cases;
    const offer = (each) =>
      el("button.offer", { disabled: !changes(each.cases), onclick: () => addFilter(store, each.where ? { where: [each.where] } : { follows: each.follows }) }, el("span", {}, each.label), el("span.soft", {}, number(each.cases)));
    const follow = ({ target }) => addFilter(store, { follows: [id, followers[target.selectedIndex - 1].activity] });
    const later = followers?.map(({ activity, cases }) => el("option", {}, `${activity} (${number(cases)})`));
    const compare = () => this.#explorer.compare({ split: having.where, names: [`with ${name}`, "without"] });
    return el(
      "section",
      {},
      el("h3", {}, "Keep only the cases"),
      el(
        ".offer-grid",
        {},
        offers.map(offer),
        later?.length > 0 && el("select", { "aria-label": "Later followed by", onchange: follow }, el("option", {}, "Later followed by…"), later),
        el("button", { disabled: !changes(having.cases), title: "Compare the cases with it and without it", onclick: compare }, icon("compare"), "Compare both"),
      ),
    );
  }

  #who(who, performer, choose, listMore) {
    const explorer = this.#explorer;
    const by = explorer.cases.map_by;
    const names = explorer.log.attributes.filter((each) => each.of_steps).map((each) => each.name);
    if (!by && !names.length) return el("p.plain", {}, "The log does not say who does this step: its events have no attributes.");
    const options = [!performer && el("option", {}, "Choose an attribute…"), names.map((name) => el("option", { value: name, selected: name === performer }, name))];
    const picker = !by && el("select", { "aria-label": "Attribute that says who", onchange: ({ target }) => choose(target.value) }, options);
    const line = ({ label, events }) =>
      el(".performer", {}, el("span", { title: label }, label), meter(events / who.events), el("span", {}, number(events)), el("span.soft", {}, percent(events / who.events)));
    const redraw = el("button.link", { onclick: () => explorer.drawBy(by ? "" : performer) }, `Draw the map by ${by ? "activity" : performer}`);
    return el(
      "section.who",
      {},
      el(".line", {}, el("h3.grow", {}, by ? "What is done here" : "Who does this step?"), picker),
      who?.is_unnamed && el("p.plain", {}, `No event of this step has a value of ${performer}.`),
      who && [!who.is_unnamed && who.rows.map(line), el(".line", {}, el("span.plain.grow", {}, who.more > 0 && andMore(who.more, listMore)), redraw)],
    );
  }
}
