// Brings into view what a list or the search has found, and what the view leaves out.

import { setFilter, unfold } from "./operations.js";
import { ask, busy } from "./server.js";
import { joined } from "./state.js";

/** Keeps one activity in view, or the step between two, however rare. */
export function reveal(explorer, activities, gesture) {
  const keep = async () => {
    const { filter } = await ask("/reveal", { request: explorer.shownRequest, activities });
    const edit = (state) => setFilter(state, { variants: filter.variants, keep_edges: joined(state.view.filter?.keep_edges, filter.keep_edges.slice(-1)) });
    explorer.store.change(edit, gesture);
  };
  return busy(keep).catch(explorer.notices.fail);
}

/** Takes away the first of the `causes` that may hide a thing. The workspace calls again if another is left, and undo takes all back at once. */
export function uncover(explorer, { id, kind, object_types = [], unfold: groups = [], shown_as, causes: [cause] }) {
  const { store, input } = explorer;
  const gesture = `uncover ${id}`;
  if (cause === "fold") return store.change((state) => unfold(state, groups, shown_as), gesture);
  if (cause === "trace") return store.change(({ view }) => delete view.trace, gesture);
  const shownTypes = explorer.typesInFlow;
  const lacksType = object_types.length > 0 && !object_types.some((type) => shownTypes.includes(type));
  store.change((state) => {
    if (lacksType) setFilter(state, { object_types: joined(shownTypes, object_types) });
    if (["place", "silent"].includes(kind)) setFilter(state, { simplify: null });
    unfold(state, groups, shown_as);
  }, gesture);
  const { activities, min_frequency, variants } = store.request.view.filter;
  if (input.counts_cases && kind === "activity" && (activities ?? min_frequency ?? variants)) return reveal(explorer, [id], gesture);
}
