// Follows the file of `explore --status`: asks every second, and says when the picture may be out of date.

import { ask } from "./server.js";
import { el, fill } from "./shared/dom.js";

const INTERVAL = 1000;

/** Returns the element that says "live" or "stale". `changed` is called whenever the status file has a new state to draw. */
export function liveStatus(changed) {
  const element = el(".live", { role: "status" });
  let version = null;
  let lastGood = null;
  async function poll() {
    const answer = await ask("/status").catch((error) => ({ version, stale: error.message }));
    if (!answer.stale) lastGood = new Date();
    const since = lastGood ? ` since ${lastGood.toLocaleTimeString()}` : "";
    const text = answer.stale ? `Stale${since}: ${answer.stale}` : "Live";
    element.classList.toggle("out-of-date", Boolean(answer.stale));
    if (element.textContent !== text) fill(element, text);
    if (answer.version !== version) changed((version = answer.version));
    setTimeout(poll, INTERVAL);
  }
  poll();
  return element;
}
