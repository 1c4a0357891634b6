// @ts-check
// Which scenario the page is on, and pulling its run from the server. Only the newest request counts.

import { Run } from "../explore/run.mjs";
import { ask, Latest, Refusal } from "./server.mjs";

const LONGEST_WAIT_MS = 600; // of a dragged slider, for the run of a place that it has passed
const GESTURE_MS = 1000; // moves of one slider within this time are one step of the browser's history

/**
 * @typedef {object} Listener
 * @property {() => Data} wanted the figures in view, and the run that is pinned
 * @property {() => void} waiting
 * @property {(run: Run) => void} started
 * @property {(run: Run) => void} grew
 * @property {(run: Run) => void} passed a finished run that a dragged slider has already left
 * @property {(sentence: string) => void} refused
 */

export class Session {
  /** @type {Run | null} of the last good scenario */
  run = null;
  /** @type {Data | null} the scenario that the user has asked for */
  draft = null;
  addsToHistory = true;
  needsRun = true; // false on the pages that need only the scenario
  /** @type {Promise<string | undefined> | null} a change that the user has made, and the reason if it is refused */
  editing = null;
  #requests = new Latest();
  /** @type {{ gesture: string, timer: number, next: Data | null } | null} the request that a drag waits for */
  #inHand = null;
  #lastStep = { gesture: "", time: 0 };

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
  }

  /** @type {(change: (scenario: Data) => void, gesture?: string) => void} */
  edit(change, gesture) {
    if (!this.draft) return;
    const scenario = structuredClone(this.draft);
    change(scenario);
    this.show(scenario, gesture);
  }

  /** @type {(scenario: Data, gesture?: string) => void} */
  show(scenario, gesture) {
    this.draft = { parameters: {}, ...scenario };
    // Were each move to abandon the last one's run, nothing would be drawn until the slider stopped.
    const held = this.#inHand;
    if (!gesture || held?.gesture !== gesture) return this.#loadEdit(scenario, gesture);
    held.next = scenario;
    held.timer ||= setTimeout(() => this.#loadEdit(held.next, gesture), LONGEST_WAIT_MS);
  }

  /** @type {(scenario: Data | null, gesture?: string) => void} */
  #loadEdit(scenario, gesture) {
    const loading = this.#load({ scenario }, gesture).finally(() => {
      if (this.editing === loading) this.editing = null;
    });
    this.editing = loading;
  }

  /** @type {(link: string, gesture?: string) => Promise<unknown>} */
  showLink(link, gesture) {
    return this.#load({ link }, gesture);
  }

  /** @param {string} link of a run that is not the page's own */
  async whole(link) {
    const question = { link, figures: this.listener.wanted().figures };
    const answer = await ask("explore/run", question);
    const run = new Run(answer.setup);
    run.add(answer);
    while (!run.summary) run.add(await ask("explore/run", { ...question, chunk: run.chunks }));
    return run;
  }

  async showAddress() {
    const refusal = await this.#load({ link: location.search }, "address");
    if (refusal && !this.run) await this.#load({ link: "" }, "address");
    if (refusal) this.listener.refused(refusal);
  }

  /** @type {(source: Data, gesture?: string) => Promise<string | undefined>} the reason, if it is refused */
  async #load(source, gesture = "") {
    const signal = this.#requests.next();
    clearTimeout(this.#inHand?.timer);
    const held = (this.#inHand = { gesture, timer: 0, next: null });
    this.listener.waiting();
    try {
      const route = this.needsRun ? "explore/run" : "explore/setup";
      const answer = await ask(route, { ...source, ...this.listener.wanted() }, signal);
      const run = new Run(answer.setup);
      if (answer.view) run.add(answer);
      while (held.next && run.overview && !run.summary) await this.#more(run, signal);
      if (held.next) {
        this.#loadEdit(held.next, gesture);
        if (run.summary) this.listener.passed(run);
        return;
      }
      [this.run, this.#inHand] = [run, null];
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      if (held.next) return void this.#loadEdit(held.next, gesture);
      this.#inHand = null;
      if (this.run) this.#adopt(this.run, "address", signal);
      this.listener.refused(error.message);
      return error.message;
    }
    this.#adopt(this.run, gesture, signal);
  }

  /** @type {(run: Run, gesture: string, signal: AbortSignal) => void} */
  #adopt(run, gesture, signal) {
    this.draft = run.scenario;
    if (`?${run.link}` !== location.search) {
      const time = performance.now();
      const continues = gesture && gesture === this.#lastStep.gesture && time - this.#lastStep.time < GESTURE_MS;
      history[gesture === "address" || continues || !this.addsToHistory ? "replaceState" : "pushState"](
        null,
        "",
        `?${run.link}${location.hash}`,
      );
      this.#lastStep = { gesture, time };
    }
    this.listener.started(run);
    this.#pull(run, signal);
  }

  /** @type {(run: Run, signal: AbortSignal) => Promise<void>} */
  async #more(run, signal) {
    const figures = Object.keys(run.view(null).traces);
    const question = { scenario: run.scenario, chunk: run.chunks, ...this.listener.wanted(), figures };
    run.add(await ask("explore/run", question, signal));
  }

  /** @type {(run: Run, signal: AbortSignal) => Promise<void>} */
  async #pull(run, signal) {
    try {
      while (run.overview && !run.summary && !run.failed) {
        await this.#more(run, signal);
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
