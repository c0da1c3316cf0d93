// Calls to `pmviz explore`, and the sign that the page is waiting for one.

import { el } from "./shared/dom.js";

let tasks = 0;

/** Posts to a route and returns the answer. On failure it throws an error whose message is meant for the user. */
export async function ask(route, body = {}) {
  let response;
  try {
    response = await fetch(route, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  } catch {
    throw new Error("pmviz explore does not answer. Start it again, and open the address that it prints.");
  }
  const answer = await response.json();
  if (!response.ok || answer.error) throw new Error(answer.error);
  return answer;
}

/** Runs a task, and marks the page as busy until the task is over. */
export async function busy(task) {
  document.body.setAttribute("aria-busy", ++tasks > 0);
  try {
    return await task();
  } finally {
    document.body.setAttribute("aria-busy", --tasks > 0);
  }
}

/**
 * Returns a function that asks a route, and hands `show` the answer to the latest question or `fail` its error.
 * A repeat of the last question is sent only if that has failed.
 */
export function follower(route, show, fail) {
  let [wanted, shown, asking] = [null, null, false];
  const catchUp = async () => {
    asking = true;
    while (shown !== wanted) {
      const question = (shown = wanted);
      const { answer, error } = await ask(route, JSON.parse(question)).then((answer) => ({ answer }), (error) => ({ error }));
      if (question !== wanted) shown = null;
      else if (answer) show(answer, JSON.parse(question));
      else {
        follow.forget();
        fail(error);
      }
    }
    asking = false;
  };
  const follow = (body) => {
    wanted = JSON.stringify(body);
    if (!asking && shown !== wanted) busy(catchUp);
  };
  // A caller that takes the answer off the screen calls `forget`, so that the same question is sent again.
  follow.forget = () => (wanted = shown = null);
  return follow;
}

/** What stands in the place of an answer that has not come. The last answer must not stay, since it is to another question. */
export const failure = (error, retry) =>
  el(".failure", {}, el("p.message.error", { role: "alert" }, error.message), el("button", { onclick: () => retry() }, "Try again"));

export const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

/** Saves the file that a route answers with. */
export async function download(route, body) {
  const { name, content, messages } = await busy(() => ask(route, body));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytesOf(content)], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return messages;
}
