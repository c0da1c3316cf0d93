// What is selected, in the form of the document's `view.select`, and the rows that it picks.

import { pairKey } from "./graph.js";

export const selectionOf = (request) => ({ edges: [], match: "any", variants: [], ...request });

export function toggleEdge(selection, source, target) {
  const others = selection.edges.filter(([from, to]) => from !== source || to !== target);
  return { ...selection, edges: others.length < selection.edges.length ? others : [...others, [source, target]] };
}

export function toggleVariant(selection, rank, keepOthers) {
  const others = selection.variants.filter((other) => other !== rank);
  const kept = keepOthers ? others : [];
  return { ...selection, variants: selection.variants.includes(rank) ? others : [...kept, rank] };
}

/** For each selected row, the indexes of the activities at which a selected edge leaves, with -1 for the start. */
export function selectedRows(graph, selection) {
  const wanted = new Set(selection.edges.map(([source, target]) => pairKey(source, target)));
  const rows = new Map();
  for (let index = 0; wanted.size && index < graph.scene.rows.length; index++) {
    const steps = graph.steps(index);
    const hits = [];
    steps.forEach((step, i) => wanted.has(step) && hits.push(i - 1));
    const needed = selection.match === "all" ? wanted.size : 1;
    if (new Set(hits.map((i) => steps[i + 1])).size >= needed) rows.set(index, hits);
  }
  for (const rank of selection.variants) {
    if (rank <= graph.scene.rows.length && !rows.has(rank - 1)) rows.set(rank - 1, []);
  }
  return rows;
}
