// A button that opens something under it, until Escape or a press elsewhere.

import { el } from "./shared/dom.js";

/** Of the result, `open` takes the control that gets the focus back when the user is done, and `close` gives it back. */
export function popover(opener, content) {
  let caller = opener;
  const show = (opened) => {
    content.hidden = !opened;
    opener.setAttribute("aria-expanded", opened);
  };
  const open = (from) => {
    caller = from;
    show(true);
  };
  const close = () => {
    show(false);
    (caller.isConnected ? caller : opener).focus();
  };
  const onkeydown = (event) => {
    if (event.key !== "Escape" || content.hidden) return;
    event.stopPropagation();
    close();
  };
  const element = el(".popover", {}, opener, content);
  opener.addEventListener("click", () => (content.hidden ? open(opener) : show(false)));
  addEventListener("keydown", onkeydown, { capture: true });
  for (const type of ["pointerdown", "focusin"]) addEventListener(type, ({ target }) => element.contains(target) || show(false));
  show(false);
  return { element, open, close };
}
