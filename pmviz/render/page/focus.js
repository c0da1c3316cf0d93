// Keeps the keyboard's focus on the page when the control that has it is removed, hidden or disabled.

const CONTROLS = "button, summary, [tabindex='0']";
const PANES = ".side, .map, .stage, main, .middle, body"; // What else these hold has nothing to do with a lost control.
const REMEMBERED = 20; // controls that have had the focus

const isUsable = (control) => control.isConnected && !control.disabled && !control.closest("[hidden], dialog:not([open])");
const nameOf = (control) => control.getAttribute("aria-label") ?? control.textContent;

/**
 * The focus goes to the control that has taken the lost one's place. If there is none, it goes back to where it was
 * before, and at last to `fallback`. The result is a function that sends it back in that way at once.
 */
export function guardFocus(fallback) {
  const earlier = [];
  let held = null;
  const goBack = () => (earlier.findLast((control) => control.matches(CONTROLS) && isUsable(control)) ?? fallback).focus({ preventScroll: true });
  addEventListener("focusin", ({ target }) => {
    if (!target.closest) return;
    held = { control: target, places: placesOf(target) };
    if (earlier.push(target) > REMEMBERED) earlier.shift();
  });
  addEventListener("pointerdown", ({ target }) => held?.control.contains(target) || (held = null), true);
  const watcher = new MutationObserver(() => {
    if (!held || isUsable(held.control) || ![document.body, held.control].includes(document.activeElement)) return;
    const next = successorOf(held);
    if (next) next.focus({ preventScroll: true });
    else goBack();
  });
  watcher.observe(document.body, { subtree: true, childList: true, attributeFilter: ["hidden", "disabled"] });
  return goBack;
}

/** The elements around a control, from the inside out, each with the index of its child that holds the control. */
function placesOf(control) {
  const places = [];
  for (let inner = control; inner.parentElement && !inner.parentElement.matches(PANES); inner = inner.parentElement) {
    places.push([inner.parentElement, [...inner.parentElement.children].indexOf(inner)]);
  }
  return places;
}

function successorOf({ control, places }) {
  for (const [around, index] of places.filter(([each]) => isUsable(each))) {
    const controls = [...around.querySelectorAll(CONTROLS)].filter(isUsable);
    const later = [...around.children].slice(index);
    const next = controls.find((each) => nameOf(each) === nameOf(control)) ?? controls.find((each) => later.some((child) => child.contains(each)));
    if (controls.length) return next ?? controls.at(-1);
  }
  return null;
}
