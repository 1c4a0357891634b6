// @ts-check
// What links the panels: one run, one range of time, one cursor, one chosen cohort. Each panel draws itself.

import { find } from "../shell/find.mjs";
import { keep, recall } from "../shell/kept.mjs";
import { showHeadline } from "./headline.mjs";
import { Histogram } from "./histogram.mjs";
import { LakePanel } from "./lake-panel.mjs";
import { TimePanel } from "./time-panel.mjs";
import { Transport } from "./transport.mjs";
import { showViews, USUAL_VIEWS } from "./views.mjs";

/** @import { Run } from "./run.mjs" */
/** @import { Supplier } from "./supplier.mjs" */

const SHORTEST_RANGE = 0.1;

export class Explorer {
  /** @type {Run | null} */
  run = null;
  /** @type {Run | null} */
  pinned = null;
  /** @type {Interval | null} null is the whole run */
  range = null;
  /** @type {number | null} when the cohort that is followed was born */
  chosen = null;
  /** @type {Data | null} a place in a figure that a lesson points at */
  pointer = null;
  /** @type {string[] | null} the only panels to show, if a lesson names some */
  only = null;
  views = { ...USUAL_VIEWS, ...JSON.parse(recall("scales") ?? "{}") };
  cursor = 0;
  /** @type {Supplier | null} of what a run did not come with; a saved lesson has none */
  supplier = null;
  /** @type {Panel[]} */
  #panels = [new LakePanel(this), new TimePanel("series", this), new TimePanel("growth", this), new Histogram(this)];
  #transport = new Transport(this);
  /** @type {Look | null} the last that was drawn */
  #look = null;
  #frameTime = NaN;
  /** @type {Data | null} */
  #headline = null;
  #current = false; // false from when another run is asked for
  #due = new Set();
  #restUntil = 0;

  constructor() {
    const results = find("#results");
    results.addEventListener("keydown", ({ key }) => key === "Escape" && this.set({ chosen: null }));
    results.addEventListener("click", ({ target }) => {
      const control = /** @type {HTMLElement | null} */ (/** @type {Element} */ (target).closest("[data-do]"));
      if (control) this.#obey(control.dataset);
    });
    results.addEventListener("change", ({ target }) => {
      if (target instanceof HTMLSelectElement) this.switchTo({ [target.dataset.view ?? ""]: target.value });
    });
    const resizes = new ResizeObserver(() => this.redraw());
    for (const { frame } of this.#panels) resizes.observe(frame);
    new MutationObserver(() => this.redraw()).observe(document.documentElement, {
      attributeFilter: ["data-mantine-color-scheme", "data-projector"],
    });
  }

  /** @param {DOMStringMap} control */
  #obey({ do: does, view = "", born }) {
    if (does === "play") this.#transport.toggle();
    else if (does === "switch") this.switchTo({ [view]: !this.views[view] });
    else if (does === "choose") this.choose(Number(born));
    else if (does === "zoom-all") this.zoom(null);
    else {
      const half = (this.visible[1] - this.visible[0]) * (does === "zoom-in" ? 1 / 4 : 1);
      this.zoom([this.cursor - half, this.cursor + half]);
    }
  }

  /** What to ask the server for, with a run. */
  get wanted() {
    return { figures: [this.views.series, this.views.growth], pinned: this.pinned?.link ?? null };
  }

  /** @returns {Interval} */
  get visible() {
    return this.range ?? [0, this.run?.scenario.duration ?? 0];
  }

  /** The run and the pinned one, unless that counts time in another unit and so cannot be laid over it. */
  get runs() {
    return [this.run, this.pinned?.timeUnit === this.run?.timeUnit ? this.pinned : null];
  }

  /** What the lake's panel last drew. */
  get atTheCursor() {
    return this.#look && { look: this.#look, frame: this.#look.run.view(this.#look.range).frameAt(this.cursor) };
  }

  wait() {
    this.#current = false;
    this.supplier?.abandon();
    find("#results").dataset.state = "waiting";
  }

