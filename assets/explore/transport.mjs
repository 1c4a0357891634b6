// @ts-check
// Play, and the bar that moves the cursor.

import { element } from "../shell/dom.mjs";
import { find } from "../shell/find.mjs";

/** @import { Explorer } from "./explorer.mjs" */

const PLAY_SECONDS = 40; // to cross the visible range

export class Transport {
  secondsPlayed = 0;
  /** @type {object | null} */
  #playing = null;
  #scrubber = element("input", { type: "range", "aria-label": "Time cursor" });
  /** @type {ArrayLike<number>} */
  #times = [];

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.explorer = explorer;
    find("#scrubber").append(this.#scrubber);
    this.#scrubber.addEventListener("input", () => explorer.moveCursor(this.#times[this.#scrubber.valueAsNumber] ?? 0));
  }

  get isPlaying() {
    return Boolean(this.#playing);
  }

  toggle() {
    const { explorer } = this;
    const playing = (this.#playing = !this.#playing && explorer.run ? {} : null);
    Object.assign(find(".play"), {
      textContent: playing ? "❚❚ Pause" : "▶ Play",
      ariaLabel: playing ? "Pause" : "Play",
    });
    let previous = performance.now();
    const tick = (/** @type {number} */ now) => {
      if (!playing || playing !== this.#playing) return;
      const [[start, end], seconds] = [explorer.visible, Math.min(Math.max(now - previous, 0), 200) / 1000];
      const next = explorer.cursor + ((end - start) * seconds) / PLAY_SECONDS;
      previous = now;
      this.secondsPlayed += seconds;
      explorer.moveCursor(next < Math.min(end, explorer.run?.overview?.end ?? end) ? next : start);
      requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  }

  /** @type {(look: Look, frame: Frame) => void} */
  show({ run, range }, { time }) {
    const [view, label, [start, end]] = [run.view(range), run.timeLabel(time), range ?? [0, run.scenario.duration]];
    this.#times = view.times;
    find("#cursor-time").textContent = run.atTime(time);
    Object.assign(this.#scrubber, { min: view.nearestFrame(start), max: view.nearestFrame(end) });
    this.#scrubber.value = view.nearestFrame(time);
    this.#scrubber.setAttribute("aria-valuetext", label);
  }
}
