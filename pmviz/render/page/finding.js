// What a search text matches in a scene: nodes, frames and named flows, and what the view leaves out.

const [EXACT, BEGINNING, IN_NAME, IN_WORDS, IN_ID] = [5, 4, 3, 2, 1];

/** Text as it is compared: in lower case, without accents, and on one line. */
const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase().replace(/\s+/g, " ").trim();

const indexes = new WeakMap();

/** The things that match, the best first. Each is `{ node }`, `{ group }`, `{ edge }` or `{ absent }`. Of equal matches, those in view come first. */
export function matchesIn(graph, typed) {
  const text = plain(typed);
  if (!text) return [];
  if (!indexes.has(graph)) indexes.set(graph, indexOf(graph));
  const rankOf = ({ name, id, code, words }) => {
    if (text === name || text === id || text === code) return EXACT;
    if (name.includes(text)) return name.startsWith(text) ? BEGINNING : IN_NAME;
    return words.includes(text) ? IN_WORDS : id.includes(text) ? IN_ID : 0;
  };
  const ranked = indexes.get(graph).map((entry) => ({ thing: entry.thing, rank: rankOf(entry) }));
  return ranked.filter(({ rank }) => rank).sort((a, b) => b.rank - a.rank).map(({ thing }) => thing);
}

function indexOf(graph) {
  const { groups, edges, out_of_view } = graph.scene;
  const entry = (form) => (item) => ({
    thing: { [form]: item },
    name: plain(item.name ?? ""),
    id: plain(item.id ?? ""),
    code: graph.keys.get(item.id)?.code.toLowerCase(),
    words: [item.object_type, item.status, item.state, item.description, item.documentation].filter(Boolean).map(plain).join("\n"),
  });
  // A BPMN pool or open subprocess is both a group and a node.
  const frames = groups.filter((group) => group.width && graph.nodes.get(group.id)?.kind !== "frame");
  return [
    ...[...graph.nodes.values()].map(entry("node")),
    ...frames.map(entry("group")),
    ...out_of_view.map(entry("absent")),
    ...edges.filter((edge) => edge.id || edge.name).map(entry("edge")),
  ];
}
