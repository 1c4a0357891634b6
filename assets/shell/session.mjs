// Which scenario the page is on, and pulling its run from the server. Only the newest request is ever heard.

import { Run } from "../explore/run.mjs";
import { Latest, Refusal, ask, pause } from "./server.mjs";

const LEAST_GAP_MS = 80; // between requests, while a slider is dragged
const GESTURE_MS = 1000; // moves of one slider within this time are one step of the browser's history

export class Session {
  run = null; // of the last good scenario
  draft = null; // the scenario that the user has asked for
  needsRun = true; // false on the pages that need only the scenario
  #requests = new Latest();
  #lastAsked = -Infinity;
  #lastStep = {};

  /** `listener` has waiting(), started(run), grew(run) and refused(sentence). */
  constructor(listener) {
    this.listener = listener;
  }

  /** Change the scenario. Resolves to the reason if it is refused. */
  edit(change, gesture) {
    if (!this.draft) return Promise.resolve();
    const scenario = structuredClone(this.draft);
    change(scenario);
    return this.show(scenario, gesture);
  }

  show(scenario, gesture) {
    this.draft = { parameters: {}, ...scenario };
    return this.#load({ scenario }, gesture);
  }

  showLink(link, gesture) {
    return this.#load({ link }, gesture);
  }

  async showAddress() {
    const refusal = await this.#load({ link: location.search }, "address");
    if (refusal && !this.run) await this.#load({ link: "" }, "address");
    if (refusal) this.listener.refused(refusal);
  }

  async #load(source, gesture) {
    const signal = this.#requests.next();
    this.listener.waiting();
    try {
      const wait = this.#lastAsked + LEAST_GAP_MS - performance.now();
      if (wait > 0) await pause(wait);
      signal.throwIfAborted();
      this.#lastAsked = performance.now();
      const answer = await ask(this.needsRun ? "explore/run" : "explore/setup", source, signal);
      this.run = new Run(answer.setup);
      if (answer.view) this.run.add(answer);
    } catch (error) {
      if (signal.aborted) return undefined;
      if (!(error instanceof Refusal)) throw error;
      if (this.run) this.#adopt("address", signal);
      this.listener.refused(error.message);
      return error.message;
    }
    this.#adopt(gesture, signal);
    return undefined;
  }

  #adopt(gesture, signal) {
    this.draft = this.run.scenario;
    this.#writeAddress(gesture);
    this.listener.started(this.run);
    this.#pull(this.run, signal);
  }

  #writeAddress(gesture) {
    const address = `?${this.run.link}`;
    if (address === location.search) return;
    const now = performance.now();
    const continues = gesture && gesture === this.#lastStep.gesture && now - this.#lastStep.time < GESTURE_MS;
    history[gesture === "address" || continues ? "replaceState" : "pushState"](null, "", address + location.hash);
    this.#lastStep = { gesture, time: now };
  }

  async #pull(run, signal) {
    try {
      while (run.overview && !run.summary && !run.failed) {
        run.add(await ask("explore/run", { scenario: run.scenario, chunk: run.chunks }, signal));
        this.listener.grew(run);
      }
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      run.failed = true;
      this.listener.grew(run);
      this.listener.refused(error.message);
    }
  }
}
