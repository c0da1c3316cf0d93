// One case in the details, with its events and their times. Its path is lit on the map.

import { ask, busy } from "./server.js";
import { el } from "./shared/dom.js";
import { factList } from "./shared/tooltip.js";
import { counted } from "./shared/words.js";

export class CaseCard {
  /** The id of the case that is open, or null. */
  id = null;
  #number = null;
  /** The object type whose objects were the cases when it was opened, if any. */
  #type;
  #explorer;
  #changed;

  constructor(explorer, changed) {
    this.#explorer = explorer;
    this.#changed = changed;
  }

  open({ id, case: number }) {
    const { workspace, cases, notices } = this.#explorer;
    const show = async () => {
      const found = await ask("/case", { cases, id, case: number });
      const closed = () => this.#set(null, null);
      workspace.open({ title: `Case ${found.id}`, body: this.#body(found), steps: found.steps.map((step) => this.#nodeOf(step)), closed });
      this.#type = cases.object_types?.[0];
      this.#set(found.id, found.case);
    };
    return busy(show).catch(notices.fail);
  }

  /** Loads the open case again, since a changed map may show other steps of it. */
  refresh() {
    if (this.id === null) return;
    const { log, cases } = this.#explorer;
    if (log && cases.object_types?.[0] === this.#type) this.open({ id: this.id, case: this.#number });
    else this.#explorer.workspace.open(null);
  }

  /** Returns an entry of the search box for each case whose id matches the text. */
  async find(text) {
    const { found } = await busy(() => ask("/find", { cases: this.#explorer.cases, text }));
    return found.map((each) => ({
      label: el("span.grow.case-id", {}, `Case ${each.id}`),
      note: each.is_chosen ? [counted(each.events, "event"), each.duration].filter(Boolean).join(", ") : "filtered out",
      isExact: each.id.toLowerCase() === text.trim().toLowerCase(),
      choose: () => this.open(each),
    }));
  }

  /** A model's nodes have ids of their own, and are known by their names. */
  #nodeOf({ activity, node }) {
    const { input } = this.#explorer;
    const oneLine = (name) => name.trim().replace(/\s+/g, " ");
    return input.is_checked ? input.steps.find(({ name }) => oneLine(name) === oneLine(activity))?.id : node;
  }

  #set(id, number) {
    [this.id, this.#number] = [id, number];
    this.#changed();
  }

  #body({ is_chosen, events, duration, start, end, attributes, steps }) {
    const { graph } = this.#explorer.workspace;
    const event = (step) => {
      const { activity, time, wait, service, attributes } = step;
      const notes = [service && `takes ${service}`, ...attributes.map((pair) => pair.join(": ")), !graph.nodes.has(this.#nodeOf(step)) && `not on the ${this.#explorer.showsMap ? "map" : "model"}`];
      return el(
        "li",
        {},
        wait && el(".wait", {}, wait.startsWith("−") ? `overlaps by ${wait.slice(1)}` : `waits ${wait}`),
        el(".event", {}, el("strong.grow", {}, activity), el("time", {}, time)),
        el("small", {}, notes.filter(Boolean).join(" · ")),
      );
    };
    return [
      el("p", {}, counted(events, "event"), duration && [" in ", el("strong", {}, duration), el("span.soft", {}, `, ${start} to ${end} ${this.#explorer.log.zone}`)]),
      !is_chosen && el("p.plain", {}, "This case does not meet the filters, so the map may lack some of its steps."),
      el("ol.events", {}, steps.map(event)),
      factList(attributes),
    ];
  }
}
