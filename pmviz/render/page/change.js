// How one drawing differs from the one before, as far as the camera has to know.

/**
 * The `change` that `Viewport.attach` takes, or null if the drawings have too little to do with each other.
 * If a group was folded or unfolded, it also has that `group`'s id. `seen` is the part of the old drawing that is in
 * sight, and `chosen` has the ids of the nodes that the user is looking at.
 */
export function changeBetween(old, graph, seen, chosen) {
  // The labels of a comparison are larger than those of a plain map.
  if (!old?.scene.nodes.length || Boolean(old.scene.differences) !== Boolean(graph.scene.differences)) return null;
  const offCentre = ({ x, y }) => Math.max(Math.abs((x - seen.x) / seen.width - 0.5), Math.abs((y - seen.y) / seen.height - 0.5));
  const nearest = (pins) => pins.reduce((best, pin) => (!best || offCentre(pin.before) < offCentre(best.before) ? pin : best), null);
  const fold = nearest([...foldedIn(old, graph, "before", "after"), ...foldedIn(graph, old, "after", "before")]);
  if (fold) return { pin: fold, group: fold.group, isLocal: true };
  const pins = old.scene.nodes.map((before) => ({ before, after: graph.nodes.get(before.id) })).filter(({ after }) => after?.x !== undefined);
  const watched = pins.filter(({ before }) => (chosen.includes(before.id) || before.id === old.scene.trace?.node) && offCentre(before) < 0.5);
  const hasSameNodes = pins.length === old.scene.nodes.length && pins.length === graph.scene.nodes.length;
  return { pin: nearest(watched) ?? nearest(pins), hasSameNodes, mayShrink: graph.scene.is_map };
}

/** The groups that are one node in the first graph and a frame in the second. Each has those two boxes under the given names. */
function foldedIn(first, second, nodeAs, frameAs) {
  const frames = new Map(second.scene.groups.filter((group) => group.width).map((group) => [group.id, group]));
  const folded = first.scene.nodes.filter((node) => frames.has(node.folded_group));
  return folded.map((node) => ({ group: node.folded_group, [nodeAs]: node, [frameAs]: frames.get(node.folded_group) }));
}
