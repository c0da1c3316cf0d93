// The changes of the state that several controls make, or that must keep its parts from contradicting each other.

import { joined, same, without } from "./state.js";

/** Sets some of the user's own options of `filter`. */
export const setFilter = ({ view }, options) => (view.filter = { ...view.filter, ...options });

/** Adds a filter on the cases, in the place of the filter `old` if that is given. */
export function addFilter(store, filter, old) {
  store.change((state) => {
    const place = state.filters.findIndex((other) => same(other, old));
    if (same(filter, old)) return;
    const isNew = !state.filters.some((other) => same([other.where, other.follows], [filter.where, filter.follows]));
    state.filters.splice(place < 0 ? Infinity : place, 1, ...(isNew ? [filter] : []));
  });
}

export const removeFilter = (store, filter) => store.change((state) => (state.filters = without(state.filters, [filter])));

/** Puts new bounds on a value of the cases, in place of those that it had. */
export function setBounds(store, bounds, where) {
  store.change((state) => (state.filters = [...state.filters.filter((filter) => filter.bounds !== bounds), ...(where.length ? [{ where, bounds }] : [])]));
}

export const setComparison = (store, comparison) => store.change((state) => (state.comparison = comparison));

/** Switches to another graph of the log. Every choice stays that can mean something there. */
export function setGraph(store, graph) {
  store.change((state) => {
    const differs = (name) => !same(graph[name], state.graph[name]);
    if (differs("object_types")) Object.assign(state, { filters: [], comparison: null });
    if (graph.model === "checked" && !differs("map_by")) state.comparison = null;
    if (differs("map_by")) {
      // The nodes are other things now.
      state.view = {};
      for (const name of ["first", "last"]) delete state.layout[name];
    }
    state.graph = graph;
  });
}

/** Leaves it to `fit` again how much is shown. */
export function refit(store) {
  store.change(({ view, fit }) => {
    for (const name of ["activities", "paths"]) delete view.filter?.[name];
    if (view.filter?.object_types === null) delete view.filter.object_types;
    fit.due = {};
  });
}

export function showAll(store) {
  store.change(({ view, fit }) => {
    view.filter = { activities: null, paths: null, simplify: null, object_types: null };
    fit.filter &&= {};
  });
}

/** Puts all that is set aside back into the flow, where its `activities` must then be in view. */
export function putBack(store, activities) {
  store.change((state) => {
    setFilter(state, { simplify: null });
    if (state.fit.filter) state.fit.due = { filter: { keep_edges: activities.map((id) => [id, id]) } };
  });
}

export function setExtracted(store, ids) {
  store.change(({ view }) => {
    view.extract = ids;
    if (ids.includes(view.trace?.node)) delete view.trace;
  });
}

/** Extracts the nodes, or puts them back if they are all among `out`, the nodes that stand beside the map. */
export function toggleExtracted(store, ids, out) {
  const named = store.state.view.extract ?? [];
  if (!ids.every((id) => out.has(id))) return setExtracted(store, joined(named, ids));
  store.change((state) => {
    // The filter would set such a node aside again, so the others are now extracted by name.
    const endsSimplifying = ids.some((id) => !named.includes(id));
    if (endsSimplifying) setFilter(state, { simplify: null });
    state.view.extract = without(joined(named, endsSimplifying ? [...out] : []), ids);
  });
}

/** Traces the paths to or from a node, or ends the trace if `node` is null. */
export function setTrace(store, node, direction) {
  store.change(({ view }) => {
    if (node === null) return void delete view.trace;
    view.trace = { node, direction: direction ?? view.trace?.direction ?? "back", depth: view.trace?.depth ?? 1 };
    view.extract &&= without(view.extract, [node]);
  });
}

export const foldGroup = (store, group) => store.change(({ view }) => (view.fold = joined(view.fold, [group])));

/** Unfolds groups, whoever folded them. A trace or an extraction of their folded `node` would keep one folded, and so it ends. */
export function unfold({ view, fit }, groups, node) {
  for (const part of [view, fit]) part.fold &&= without(part.fold, groups);
  view.extract &&= without(view.extract, [node]);
  if (view.trace?.node === node) delete view.trace;
}
