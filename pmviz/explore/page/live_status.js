// Follows the file of `explore --status`: asks every second, and says when the picture may be out of date.

import { ask } from "./server.js";
import { el, fill } from "./shared/dom.js";

const INTERVAL = 1000;

/** Returns the element that says "live" or "stale". `draw` gets the version of the statuses, and throws unless it is then on screen. */
export function liveStatus(draw) {
  const element = el(".live", { role: "status" });
  let lastGood = null;
  async function whyStale() {
    const { version, stale } = await ask("/status");
    await draw(version);
    return stale;
  }
  async function poll() {
    const stale = await whyStale().catch((error) => error.message);
    if (!stale) lastGood = new Date();
    const since = lastGood ? ` since ${lastGood.toLocaleTimeString()}` : "";
    const text = stale ? `Stale${since}: ${stale}` : "Live";
    element.classList.toggle("out-of-date", Boolean(stale));
    if (element.textContent !== text) fill(element, text);
    setTimeout(poll, INTERVAL);
  }
  poll();
  return element;
}
