// The scene that `render/output/scene.py` writes, with the look-ups that the parts of a page share.

/** The key of an edge. Without an object type, it stands for all the edges from the source to the target. */
export const pairKey = (source, target, type) => JSON.stringify([source, target, type]);

const NEAR = 500; // Nodes within this many px of the drawing, about half a screen, are near a start.
const EARLY = 1 / 3; // A start beyond this share of the layers is taken for a side branch.
const MOST_STARTS = 200; // No more candidates are compared, since each costs a pass over the nodes.

export class Graph {
  #steps = new Map();

  constructor(scene) {
    this.scene = scene;
    this.nodes = new Map([...scene.extracted.nodes, ...scene.nodes].map((node) => [node.id, node]));
    this.extracted = new Set(scene.extracted.nodes.map((node) => node.id));
    this.edges = new Map(scene.edges.map((edge) => [pairKey(edge.source, edge.target), edge]));
    this.keys = new Map(scene.keys.map((key) => [key.id, key]));
    /** What a share is of. It includes the cases that a filter hides. */
    this.total = scene.row_total;
    this.units = scene.units;
  }

  name(id) {
    return this.nodes.get(id)?.name ?? this.keys.get(id)?.name ?? id;
  }

  /** Finds the scene's own edge for one that may be of an older scene. In a map of object types or a BPMN model, several edges may join the same two nodes. */
  edge(wanted) {
    if (this.scene.edges.includes(wanted)) return wanted;
    return this.scene.edges.find((edge) => ["source", "target", "object_type", "id"].every((field) => edge[field] === wanted[field]));
  }

  /** A group as it is drawn: its `group`, which is the frame, or the `node` that stands for it. It is null if neither is. */
  drawnGroup(id) {
    const group = this.scene.groups.find((each) => each.id === id && each.width);
    const node = [...this.nodes.values()].find((each) => each.folded_group === id);
    return node ? { node } : group ? { group } : null;
  }

  /** The nodes within a frame, the nearest to its upper left corner first. */
  within({ x, y, width, height }) {
    const isWithin = (node) => Math.abs(node.x - x) < width / 2 && Math.abs(node.y - y) < height / 2 && node.width < width && node.height < height;
    return this.scene.nodes.filter(isWithin).sort((a, b) => a.x + a.y - b.x - b.y);
  }

  /** The node at which reading begins. Of several early starts, it is the one with the most activities near it. */
  start() {
    const { nodes, edges } = this.scene;
    const reached = new Set(edges.map((edge) => edge.target));
    const starts = [nodes.filter((node) => node.initial), nodes.filter((node) => !reached.has(node.id)), nodes].find((some) => some.length);
    if (!starts) return undefined;
    const layerOf = (node) => node.layer ?? 0;
    const byLayer = starts.toSorted((a, b) => layerOf(a) - layerOf(b)).slice(0, MOST_STARTS);
    const lastEarly = layerOf(byLayer[0]) + EARLY * nodes.reduce((last, node) => Math.max(last, layerOf(node)), 0);
    const named = nodes.filter((node) => !["place", "silent"].includes(node.kind));
    const company = (start) => named.filter((node) => Math.hypot(node.x - start.x, node.y - start.y) < NEAR).length;
    const ranked = byLayer.filter((node) => layerOf(node) <= lastEarly).map((node) => ({ node, near: company(node) }));
    return ranked.sort((a, b) => b.near - a.near)[0].node;
  }

  /** The path of some activities on the map: those of their ids that are in view, between the start and the end. */
  pathOf(ids) {
    const [start, end] = this.scene.terminals ?? [null, null];
    return [start, ...ids.filter((id) => this.nodes.has(id) && !this.extracted.has(id)), end];
  }

  /** That path, and a path of one node for each of the activities that is extracted. */
  pathsOf(ids) {
    return [this.pathOf(ids), ...ids.filter((id) => this.extracted.has(id)).map((id) => [id])];
  }

  edgeName(source, target) {
    return `${this.name(source)} → ${this.name(target)}`;
  }

  /** The ids along a row, between the start and the end. In a trace, the start and the end are null. */
  path(index) {
    const [start, end] = this.scene.terminals ?? [null, null];
    return [start, ...this.scene.rows[index].steps.map((step) => this.scene.keys[step].id), end];
  }

  /** The keys of a row's edges. The first leaves the start. */
  steps(index) {
    if (!this.#steps.has(index)) {
      const path = this.path(index);
      this.#steps.set(index, path.slice(1).map((target, i) => pairKey(path[i], target)));
    }
    return this.#steps.get(index);
  }

  /** The edges of a node in view, or those that an extracted node had. */
  edgesAt(id) {
    const { edges } = this.extracted.has(id) ? this.scene.extracted : this.scene;
    return edges.filter((edge) => edge.source === id || edge.target === id);
  }
}
