// Changes of the request that have to keep its parts from contradicting each other.

import { same } from "./store.js";

export function setExtracted(store, ids) {
  store.change(({ view }) => {
    view.extract = ids;
    if (ids.includes(view.trace?.node)) delete view.trace;
  });
}

/** Extracts the nodes, or puts them back if they are all among `out`, the nodes that stand beside the map. */
export function toggleExtracted(store, ids, out) {
  const named = store.request.view.extract ?? [];
  if (!ids.every((id) => out.has(id))) return setExtracted(store, [...new Set([...named, ...ids])]);
  store.change(({ view }) => {
    // The filter would set such a node aside again, so the others are now extracted by name.
    const endsSimplifying = ids.some((id) => !named.includes(id));
    if (endsSimplifying) delete view.filter?.simplify;
    view.extract = [...new Set([...named, ...(endsSimplifying ? out : [])])].filter((id) => !ids.includes(id));
  });
}

/** Traces the paths to or from a node, or ends the trace if `node` is null. */
export function setTrace(store, node, direction) {
  store.change(({ view }) => {
    if (node === null) return void delete view.trace;
    view.trace = { node, direction: direction ?? view.trace?.direction ?? "back", depth: view.trace?.depth ?? 1 };
    if (view.extract) view.extract = view.extract.filter((id) => id !== node);
  });
}

export const foldGroup = (store, group) => store.change(({ view }) => (view.fold = [...(view.fold ?? []), group]));

/** Unfolds a group. A trace from `node`, the folded group's node, would keep the group folded, and so it ends. */
export function unfoldGroup(store, group, node) {
  store.change(({ view }) => {
    view.fold = (view.fold ?? []).filter((other) => other !== group);
    if (view.trace?.node === node) delete view.trace;
  });
}

/** Keeps the cases that meet a condition: `where` is its text, or `follows` two activities. */
export function addCondition(store, { where, follows }) {
  store.change(({ cases }) => {
    const [list, item] = where ? ["where", where] : ["follows", follows];
    if (!cases[list]?.some((other) => same(other, item))) (cases[list] ??= []).push(item);
  });
}

/** Puts new bounds on @duration or @start, in place of those that it had. */
export function setBounds(store, name, bounds) {
  store.change(({ cases }) => (cases.where = [...(cases.where ?? []).filter((text) => !isBound(name, text)), ...bounds]));
}

export const isBound = (name, text) => new RegExp(`^\\s*${name}\\s*[<>]`).test(text);

/** Compares the cases that meet the condition `split` with the rest. The condition `within` narrows both sides first. */
export function compare(store, { split, names, within }) {
  store.change(({ cases }) => {
    dropComparison(cases);
    Object.assign(cases, { split, names });
    if (within) (cases.where ??= []).push(within);
  });
}

export const endComparison = (store) => store.change(({ cases }) => dropComparison(cases));

/** Removes the comparison, and the condition that narrowed the cases to its two sides. */
function dropComparison(cases) {
  if (cases.split && cases.where) cases.where = cases.where.filter((text) => !text.startsWith(`${cases.split}|`));
  delete cases.split;
  delete cases.names;
}
