// Elements are made here without markup, so that a user's label is always text.

import { number } from "./words.js";

/** Makes an element, as in `el("button.small", { onclick }, "Text")`. Attributes and children that are null or false are left out. */
export function el(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  if (classes.length) element.className = classes.join(" ");
  return configure(element, attributes, children);
}

export function svgEl(tag, attributes = {}, ...children) {
  return configure(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** Sets an element's text. Text that stays the same is left alone, so the browser need not lay it out again. */
export function write(element, text) {
  const node = element.firstChild ?? element.appendChild(new Text());
  if (node.data !== String(text)) node.data = text;
}

/** Gives a function that calls `show` only when its arguments, as JSON, are not those of the last call. */
export function whenChanged(show) {
  let shown = null;
  return (...given) => {
    const now = JSON.stringify(given);
    if (now !== shown) show(...given);
    shown = now;
  };
}

function configure(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") for (const [key, text] of Object.entries(value)) element.style.setProperty(key, text);
    else element.setAttribute(name, value === true ? "" : value);
  }
  return children.length ? fill(element, children) : element;
}

const ICONS = {
  compare: "M3 13V7M6.5 13V3M10 13V9M13.5 13V5",
  close: "M4 4l8 8M12 4l-8 8",
  down: "M4 6l4 4 4-4",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  help: "M5.5 5.8a2.5 2.5 0 1 1 3.8 2.1C8.4 8.5 8 9 8 10M8 12.8v.2",
  minus: "M3 8h10",
  panel: "M2 3h12v10H2zM6 3v10",
  pause: "M5.5 3v10M10.5 3v10",
  play: "M4.5 2.8v10.4L13 8z",
  plus: "M3 8h10M8 3v10",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
  theme: "M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a4.8 4.8 0 0 0 7 7z",
  undo: "M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
  up: "M4 10l4-4 4 4",
};

export const icon = (name) => svgEl("svg", { class: "sign", viewBox: "0 0 16 16", "aria-hidden": "true" }, svgEl("path", { d: ICONS[name] }));

export const iconButton = (name, label, onclick) => el("button.icon", { title: label, "aria-label": label, onclick }, icon(name));

/** The end of a list that was cut short. A press on it calls `open`. */
export const andMore = (count, open) => el("button.link", { onclick: open }, `and ${number(count)} more`);

/** A bar whose length is a share from 0 to 1. */
export const meter = (share, color) => el("i.meter", { style: { "--share": Math.max(share, 0) || 0, ...(color && { "--fill": color }) } });

/** Buttons of which one is pressed. `choices` are pairs of a value and its text. */
export function segments(label, choices, choose) {
  const buttons = choices.map(([value, text]) => el("button", { onclick: () => choose(value) }, text));
  const element = el(".segments", { role: "group", "aria-label": label }, buttons);
  const show = (value) => buttons.forEach((button, i) => button.setAttribute("aria-pressed", choices[i][0] === value));
  return { element, show };
}

/** A drop-down list. Its `show` takes its options, as pairs of a value and a text, and the value that is chosen. */
export function selectBox(label, choose) {
  const element = el("select", { "aria-label": label, onchange: () => choose(element.value) });
  const list = whenChanged((pairs) => fill(element, pairs.map(([value, text]) => el("option", { value }, text))));
  const show = (pairs, value = "") => {
    list(pairs);
    element.value = value;
  };
  return { element, show };
}