  /** @param {Run} run */
  show(run) {
    if (!run.overview) return;
    if (this.run?.figures.histogram.first !== run.figures.histogram.first) {
      this.views.weighting = run.figures.histogram.first;
    }
    if (this.run?.scenario.model !== run.scenario.model) {
      if (!this.only) this.range = null;
      this.chosen = null;
    }
    if (this.run?.scenario.model !== run.scenario.model || this.run.scenario.duration !== run.scenario.duration) {
      this.cursor = Math.round(0.55 * run.scenario.duration); // early in the half that the sentence describes
    }
    this.run = run;
    this.#current = true;
    if (run.failed) this.supplier?.fetchHeadline(run);
    this.zoom(this.range);
    queueMicrotask(() => this.#draw()); // ready for the next frame, but after the next chunk is asked for
  }

  /**
   * More of the run has come. Drawing costs more than a chunk, so it gets a share of the time at most.
   * @param {Run} run
   */
  grew(run) {
    if (run.summary || run.failed || performance.now() >= this.#restUntil) this.show(run);
  }

  /**
   * Draw a run at once, though the slider has been dragged on since it was asked for.
   * @param {Run} run
   */
  passBy(run) {
    if (this.run?.scenario.model !== run.scenario.model || !find("#results").offsetParent) return;
    this.#drawRun(this.run = run);
    Object.assign(find("#results").dataset, { state: "following", passed: run.link });
  }

  /** @param {Partial<Explorer>} choices */
  set(choices) {
    Object.assign(this, choices);
    this.redraw();
  }

  /** @param {number | null} born */
  choose(born) {
    this.set({ chosen: born === this.chosen ? null : born });
  }

  /** @param {Data} views */
  switchTo(views) {
    const { seriesIsLog, histogramIsLog } = Object.assign(this.views, views);
    keep("scales", JSON.stringify({ seriesIsLog, histogramIsLog }));
    this.zoom(this.range);
  }

  /** @param {Data} pointer */
  pointAt(pointer) {
    const panel = this.run?.figures.overTime[pointer.figure]?.panel;
    // The frame after it might be of the day when that fish had died.
    const before = this.run?.view(this.range).times.findLast((time) => time <= pointer.time + 1e-6);
    this.set({ pointer, cursor: before ?? pointer.time });
    if (!panel) return;
    this.switchTo({ [panel]: pointer.figure });
    find(`.panel.${panel}`).scrollIntoView({ block: "nearest" });
  }

  /** @param {Interval | null} range */
  zoom(range) {
    if (!this.run) return;
    const { duration } = this.run.scenario;
    const [from, to] = range ?? [0, Infinity];
    const earliest = Math.floor(this.run.view(null).times[0] ?? 0); // a saved lesson may hold only the run's end
    const width = Math.min(duration - earliest, Math.max(to - from, SHORTEST_RANGE));
    const start = Math.max(earliest, Math.min(from, duration - width));
    this.range = width < duration ? [start, start + width] : null;
    this.redraw();
    if (this.#current) this.supplier?.fetchDetail();
  }

  /** @param {number} time under the pointer, which gives way to Play */
  pointAtTime(time) {
    if (!this.#transport.isPlaying) this.moveCursor(time);
  }

  /** @param {number} time */
  moveCursor(time) {
    this.cursor = time;
    this.#schedule("cursor");
  }

  redraw() {
    this.#schedule("all");
  }

  /** @param {"all" | "cursor"} what */
  #schedule(what) {
    if (this.#due.size === 0) requestAnimationFrame(() => this.#draw(true));
    this.#due.add(what);
  }

  #draw(isInAFrame = false) {
    if (this.#due.size === 0) return;
    const [{ run }, all] = [this, this.#due.has("all")];
    this.#due.clear();
    if (!run || !find("#results").offsetParent) return;
    if (!all) return this.#drawFrame();
    // While a newer run is awaited, the picture of the old one stays as it is.
    if (!this.#current || this.supplier?.awaitsTraces()) return;
    const began = performance.now();
    this.#restUntil = Infinity;
    requestAnimationFrame(() => setTimeout(() => (this.#restUntil = began + 4 * (performance.now() - began))));
    this.#drawRun(run);
    if (run.headline.pinned !== this.wanted.pinned) this.supplier?.fetchHeadline(run);
    const shown = { state: run.summary || run.failed ? "ready" : "streaming", link: run.link };
    const say = () => this.#current && this.run === run && Object.assign(find("#results").dataset, shown);
    if (isInAFrame) say();
    else requestAnimationFrame(say);
  }

  /** @param {Run} run */
  #drawRun(run) {
    const { range, chosen, views, pointer } = this;
    if (run.headline !== this.#headline) showHeadline(run.headline.components);
    this.#headline = run.headline;
    showViews(run, views, this.only);
    // All are measured first, since measuring after each is drawn would make the browser lay the page out each time.
    const sizes = Object.fromEntries(
      this.#panels.map(({ id, frame }) => [id, { width: frame.clientWidth, height: frame.clientHeight }]),
    );
    const look = (this.#look = { run, pinned: this.runs[1], range, chosen, pointer, views, sizes });
    for (const panel of this.#panels) if (sizes[panel.id].height) panel.drawRun?.(look);
    this.#frameTime = NaN;
    this.#drawFrame();
  }

  #drawFrame() {
    const look = this.#look;
    if (!look) return;
    const [start, end] = look.range ?? [0, look.run.scenario.duration];
    this.cursor = Math.min(end, Math.max(start, this.cursor));
    const frame = look.run.view(look.range).frameAt(this.cursor);
    if (frame.time === this.#frameTime) return;
    this.#frameTime = frame.time;
    this.#transport.show(look, frame);
    for (const panel of this.#panels) {
      if (look.sizes[panel.id].height) panel.drawFrame(look, frame, this.#transport.secondsPlayed);
    }
  }
}
