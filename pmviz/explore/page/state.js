// What the page shows, as one value, and the request that the server draws for it. The state keeps apart what the user
// has chosen and what `fit` has, and the user's filters from the conditions that a comparison needs. A request mixes them.

/**
 * @typedef {object} State
 * @property {Graph} graph
 * @property {Filter[]} filters
 * @property {Comparison | null} comparison
 * @property {View} view The user's own choices of what is in view.
 * @property {Options} layout The user's own options of `layout`.
 * @property {Options} picture Options of `render`.
 * @property {Fit} fit
 *
 * @typedef {object} Graph Which graph is made of a log.
 * @property {"dfg" | "ocpn" | "types" | "checked"} [model]
 * @property {[string]} [object_types] The type whose objects are the cases.
 * @property {string} [map_by] The attribute whose values are the nodes.
 *
 * @typedef {object} Filter One chip, which keeps some of the cases.
 * @property {string[]} [where] Its conditions. A range has two.
 * @property {string} [bounds] The value on which they are upper or lower bounds, such as "@duration".
 * @property {Pair} [follows]
 * @property {string} [name] It has one if its conditions make sense only together, as those of a deviation do.
 *
 * @typedef {object} Comparison
 * @property {string} split The condition that the first side meets.
 * @property {string} [either] If the second side is not all the rest, the condition that a case is on either side.
 * @property {string[]} [among] Further conditions that both sides meet. They come and go with the comparison.
 * @property {Pair} [names]
 *
 * @typedef {object} View As in a document.
 * @property {string[]} [fold]
 * @property {Options} [filter]
 * @property {string[]} [extract]
 * @property {{node: string, direction: "back" | "forward", depth: number | "all"}} [trace]
 * @property {{edges?: Pair[], match?: "any" | "all", variants?: number[]}} [select]
 *
 * @typedef {object} Fit What the page has chosen so that the picture is clear. The user's own choices go before it.
 * @property {Options} [filter] It is absent if the picture was never fitted.
 * @property {string[]} [fold]
 * @property {Options} [layout]
 * @property {{view: View, cases: Options}} [anchor] The drawing that later ones are laid out like.
 * @property {boolean} [traced] It was chosen for a trace.
 * @property {boolean} [of_net] It was chosen for a net.
 * @property {{filter?: Options}} [due] It has to be chosen anew, and must then include this filter.
 *
 * @typedef {Record<string, any>} Options Null is the default by the user's choice, which `fit` may not change.
 * @typedef {[string, string]} Pair
 * @typedef {{cases: Options, view: View, layout: Options, picture: Options, anchor: View, anchor_cases: Options}} Request
 */

/** @type {State} */
export const BLANK = { graph: {}, filters: [], comparison: null, view: {}, layout: {}, picture: {}, fit: {} };

/** The values with which the filters that `fit` chooses hide nothing. @type {Options} */
const HIDING_NOTHING = { activities: 100, paths: 100, simplify: false };

/** @type {(a: unknown, b: unknown) => boolean} */
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {<T>(items: T[] | undefined, others: T[] | undefined) => T[]} */
export const without = (items = [], others = []) => items.filter((item) => !others.some((other) => same(item, other)));

/** @type {<T>(items: T[] | undefined, others: T[] | undefined) => T[]} */
export const joined = (items = [], others = []) => [...items, ...without(others, items)];

/** @type {(options: Options | undefined, test: (name: string, value: any) => boolean) => Options} */
export const picked = (options = {}, test) => Object.fromEntries(Object.entries(options).filter(([name, value]) => test(name, value)));

/** @param {Options} options */
const withoutDefaults = (options) => picked(options, (_, value) => value !== null && value !== undefined && !same(value, []));

/** The parts of a view that decide which nodes and edges are shown. @param {View} view */
export const shapeOf = ({ fold, filter, extract, trace }) => withoutDefaults({ fold, filter: same(filter, {}) ? null : filter, extract, trace });

/** The parts of a request that decide which rows the timeline has. @param {Request} request */
export const rowsOf = (request) => [request.cases, shapeOf(request.view)];

/** @param {Request} request */
export const anchorAt = (request) => ({ view: shapeOf(request.view), cases: request.cases });

/** @type {(state: State) => Request} */
export function requestOf(state) {
  const { view, fit } = state;
  // Hidden activities would pass their counts on to others, which a trace would then show as neighbours. A net hides none.
  const chosen = view.trace && !fit.traced && !fit.of_net ? {} : fit.filter;
  const filter = withoutDefaults({ ...chosen, ...view.filter, keep_edges: joined(chosen?.keep_edges, view.filter?.keep_edges) });
  return {
    cases: casesOf(state),
    view: { ...view, filter, fold: joined(fit.fold, view.fold) },
    layout: withoutDefaults({ ...fit.layout, ...state.layout }),
    picture: withoutDefaults(state.picture),
    anchor: fit.anchor?.view ?? {},
    anchor_cases: fit.anchor?.cases ?? {},
  };
}

