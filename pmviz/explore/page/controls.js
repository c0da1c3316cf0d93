// The controls of the settings panel. Each is `{ element, show(request) }`, and shows one field of the request and sets it in the state.

import { el, fill, iconButton, segments, write } from "./shared/dom.js";
import { same } from "./state.js";

/** Reads the value at a path of the request, and sets the user's own at the same path of the state. A default is stored as null. */
export function field(store, path, fallback) {
  const [parents, name] = [path.slice(0, -1), path.at(-1)];
  store.controlled.add(path.join("."));
  return {
    store,
    get: (request = store.request) => path.reduce((part, key) => part?.[key], request) ?? fallback,
    set: (value, gesture) =>
      store.change((state) => {
        const parent = parents.reduce((part, key) => (part[key] ??= {}), state);
        parent[name] = same(value, fallback) ? null : value;
      }, gesture),
  };
}

export function group(element, ...children) {
  const parts = children.flat().filter(Boolean);
  element.append(...parts.map((part) => part.element));
  return { element, show: (request) => parts.forEach((part) => part.show(request)) };
}

export function section(title, open, ...children) {
  return group(el("details", { open }, el("summary", {}, title)), group(el(".fields"), ...children));
}

export function shownIf(condition, part) {
  const show = (request) => {
    part.element.hidden = !condition(request);
    if (!part.element.hidden) part.show(request);
  };
  return { element: part.element, show };
}

/** A slider that stops at each of `values`, which are in rising order. */
export function slider(label, value, values, text = String) {
  const output = el("output");
  const input = el("input", {
    type: "range",
    min: 0,
    max: values.length - 1,
    "aria-label": label,
    oninput: () => value.set(values[input.value], label),
    onchange: () => value.store.endGesture(),
  });
  const show = (request) => {
    const now = value.get(request);
    const stop = values.findIndex((other) => other === now || other > now);
    input.value = stop < 0 ? values.length - 1 : stop;
    input.setAttribute("aria-valuetext", text(now));
    write(output, text(now));
  };
  return { element: el(".slider", {}, el("span", {}, label), output, input), show };
}

export const range = (from, to, step = 1) =>
  Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, i) => Number((from + i * step).toFixed(6)));

/** A dropdown whose `choices` are values, or pairs of a value and its text. */
export function dropdown(label, value, choices) {
  const pairs = choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  const onchange = () => value.set(pairs[select.selectedIndex][0]);
  const select = el("select", { "aria-label": label, onchange }, pairs.map(([, text]) => el("option", {}, text)));
  // Fitting the map to the window may set a value that is not among the choices. This hidden option shows it.
  const other = select.appendChild(el("option", { hidden: true, disabled: true }));
  const show = (request) => {
    const now = value.get(request);
    other.textContent = typeof now === "number" ? Number(now.toFixed(2)) : now;
    select.selectedIndex = [...pairs, [now]].findIndex(([choice]) => choice === now);
  };
  return { element: el("label.field", {}, el("span", {}, label), select), show };
}

export function switches(label, value, pairs) {
  const { element, show } = segments(label, pairs, (choice) => value.set(choice));
  return { element, show: (request) => show(value.get(request)) };
}

export const wholeNumber = (label, value, min) => typedInput(label, value, "int", min, 2 ** 31 - 1);

/** The plain control of an option, from the server's description of it. */
export function controlFor(name, value, { type, choices, help, least, most }) {
  const label = name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
  const unset = value.get({}) === null ? [[null, "none"]] : [];
  const part = type === null ? dropdown(label, value, [...unset, ...choices]) : typedInput(label, value, type, least, most);
  part.element.title = help;
  return part;
}

// For each type of option: the attributes of its input, how that is read, and how it shows a value.
const showText = (input, value) => (input.value = value ?? "");
const INPUTS = {
  bool: [{ type: "checkbox" }, (input) => input.checked, (input, value) => (input.checked = value)],
  int: [{ type: "number", step: 1 }, (input) => input.valueAsNumber, showText],
  float: [{ type: "number", step: "any" }, (input) => input.valueAsNumber, showText],
  str: [{ type: "text" }, (input) => input.value, showText],
  list: [
    { type: "text", placeholder: "one; another" },
    (input) => input.value.split(";").map((item) => item.trim()),
    (input, value) => (input.value = value.join("; ")),
  ],
};

/** An input for an option of the given type. Emptying it restores the default. */
function typedInput(label, value, type, min, max) {
  const [attributes, read, write] = INPUTS[type];
  const show = (request) => write(input, value.get(request));
  const onchange = () => {
    if (input.checkValidity()) value.set(input.value ? read(input) : value.get({}));
    show();
  };
  const input = el("input", { ...attributes, min, max, "aria-label": label, onchange });
  return { element: el("label.field", {}, el("span", {}, label), input), show };
}

/** A list of nodes: a tag for each, and a dropdown to add one. `hover` gets the id under the pointer, or null. */
export function nodeList(label, value, nodes, { prompt, remove, hover }) {
  const names = new Map(nodes.map((node) => [node.id, node.name]));
  const onchange = () => {
    const { id } = nodes[select.selectedIndex - 1];
    select.selectedIndex = 0;
    value.set([...new Set([...value.get(), id])]);
  };
  const options = [prompt, ...names.values()].map((text) => el("option", {}, text));
  const select = el("select", { "aria-label": label, onchange }, options);
  const tags = el(".line");
  const tag = (id) =>
    el(
      "span.tag",
      { onpointerenter: () => hover?.(id), onpointerleave: () => hover?.(null) },
      el("span", {}, names.get(id) ?? id),
      iconButton("close", remove(names.get(id) ?? id), () => value.set(value.get().filter((other) => other !== id))),
    );
  return { element: el(".fields", {}, select, tags), show: (request) => fill(tags, value.get(request).map(tag)) };
}

export function button(text, title, onclick, enabled) {
  const element = el("button", { title, onclick }, text);
  return { element, show: (request) => (element.disabled = !enabled(request)) };
}
