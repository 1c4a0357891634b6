// @ts-check
// What links the figures: one range of time, one cursor, one chosen cohort.

import { element } from "../shell/dom.mjs";
import { find, plotOf } from "../shell/find.mjs";
import { setInput } from "../shell/inputs.mjs";
import { ask, Latest, reporting } from "../shell/server.mjs";
import { showCohorts, showReadout } from "./cohort-table.mjs";
import { showHeadline } from "./headline.mjs";
import { axesOf, drawHistogram, drawOverTime, figureIn, measurePanels } from "./plots.mjs";
import { forget } from "../shell/redraw.mjs";

/** @import { Frame, Run } from "./run.mjs" */
/** @typedef {{ clientX: number, clientY: number }} Place */

const TIME_PANELS = ["series", "growth"];
const PLAY_SECONDS = 40; // to cross the visible range
const REACH_PIXELS = 24; // how near a click must be to what it chooses
const SHORTEST_RANGE = 0.1;

export class Explorer {
  /** @type {Run | null} */
  run = null;
  /** @type {Run | null} */
  pinned = null;
  pinnedByPage = false; // and so let go on leaving it
  /** @type {Interval | null} null is the whole run */
  range = null;
  /** @type {number | null} when the cohort that is followed was born */
  chosen = null;
  /** @type {Data | null} a place in a figure that a lesson points at */
  pointer = null;
  /** @type {Record<string, string>} */
  views = { weighting: "number" };
  cursor = 0;
  /** @type {Frame | null} */
  #frame = null;
  /** @type {Data | null} */
  #headline = null;
  /** @type {object | null} */
  #playing = null;
  #current = false; // false from when another run is asked for
  #due = new Set();
  #restUntil = 0;
  #detailRequests = new Latest();
  #traceRequests = new Latest();
  #headlineRequests = new Latest();
  #lines = TIME_PANELS.map(() => element("div", { class: "cursor" }));
  #scrubber = element("input", { type: "range", "aria-label": "Time cursor" });