/** A comparison is always of maps, and a model is always of activities. @param {State} state */
export function casesOf({ graph, filters, comparison }) {
  const isOfModel = graph.model === "checked";
  return withoutDefaults({
    model: isOfModel && comparison ? null : graph.model,
    object_types: graph.object_types,
    map_by: isOfModel && !comparison ? null : graph.map_by,
    where: joined(filters.flatMap((filter) => filter.where ?? []), [...(comparison?.among ?? []), ...(comparison?.either ? [comparison.either] : [])]),
    follows: filters.flatMap((filter) => (filter.follows ? [filter.follows] : [])),
    split: comparison?.split,
    names: comparison?.names,
  });
}

/**
 * The request with only what is settled, to which `fit` adds the rest. `defaults` are those of the layout.
 * @type {(state: State, defaults: Options) => Request}
 */
export function requestToFit({ view, layout, fit, ...state }, defaults) {
  /** @type {(options: Options | undefined, usual: Options) => Options} */
  const spelledOut = (options = {}, usual) => Object.fromEntries(Object.entries(options).map(([name, value]) => [name, value ?? usual[name]]));
  const filter = spelledOut({ ...(view.trace && { activities: null }), ...view.filter }, HIDING_NOTHING);
  return requestOf({ ...state, view: { ...shapeOf(view), filter }, layout: spelledOut(layout, defaults), fit: { ...fit.due, traced: true } });
}

/**
 * Takes from `fitted` what `fit` has added to the request that it was `asked` about.
 * @type {(state: State, asked: Request, fitted: Request, isNet: boolean) => Fit}
 */
export function fitOf(state, asked, fitted, isNet) {
  const filter = picked(fitted.view.filter, (name, value) => state.view.filter?.[name] === undefined && value !== HIDING_NOTHING[name]);
  const fit = {
    filter: withoutDefaults({ ...filter, keep_edges: without(fitted.view.filter?.keep_edges, state.view.filter?.keep_edges) }),
    layout: picked(fitted.layout, (name) => asked.layout[name] === undefined),
    ...withoutDefaults({ fold: without(fitted.view.fold, asked.view.fold), traced: state.view.trace && true, of_net: isNet || null }),
  };
  return { ...fit, anchor: anchorAt(requestOf({ ...state, fit })) };
}

/**
 * The state for a request that comes from outside the page. `chosen` names the parts of it that `fit` chose, and
 * `conditions` is the server's description of each condition.
 * @type {(request: Request, chosen: Fit, conditions: Record<string, {bounds: string | null}>) => State}
 */
export function stateOf({ cases, view, layout, picture, anchor, anchor_cases }, chosen, conditions) {
  const { where = [], follows = [], split, either, names, ...graph } = cases;
  /** @type {Filter[]} */
  const filters = [];
  for (const text of /** @type {string[]} */ (where)) {
    const { bounds } = conditions[text];
    const range = bounds && filters.find((filter) => filter.bounds === bounds);
    if (range) range.where?.push(text);
    else filters.push({ where: [text], bounds: bounds ?? undefined });
  }
  /** @type {(options: Options | undefined, ofFit: Options | undefined) => Options[]} */
  const parted = (options, ofFit = {}) => [true, false].map((isOfFit) => picked(options, (name, value) => same(ofFit[name], value) === isOfFit));
  const [[fitFilter, filter], [fitLayout, ownLayout]] = [parted(view.filter, chosen.filter), parted(layout, chosen.layout)];
  const fold = without(view.fold, chosen.fold);
  const fit = chosen.filter && { filter: fitFilter, layout: fitLayout, fold: without(view.fold, fold), traced: Boolean(view.trace), of_net: chosen.of_net };
  return {
    graph,
    filters: [...filters, ...follows.map((/** @type {Pair} */ pair) => ({ follows: pair }))],
    comparison: split ? { split, either, names } : null,
    view: { ...view, filter, fold },
    layout: ownLayout,
    picture,
    fit: { ...fit, anchor: { view: anchor, cases: anchor_cases } },
  };
}

/** Makes what a change of the state entails, in `next`. @type {(next: State, before: State) => void} */
export function followUp(next, before) {
  // A comparison has larger labels, and must keep its differences in view.
  const isOutdated = !same(next.comparison, before.comparison) || (next.fit.traced && !next.view.trace);
  if (!same(next.graph, before.graph) || (next.fit.filter && isOutdated)) next.fit.due ??= {};
  // Variants are selected by their row numbers, which would point at other variants once the rows change.
  if (next.view.select && !same(rowsOf(requestOf(next)), rowsOf(requestOf(before)))) next.view.select.variants = [];
}
