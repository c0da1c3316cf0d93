// The part of the address after #, which holds the state, the open tab, the open case and the charted time between two activities.

import { BLANK, picked, same } from "./state.js";

// Before the state had its parts, an address held a request, and did not say which options of the layout `fit` had chosen.
const OLD_PARTS = ["cases", "view", "picture", "layout", "anchor", "anchor_cases"];
const OLD_CHOICES_OF_FIT = ["direction", "node_gap", "layer_gap", "label_padding", "wrap_width", "aspect", "columns", "effort"];

let pending = null;
/** The browser's current entry, as far as the page knows: its address, and the step of the user that it stands for. */
const entry = { hash: null, step: 0 };

/** Reads the address. It has a `state`, or an `old` request with what `fit` has `chosen` of it, or neither. Throws if it is malformed. */
export function readAddress() {
  entry.hash = location.hash;
  const given = new URLSearchParams(location.hash.slice(1));
  const part = (name, usual) => {
    const value = given.has(name) ? JSON.parse(given.get(name)) : usual;
    if (value !== usual && value?.constructor !== (usual?.constructor ?? Object)) throw new Error(`its ${name} cannot be read`);
    return value;
  };
  const place = { tab: given.get("tab"), caseId: given.get("case"), between: part("between", []), isOwn: history.state === "written" };
  if (!given.has("view")) return place;
  if (["cases", "anchor", "anchor_cases"].some((name) => given.has(name))) return { ...place, ...oldRequest(OLD_PARTS.map((name) => [name, part(name, {})])) };
  return { ...place, state: Object.fromEntries(Object.entries(BLANK).map(([name, usual]) => [name, part(name, usual)])) };
}

/** The condition that narrowed the cases to the two sides of a comparison stood among the filters, where it could be removed. */
function oldRequest(parts) {
  const old = Object.fromEntries(parts);
  const { cases, anchor, layout } = old;
  if (cases.split) {
    cases.either = cases.where?.findLast((text) => text.startsWith(`${cases.split}|`));
    cases.where = cases.where?.filter((text) => text !== cases.either);
    if (cases.names && cases.names[1] !== "without" && !cases.either) cases.names[1] = "the rest";
  }
  const filter = picked(anchor.filter, (name) => ["activities", "paths"].includes(name));
  return { old, chosen: { filter, fold: anchor.fold, layout: picked(layout, (name) => OLD_CHOICES_OF_FIT.includes(name)) } };
}

/** Says that the page has followed the address in this step, so that the step adds no entry to the browser's history. */
export const followedAddressIn = (step) => (entry.step = step);

/**
 * Writes the address after `delay` ms, as a new entry if the user has taken a `step` since the last.
 * Of several views in quick succession only the last is written. An address that the user goes to meanwhile stays.
 */
export function writeAddressSoon(view, step, delay) {
  clearTimeout(pending);
  pending = setTimeout(() => location.hash === entry.hash && writeAddress(view, step), delay);
}

function writeAddress({ state, tab, caseId, between }, step) {
  const parts = Object.entries({ ...state, between }).filter(([name, value]) => name === "view" || !same(value, name in BLANK ? BLANK[name] : []));
  const pairs = [["tab", tab], ["case", caseId], ...parts.map(([name, value]) => [name, JSON.stringify(value)])];
  // The characters : , @ and = are safe after #, and the address is easier to read if they are not escaped.
  const escaped = (text) => encodeURIComponent(text).replace(/%(3A|2C|40|3D)/g, decodeURIComponent);
  const hash = pairs.filter(([, text]) => typeof text === "string").map(([name, text]) => `${name}=${escaped(text)}`).join("&");
  try {
    if (location.hash !== `#${hash}`) history[step === entry.step ? "replaceState" : "pushState"]("written", "", `#${hash}`);
    Object.assign(entry, { hash: location.hash, step });
  } catch {} // A browser allows only so many changes a minute. The next one catches up.
}