  constructor() {
    TIME_PANELS.forEach((id, index) => {
      const frame = find(`.panel.${id} .plot-frame`);
      const point = (/** @type {Place} */ event) =>
        this.#drawn && !this.#playing && this.moveCursor(axesOf(id).x(offset(event, id).x));
      frame.append(this.#lines[index]);
      frame.addEventListener("pointermove", point);
      frame.addEventListener("pointerdown", point);
      onClick(frame, (place, isDouble) => (isDouble ? this.zoom(null) : id === "growth" && this.#pick(place, id)));
    });
    onClick(find(".panel.histogram .plot-frame"), (place) => this.#pick(place, "histogram"));
    find("#scrubber").append(this.#scrubber);
    find("#results").addEventListener("keydown", ({ key }) => key === "Escape" && this.set({ chosen: null }));
    this.#scrubber.addEventListener(
      "input",
      () => this.run && this.moveCursor(this.run.view(this.range).times[this.#scrubber.valueAsNumber]),
    );
    const resizes = new ResizeObserver(() => this.redraw());
    for (const frame of document.querySelectorAll("#results .plot-frame")) resizes.observe(frame);
    new MutationObserver(() => this.redraw()).observe(document.documentElement, {
      attributeFilter: ["data-mantine-color-scheme", "data-projector"],
    });
  }

  get #drawn() {
    return Boolean(plotOf("growth").layout);
  }

  get wanted() {
    return { figures: Object.values(this.views), pinned: this.pinned?.link ?? null };
  }

  get #visible() {
    return this.range ?? [0, this.run?.scenario.duration ?? 0];
  }

  /**
   * What the figures need. A pinned run that counts time in another unit cannot be laid over this one.
   * @param {Run} run
   */
  #look(run) {
    const { range, chosen, views, pointer } = this;
    return { run, range, chosen, pointer, views, pinned: this.pinned?.timeUnit === run.timeUnit ? this.pinned : null };
  }

  wait() {
    this.#current = false;
    this.#detailRequests.next();
    find("#results").dataset.state = "waiting";
  }

  /** @param {Run} run */
  show(run) {
    if (!run.overview) return;
    if (this.run?.figures.histogram.first !== run.figures.histogram.first) {
      setInput("view", "weighting", this.views.weighting = run.figures.histogram.first);
    }
    if (this.run?.scenario.model !== run.scenario.model) {
      [this.range, this.chosen, this.cursor] = [null, null, run.scenario.duration / 10];
    }
    this.run = run;
    this.#current = true;
    if (run.failed) this.#fetchHeadline(run);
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
    this.run = run;
    measurePanels();
    for (const id of TIME_PANELS) drawOverTime(id, this.#look(run));
    this.#drawCursor(run, true);
    showHeadline((this.#headline = run.headline).components);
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

  /** @type {(name: string, value: string) => void} */
  switchTo(name, value) {
    this.views[name] = value;
    this.zoom(this.range);
  }

  /** @param {Data} pointer */
  pointAt(pointer) {
    const panel = this.run?.figures.overTime[pointer.figure]?.panel;
    if (panel) dash_clientside.set_props({ role: "view", name: panel }, { value: pointer.figure });
    this.set({ pointer, cursor: pointer.time });
  }

  /** @param {Interval | null} range */
  zoom(range) {
    if (!this.run) return;
    const { duration } = this.run.scenario;
    const [from, to] = range ?? [0, Infinity];
    const width = Math.max(to - from, SHORTEST_RANGE);
    const start = Math.max(0, Math.min(from, duration - width));
    this.range = width < duration ? [start, start + width] : null;
    this.redraw();
    this.#fetchDetail(this.run);
  }

  /** @param {number} factor */
  zoomBy(factor) {
    const half = ((this.#visible[1] - this.#visible[0]) * factor) / 2;
    this.zoom([this.cursor - half, this.cursor + half]);
  }

  /** @param {number} time */
  moveCursor(time) {
    this.cursor = time;
    this.#schedule("cursor");
  }

  redraw() {
    this.#schedule("all");
  }

  /** @param {HTMLElement} button */
  togglePlay(button) {
    const playing = (this.#playing = !this.#playing && this.run ? {} : null);
    button.textContent = playing ? "❚❚" : "▶";
    button.setAttribute("aria-label", playing ? "Pause" : "Play");
    let previous = performance.now();
    const tick = (/** @type {number} */ now) => {
      if (!playing || playing !== this.#playing) return;
      const [start, end] = this.#visible;
      const next = this.cursor + ((end - start) * Math.min(Math.max(now - previous, 0), 200)) / (1000 * PLAY_SECONDS);
      previous = now;
      this.moveCursor(next < Math.min(end, this.run?.overview?.end ?? end) ? next : start);
      requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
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
    // While a newer run is awaited, the picture of the old one stays as it is.
    if (!run || !find("#results").offsetParent || !(all ? this.#current : this.#drawn)) return;
    if (all && this.#awaitsTraces(run)) return;
    if (all) {
      const [began, isFirst] = [performance.now(), !this.#drawn];
      this.#restUntil = Infinity;
      afterPaint(() => (this.#restUntil = began + 4 * (performance.now() - began)));
      measurePanels();
      for (const id of TIME_PANELS) drawOverTime(id, this.#look(run));
      if (isFirst) TIME_PANELS.forEach((id) => plotOf(id).on("plotly_relayout", (change) => this.#zoomed(change)));
    }
    this.#drawCursor(run, all);
    if (!all) return;
    if (run.headline.pinned !== this.wanted.pinned) this.#fetchHeadline(run);
    if (run.headline !== this.#headline) showHeadline(run.headline.components);
    this.#headline = run.headline;
    const shown = { state: run.summary || run.failed ? "ready" : "streaming", link: run.link };
    const say = () => this.#current && this.run === run && Object.assign(find("#results").dataset, shown);
    if (isInAFrame) say();
    else requestAnimationFrame(say);
  }

  /** @type {(run: Run, evenIfUnmoved: boolean) => void} */
  #drawCursor(run, evenIfUnmoved) {
    const [start, end] = this.#visible;
    this.cursor = Math.min(end, Math.max(start, this.cursor));
    const view = run.view(this.range);
    const frame = view.frameAt(this.cursor);
    if (frame.time === this.#frame?.time && !evenIfUnmoved) return;
    this.#frame = frame;
    TIME_PANELS.forEach((id, index) => {
      const { top, height, pixelOfX } = axesOf(id);
      const left = pixelOfX(Math.min(end, Math.max(start, frame.time)));
      Object.assign(this.#lines[index].style, { top: `${top}px`, height: `${height}px`, left: `${left}px` });
    });
    const label = run.timeLabel(frame.time);
    find("#cursor-time").textContent = label;
    Object.assign(this.#scrubber, { min: view.nearestFrame(start), max: view.nearestFrame(end) });
    this.#scrubber.value = view.nearestFrame(frame.time);
    this.#scrubber.setAttribute("aria-valuetext", label);
    drawHistogram(this.#look(run), frame);
    showCohorts(run, frame, this.chosen);
    showReadout(frame, run.figures.overTime[figureIn(run, "series", this.views.series)].follows);
  }

  /** @param {Data} change */
  #zoomed(change) {
    TIME_PANELS.forEach((id) => forget(plotOf(id)));
    const [from, to] = change["xaxis.range"] ?? [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    if ((from ?? to) !== undefined) this.zoom([from ?? this.#visible[0], to ?? this.#visible[1]]);
  }

  /** @type {(place: Place, id: string) => void} */
  #pick(place, id) {
    if (!this.run || !this.#frame) return;
    const [axes, at] = [axesOf(id), offset(place, id)];
    const { curves } = id === "growth" ? this.run.view(this.range).frameAt(axes.x(at.x)) : this.#frame;
    const distance = (/** @type {Data} */ { length }) =>
      Math.abs(id === "growth" ? axes.pixelOfY(length) - at.y : axes.pixelOfX(length) - at.x);
    const [nearest] = curves.filter((cohort) => distance(cohort) < REACH_PIXELS).sort((a, b) =>
      distance(a) - distance(b)
    );
    this.choose(nearest?.born ?? null);
  }

  /**
   * Whether a figure in view has yet to come. It is asked for once its run is finished.
   * @param {Run} shown
   */
  #awaitsTraces(shown) {
    const lacks = (/** @type {Run | null} */ run) =>
      run?.summary && TIME_PANELS.some((panel) => !run.traces(figureIn(run, panel, this.views[panel]), null));
    const run = [shown, this.#look(shown).pinned].find(lacks);
    if (!run) return false;
    reporting(async () => {
      const traces = await ask("explore/traces", { link: run.link, ...this.wanted }, this.#traceRequests.next());
      Object.assign(run.otherTraces, traces);
      this.redraw();
    });
    return true;
  }

  /** @param {Run} run */
  #fetchHeadline(run) {
    const { link, failed, chunks } = run;
    const question = { link, failed, end: run.view(null).end, ...this.wanted };
    reporting(async () => {
      const headline = await ask("explore/headline", question, this.#headlineRequests.next());
      if (run.chunks === chunks) run.headline = headline;
      this.redraw();
    });
  }

  /**
   * A zoomed view gets finer data, with some to spare on each side.
   * @param {Run} shown
   */
  async #fetchDetail(shown) {
    const signal = this.#detailRequests.next();
    if (!this.range || !this.#current) return;
    const [from, to] = this.range;
    for (const run of new Set([shown, this.#look(shown).pinned])) {
      if (!run?.summary || from >= run.scenario.duration) continue;
      const [start, end] = [Math.max(0, from - (to - from) / 4), Math.min(run.scenario.duration, to + (to - from) / 4)];
      try {
        run.addDetail(await ask("explore/detail", { scenario: run.scenario, start, end, ...this.wanted }, signal));
      } catch {
        return; // the coarser view is still right
      }
      this.redraw();
    }
  }
}

/** @param {() => void} work */
const afterPaint = (work) => requestAnimationFrame(() => setTimeout(work));

/** @type {(place: Place, id: string) => { x: number, y: number }} */
function offset({ clientX, clientY }, id) {
  const { left, top } = plotOf(id).getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/**
 * Plotly covers the page during a press, so the release does not come to the figure.
 * @type {(frame: HTMLElement, handle: (place: Place, isDouble: boolean) => void) => void}
 */
function onClick(frame, handle) {
  let lastClick = -Infinity;
  frame.addEventListener("pointerdown", (down) => {
    const release = (/** @type {PointerEvent} */ up) => {
      if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 5) return;
      handle(up, up.timeStamp - lastClick < 350);
      lastClick = up.timeStamp;
    };
    if (down.button === 0) document.addEventListener("pointerup", release, { once: true });
  });
}
