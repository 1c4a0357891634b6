// @ts-check
// Asking the server.

import { showNotice } from "./notice.mjs";
import { unpacked } from "./packing.mjs";
import { withFile } from "./upload.mjs";

const BYTES = "application/octet-stream";
const BUSY = "The server is busy; trying again…";
const SILENT = "The server is not answering; trying again…";
const PATIENCE_MS = 120_000;
const NO_UPDATE = { multi: true, response: {} };
const send = fetch.bind(window);

/** A sentence for the user. */
export class Refusal extends Error {}

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** @type {(route: string, body: object, signal?: AbortSignal) => Promise<Data | null>} */
async function post(route, body, signal) {
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? BYTES : "application/json" };
  try {
    const response = await send(`_${route}`, {
      method: "POST",
      headers,
      body: isFile ? body : JSON.stringify(body),
      signal,
    });
    if (response.status === 500) return { error: "The server could not do that; its log says why." };
    if (response.status === 204) return NO_UPDATE;
    return response.headers.get("Content-Type") === BYTES
      ? unpacked(await response.arrayBuffer())
      : await response.json();
  } catch {
    return null;
  }
}

/**
 * Every request can safely be repeated, so a busy or restarting server is waited for.
 * @type {(route: string, body: object, signal?: AbortSignal) => Promise<Data>}
 */
export async function ask(route, body, signal) {
  let [giveUpAt, said] = [performance.now() + PATIENCE_MS, ""];
  for (let tries = 0;; tries++) {
    const answer = await post(route, body, signal);
    const isAnswered = answer && !answer.busy;
    if (tries > 0 && (isAnswered || signal?.aborted)) showNotice("", [BUSY, SILENT, said]);
    signal?.throwIfAborted();
    if (answer?.error) throw new Refusal(answer.error);
    if (isAnswered) return answer;
    if (answer?.progress) [giveUpAt, tries] = [performance.now() + PATIENCE_MS, 1];
    if (performance.now() > giveUpAt) {
      throw new Refusal("The server did not answer; check that perchlab is still running, and try again.");
    }
    showNotice(said = answer ? answer.progress ?? BUSY : SILENT);
    await pause(Math.min(3000, 300 * 2 ** tries) * (0.5 + Math.random()));
  }
}

/**
 * Do some work, and tell the user if the server refuses it. An abandoned request needs no word.
 * @type {<T>(work: () => Promise<T>) => Promise<T | undefined>}
 */
export async function reporting(work) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) showNotice(error.message);
    else if (!(error instanceof DOMException && error.name === "AbortError")) throw error;
  }
}

/** Requests of which only the newest matters. */
export class Latest {
  #controller = new AbortController();

  /** Abandon the last one, and give the signal for the next. */
  next() {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }
}

/** @type {Map<string, Latest>} */
const callbacks = new Map();

export const abandonCallbacks = () => callbacks.forEach((requests) => requests.next());

// Dash gives a callback up at its first failure, and applies the `set_props` of an answer that is out of date.
// It has no hook for either, so its requests are sent through `ask`.
window.fetch = async (address, options) => {
  if (!String(address).includes("_dash-update-component")) return await send(address, options);
  const body = JSON.parse(String(options?.body));
  const callback = JSON.stringify([body.output, body.outputs]);
  const requests = callbacks.get(callback) ?? new Latest();
  callbacks.set(callback, requests);
  const needsFile = [...body.inputs, ...body.state ?? []].some((/** @type {Data} */ { id, value }) =>
    id === "upload" && value?.isHeld
  );
  const signal = requests.next();
  const answer = await reporting(() => ask("dash-update-component", needsFile ? withFile(body) : body, signal)) ??
    (signal.aborted ? NO_UPDATE : interrupted(body));
  return Object.assign(new Response(), { json: () => Promise.resolve(answer) });
};

/** @type {Map<string, number>} how often each timer of long work had fired, when its callback was last called */
const ticks = new Map();

/**
 * The answer that stands in for a failed one. Long work then ceases to look busy, and offers to go on.
 * @type {(request: Data) => Data}
 */
function interrupted({ inputs, outputs = [] }) {
  const timer = inputs.find((/** @type {Data} */ { property }) => property === "n_intervals");
  const view = [outputs].flat().find(({ property }) => property === "data-state");
  if (!timer || !view) return NO_UPDATE;
  ticks.set(timer.id, timer.value);
  return { multi: true, response: { [view.id]: { "data-state": "interrupted" } } };
}

/** @param {string} timer of the long work that is to go on */
export function resume(timer) {
  showNotice("");
  dash_clientside.set_props(timer, { n_intervals: (ticks.get(timer) ?? 0) + 1 });
}
