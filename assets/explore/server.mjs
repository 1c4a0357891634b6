// Asking the server.

/** A sentence for the user. */
export class Refusal extends Error {}

export async function ask(route, body, signal) {
  const isFile = body instanceof Blob;
  let answer;
  try {
    const response = await fetch(`_explore/${route}`, {
      method: "POST",
      headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
      body: isFile ? body : JSON.stringify(body),
      signal,
    });
    answer = await response.json();
  } catch {
    signal?.throwIfAborted();
    throw new Refusal("The server did not answer; check that perchlab is still running, and try again.");
  }
  signal?.throwIfAborted();
  if (answer.error) throw new Refusal(answer.error);
  return answer;
}
