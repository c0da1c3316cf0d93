// Changes of the view that have to keep its parts from contradicting each other.

export function setExtracted(store, ids) {
  store.change(({ view }) => {
    view.extract = ids;
    if (ids.includes(view.trace?.node)) delete view.trace;
  });
}

/** Extracts the nodes, or puts them back if they are all extracted. */
export function toggleExtracted(store, ids) {
  const now = store.request.view.extract ?? [];
  const allOut = ids.every((id) => now.includes(id));
  setExtracted(store, allOut ? now.filter((id) => !ids.includes(id)) : [...new Set([...now, ...ids])]);
}

/** Null for the node ends the trace. */
export function setTrace(store, node, direction) {
  store.change(({ view }) => {
    if (node === null) return void delete view.trace;
    view.trace = { node, direction: direction ?? view.trace?.direction ?? "back", depth: view.trace?.depth ?? 1 };
    if (view.extract) view.extract = view.extract.filter((id) => id !== node);
  });
}
