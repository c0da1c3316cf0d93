// Most drop-down lists act on a choice at once. On a closed list, a browser takes a key for a choice that the user has not seen.

const CHOOSING_KEY = /^(Arrow.*|Page.*|Home|End|\S)$/u;

/** Makes those keys open the list instead. In a form nothing happens until it is sent, so they work as usual there. */
export function openListsByKeys() {
  addEventListener("keydown", (event) => {
    const list = event.target;
    if (!list.matches?.("select") || list.form || event.ctrlKey || event.metaKey || event.altKey || !CHOOSING_KEY.test(event.key)) return;
    if (!list.showPicker) return;
    event.preventDefault();
    list.showPicker();
  });
}
