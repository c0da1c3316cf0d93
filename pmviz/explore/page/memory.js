// What outlasts a reload of the tab: the request and the theme.

export class Memory {
  #session;

  /** A request is kept for one `session`, since the next server on this port may have another file. */
  constructor(session) {
    this.#session = session;
  }

  get request() {
    return recall(this.#session);
  }

  set request(request) {
    remember(this.#session, request);
  }

  get theme() {
    return recall("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  }

  set theme(theme) {
    remember("theme", theme);
  }
}

// A browser may refuse storage, and the page works without it.
function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}

function remember(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {}
}
