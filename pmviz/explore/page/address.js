// The part of the address after #, which holds the view: the request, the open tab and the open case.

const PARTS = ["cases", "view", "picture", "layout", "anchor", "anchor_cases"];
const DELAY = 50; // ms. A new address keeps the browser busy for about a frame, so the drawing is painted first.

let pending = null;

/** Reads the view from the address, with a null request if it has none. Throws if the address is malformed. */
export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const part = (name) => {
    const value = JSON.parse(given.get(name) ?? "{}");
    if (value?.constructor !== Object) throw new Error(`its ${name} is not an object`);
    return [name, value];
  };
  const request = given.has("view") ? Object.fromEntries(PARTS.map(part)) : null;
  return { request, tab: given.get("tab"), caseId: given.get("case") };
}

/** Of several views in quick succession only the last is written. An address that the user goes to meanwhile stays. */
export function writeAddressSoon(view) {
  const before = location.hash;
  clearTimeout(pending);
  pending = setTimeout(() => location.hash === before && writeAddress(view), DELAY);
}

function writeAddress({ request, tab, caseId }) {
  const parts = PARTS.filter((name) => name === "view" || Object.keys(request[name]).length);
  const pairs = [["tab", tab], ["case", caseId], ...parts.map((name) => [name, JSON.stringify(request[name])])];
  // The characters : , @ and = are safe after #, and the address is easier to read if they are not escaped.
  const escaped = (text) => encodeURIComponent(text).replace(/%(3A|2C|40|3D)/g, decodeURIComponent);
  const hash = pairs.filter(([, text]) => typeof text === "string").map(([name, text]) => `${name}=${escaped(text)}`).join("&");
  try {
    if (location.hash !== `#${hash}`) history.replaceState(null, "", `#${hash}`);
  } catch {} // A browser allows only so many changes a minute. The next one catches up.
}
