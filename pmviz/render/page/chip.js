// A chip shows an activity's code on its colour.

import { el } from "./dom.js";

export function chip(key) {
  return key && el("span.chip", { style: { background: key.fill, color: key.ink } }, key.code);
}
