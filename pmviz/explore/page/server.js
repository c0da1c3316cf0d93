// Calls to `pmviz explore`.

/** The answer to a route. It throws what went wrong, in words for the user. */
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
