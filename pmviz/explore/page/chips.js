// The active filters, each shown as a chip: a small label with a button that removes it.

import { endComparison, isBound, setBounds, setExtracted, setTrace } from "./operations.js";
import { el, fill, iconButton } from "./shared/dom.js";
import { number } from "./shared/words.js";

/** The row of chips. Its `show` takes the request, the server's wording of each condition, and the graph's steps. */
export function chipList(store) {
  const element = el(".line.chips", { role: "group", "aria-label": "Active filters" });
  const chip = (text, remove, kind = "") => el(`span.tag${kind}`, { title: text }, el("span", {}, text), iconButton("close", `Remove: ${text}`, remove));
  const without = (list, i) => () => store.change(({ cases }) => cases[list].splice(i, 1));
  const unfiltered = (name) => () => store.change(({ view }) => delete view.filter[name]);
  const show = ({ cases, view }, words, steps) => {
    const name = (id) => steps.find((step) => step.id === id)?.name ?? id;
    const worded = (text) => (Object.hasOwn(words, text) ? words[text] : text);
    const { variants, min_frequency, object_types } = view.filter ?? {};
    const folded = view.fold?.length === 1 ? steps.find((step) => step.group === view.fold[0])?.name : `${number(view.fold?.length ?? 0)} groups`;
    const condition = (text, i, all) => {
      const name = ["@duration", "@start"].find((each) => isBound(each, text));
      if (!name) return chip(worded(text), without("where", i));
      // One drag over a chart sets both bounds, so they are one chip: "Duration ≥ 3 d, < 9 d".
      const [first, ...others] = all.filter((other) => isBound(name, other));
      const parts = [worded(first), ...others.map((other) => worded(other).replace(/^\w+ /, ""))];
      return i === all.indexOf(first) && chip(parts.join(", "), () => setBounds(store, name, []));
    };
    const sides = cases.split && (cases.names ?? [worded(cases.split), "the rest"]);
    fill(
      element,
      cases.where?.map(condition),
      cases.follows?.map(([first, then], i) => chip(`${first}, later ${then}`, without("follows", i))),
      sides && chip(`${sides[0]} against ${sides[1]}`, () => endComparison(store), ".compared"),
      variants && chip(`Top ${number(variants)} variants`, unfiltered("variants"), ".of-view"),
      min_frequency && chip(`At least ${number(min_frequency)} times`, unfiltered("min_frequency"), ".of-view"),
      object_types && chip(`Types: ${object_types.join(", ")}`, unfiltered("object_types"), ".of-view"),
      view.fold?.length > 0 && chip(`Folded: ${folded}`, () => store.change(({ view }) => delete view.fold), ".of-view"),
      view.extract?.map((id) => chip(`Extracted: ${name(id)}`, () => setExtracted(store, view.extract.filter((other) => other !== id)), ".of-view")),
      view.trace && chip(`Traced ${view.trace.direction}: ${name(view.trace.node)}`, () => setTrace(store, null), ".of-view"),
    );
  };
  return { element, show };
}
