// What links the figures: one range of time, one cursor, one chosen cohort.

import { showCohorts, showReadout } from "./cohort-table.mjs";
import { byId, element } from "../shell/dom.mjs";
import { showHeadline } from "./headline.mjs";
import { axesOf, drawHistogram, drawTimeFigures } from "./plots.mjs";
import { Latest, ask } from "../shell/server.mjs";

const TIME_FIGURES = ["series", "growth"];
const PLAY_SECONDS = 40; // to cross the visible range
const REACH_PIXELS = 24; // how near a click must be to what it chooses
const SHORTEST_RANGE = 0.1;

export class Explorer {
  run = null;
  pinned = null;
  range = null; // null is the whole run
  cursor = null;
  chosen = null;
  pointer = null; // a place in a figure that a lesson points at
  colouring = "diet";
  weighting = "number";
  #current = false; // false from when another run is asked for
  #due = new Set();
  #playing = false;
  #restUntil = 0;
  #detailRequests = new Latest();
  #lines = TIME_FIGURES.map(() => element("div", { class: "cursor" }));
  #scrubber = element("input", { type: "range", "aria-label": "Time cursor" });

  constructor() {
    TIME_FIGURES.forEach((id, index) => {
      const frame = byId(id).parentElement;
      frame.append(this.#lines[index]);
      const point = (event) => this.#drawn && !this.#playing && this.moveCursor(axesOf(id).x(offset(event, id).x));
      frame.addEventListener("pointermove", point);
      frame.addEventListener("pointerdown", point);
      onClick(frame, (event) => (event.detail > 1 ? this.zoom(null) : id === "growth" && this.#pick(event, id)));
    });
    onClick(byId("histogram").parentElement, (event) => this.#pick(event, "histogram"));
    byId("scrubber").append(this.#scrubber);
    this.#scrubber.addEventListener("input", () => this.moveCursor(this.#view.times[this.#scrubber.valueAsNumber]));
    const resizes = new ResizeObserver(() => this.redraw());
    for (const frame of document.querySelectorAll(".plot-frame")) resizes.observe(frame);
    new MutationObserver(() => this.redraw()).observe(document.documentElement, { attributeFilter: ["data-mantine-color-scheme"] });
  }

  get #drawn() {
    return Boolean(byId("growth").layout);
  }

  get #view() {
    return this.run.view(this.range);
  }

  get #visible() {
    return this.range ?? [0, this.run.scenario.duration];
  }

  /** What the figures need. A pinned run that counts time in another unit cannot be laid over this one. */
  get #look() {
    const { run, range, chosen, colouring, weighting, pointer } = this;
    return { run, range, chosen, pointer, colouring, weighting, pinned: this.pinned?.timeUnit === run.timeUnit ? this.pinned : null };
  }

  wait() {
    this.#current = false;
    this.#detailRequests.next();
    byId("results").dataset.state = "waiting";
  }

  show(run) {
    if (!run.overview) return;
    if (this.run && this.run.scenario.model !== run.scenario.model) this.range = this.cursor = this.chosen = null;
    this.run = run;
    this.#current = true;
    this.cursor ??= run.scenario.duration / 10;
    this.zoom(this.range);
  }

  /** More of the run has come. Drawing costs more than a chunk, so it gets a share of the time at most. */
  grew(run) {
    if (run.summary || run.failed || performance.now() >= this.#restUntil) this.show(run);
    else showHeadline(run, this.pinned);
  }

  /** Set `pinned`, `chosen`, `pointer`, `colouring` or `weighting`. */
  set(choices) {
    Object.assign(this, choices);
    this.redraw();
  }

  choose(born) {
    this.set({ chosen: born === this.chosen ? null : born });
  }

  zoom(range) {
    if (!this.run) return;
    const { duration } = this.run.scenario;
    const width = range && Math.max(range[1] - range[0], SHORTEST_RANGE);
    const start = range && Math.max(0, Math.min(range[0], duration - width));
    this.range = range && width < duration ? [start, start + width] : null;
    this.redraw();
    this.#fetchDetail();
  }

  zoomBy(factor) {
    if (!this.run) return;
    const half = ((this.#visible[1] - this.#visible[0]) * factor) / 2;
    this.zoom([this.cursor - half, this.cursor + half]);
  }

  moveCursor(time) {
    this.cursor = time;
    this.#schedule("cursor");
  }

  redraw() {
    this.#schedule("all");
  }

  togglePlay(button) {
    const playing = (this.#playing = !this.#playing && this.run && {});
    button.textContent = playing ? "❚❚" : "▶";
    button.setAttribute("aria-label", playing ? "Pause" : "Play");
    let previous = performance.now();
    const tick = (now) => {
      if (!playing || playing !== this.#playing) return;
      const [start, end] = this.#visible;
      const next = this.cursor + ((end - start) * Math.min(Math.max(now - previous, 0), 200)) / (1000 * PLAY_SECONDS);
      previous = now;
      this.moveCursor(next < Math.min(end, this.run.overview.end) ? next : start);
      requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  }

  #schedule(what) {
    if (this.#due.size === 0) requestAnimationFrame(() => this.#draw());
    this.#due.add(what);
  }

  #draw() {
    const all = this.#due.has("all");
    this.#due.clear();
    // While a newer run is awaited, the picture of the old one stays as it is.
    if (!this.run || !byId("results").offsetParent || (all && !this.#current) || !(all || this.#drawn)) return;
    if (all) {
      const first = !this.#drawn;
      const began = performance.now();
      this.#restUntil = Infinity;
      setTimeout(() => (this.#restUntil = began + 4 * (performance.now() - began))); // runs after the paint
      drawTimeFigures(this.#look);
      if (first) for (const id of TIME_FIGURES) byId(id).on("plotly_relayout", (change) => this.#zoomed(change));
      showHeadline(this.run, this.pinned);
      document.querySelector(".panel.growth [role=radiogroup]").style.visibility = this.#view.growth.diet ? "" : "hidden";
    }
    this.#drawCursor(all);
    if (all) {
      const state = this.run.summary || this.run.failed ? "ready" : "streaming";
      Object.assign(byId("results").dataset, { state, link: this.run.link });
    }
  }

  #drawCursor(evenIfUnmoved) {
    const [start, end] = this.#visible;
    this.cursor = Math.min(end, Math.max(start, this.cursor));
    const view = this.#view;
    const frame = view.frameAt(this.cursor);
    if (frame.time === this.frame?.time && !evenIfUnmoved) return;
    this.frame = frame;
    TIME_FIGURES.forEach((id, index) => {
      const { top, height, pixelOfX } = axesOf(id);
      const left = pixelOfX(Math.min(end, Math.max(start, frame.time)));
      Object.assign(this.#lines[index].style, { top: `${top}px`, height: `${height}px`, left: `${left}px` });
    });
    const label = this.run.timeLabel(frame.time);
    byId("cursor-time").textContent = label;
    Object.assign(this.#scrubber, { min: view.nearestFrame(start), max: view.nearestFrame(end) });
    this.#scrubber.value = view.nearestFrame(frame.time);
    this.#scrubber.setAttribute("aria-valuetext", label);
    drawHistogram(this.#look, frame);
    showCohorts(this.run, frame, this.chosen);
    showReadout(this.run, frame);
  }

  #zoomed(change) {
    const range = change["xaxis.range"] ?? [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    if (range.some((end) => end !== undefined)) this.zoom(range.map((end, i) => end ?? this.#visible[i]));
  }

  #pick(event, id) {
    if (!this.frame) return;
    const [axes, at] = [axesOf(id), offset(event, id)];
    const { curves } = id === "growth" ? this.#view.frameAt(axes.x(at.x)) : this.frame;
    const distance = ({ length }) => Math.abs(id === "growth" ? axes.pixelOfY(length) - at.y : axes.pixelOfX(length) - at.x);
    const [nearest] = curves.filter((cohort) => distance(cohort) < REACH_PIXELS).sort((a, b) => distance(a) - distance(b));
    this.choose(nearest?.born ?? null);
  }

  /** A zoomed view gets finer data, with some to spare on each side. */
  async #fetchDetail() {
    const signal = this.#detailRequests.next();
    if (!this.range || !this.#current) return;
    const [from, to] = this.range;
    for (const run of new Set([this.run, this.#look.pinned])) {
      if (!run?.summary || from >= run.scenario.duration) continue;
      const [start, end] = [Math.max(0, from - (to - from) / 4), Math.min(run.scenario.duration, to + (to - from) / 4)];
      try {
        run.addDetail(await ask("explore/detail", { scenario: run.scenario, start, end }, signal));
      } catch {
        return; // the coarser view is still right
      }
      this.redraw();
    }
  }
}

function offset(event, id) {
  const { left, top } = byId(id).getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** Plotly covers the page during a press, so the release does not come to the figure. */
function onClick(frame, handle) {
  let lastClick = -Infinity;
  frame.addEventListener("pointerdown", (down) => {
    const release = ({ clientX, clientY, timeStamp }) => {
      if (Math.hypot(clientX - down.clientX, clientY - down.clientY) > 5) return;
      handle({ clientX, clientY, detail: timeStamp - lastClick < 350 ? 2 : 1 });
      lastClick = timeStamp;
    };
    if (down.button === 0) document.addEventListener("pointerup", release, { once: true });
  });
}
