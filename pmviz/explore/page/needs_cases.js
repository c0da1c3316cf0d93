// What a tab says in place of its answer when there are no cases at hand.

import { el } from "./shared/dom.js";

/** Explains why there are no cases. `subject` starts the sentence and names what needs them, such as "A comparison". */
export function needsCases(explorer, subject) {
  const types = explorer.opening.object_types;
  if (!types.length) return el("p.plain", {}, withoutLog(explorer, subject));
  return [
    el("p.plain", {}, `${subject} needs cases, and this log has objects of several types. Take those of one type as the cases:`),
    el(".line", {}, types.map((type) => el("button", { onclick: () => explorer.takeAsCases(type) }, type))),
  ];
}

export function withoutLog(explorer, subject) {
  if (explorer.opening.object_types.length) return `${subject} needs cases. Choose an object type under “Cases are”.`;
  return `${subject} needs the cases, and this is a finished map that does not hold them. Open the event log instead.`;
}
