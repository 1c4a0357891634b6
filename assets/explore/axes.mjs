// @ts-check
// What Explore's three figures share: drawing at their panel's size, and axes that hold still.

import { templateOf } from "../shell/figure.mjs";
import { plotOf } from "../shell/find.mjs";
import { enlarged } from "../shell/projector.mjs";
import { redraw } from "../shell/redraw.mjs";

export const GREY = "#8C959F";
export const ROOM = 1.15;
const LEAST_FILL = 0.62; // of an axis, before it is shortened
const LEAST_DECADES = 2.2; // so that a steady lake looks steady
const REACH_PIXELS = 24; // how near a click must be to what it chooses
const PIXELS_TO_A_TICK = 17;

/** @type {(id: string, look: Look, data: Data[], layout: Data) => void} */
export function draw(id, { run, sizes }, data, layout) {
  /** @type {Data} Plotly writes into what it is given. */
  const own = { ...structuredClone(layout), template: templateOf(run), ...sizes[id] };
  own.margin.t += 18 * (legendRows(data, own) - 1);
  redraw(plotOf(id), data.map((trace) => enlarged({ ...trace })), enlarged(own));
}

/**
 * Plotly's own margins would differ between the two time figures, so leave room by estimate.
 * @type {(data: Data[], layout: Data) => number}
 */
function legendRows(data, { width, margin }) {
  const { size: times } = enlarged({ size: 1 });
  const widths = data.filter((trace) => trace.showlegend !== false).map(({ name }) => 42 + 5.8 * times * name.length);
  const room = width - margin.l - margin.r;
  if (widths.reduce((sum, each) => sum + each, 0) <= room) return 1;
  return Math.ceil(widths.length / Math.max(1, Math.floor(room / Math.max(...widths))));
}

/** @type {(traces: Data[], visible: Interval) => Interval} the least and greatest value that they take in view */
export function extentOf(traces, [start, end]) {
  let [least, most] = [Infinity, -Infinity];
  for (const { x, y } of traces) {
    for (let i = 0; i < x.length; i++) {
      if (y[i] === null || !(x[i] >= start && x[i] <= end)) continue; // null would compare as 0
      if (y[i] < least) least = y[i];
      if (y[i] > most) most = y[i];
    }
  }
  return most >= least ? [least, most] : [1, 1];
}

/** @type {Map<string, Interval>} */
const lastRanges = new Map();

/**
 * An axis holds still while what it must show fits it well. That is calmer to look at, and far quicker to draw.
 * @type {(name: string, needed: Interval, roomy: Interval) => Interval}
 */
export function steadied(name, [least, most], roomy) {
  const [low, high] = lastRanges.get(name) ?? [NaN, NaN];
  if (!(low <= least && most <= high && most - least >= LEAST_FILL * (high - low))) lastRanges.set(name, roomy);
  return lastRanges.get(name) ?? roomy;
}

/**
 * An axis that spans these values, and the marked levels that are near them.
 * @type {(name: string, axis: Data, extent: Interval, marks: number[], pixels: number) => Data}
 */
export function spanning(name, axis, [least, most], marks, pixels) {
  if (axis.type !== "log") {
    const top = Math.max(most, ...marks.filter((mark) => mark < 3 * most));
    return { ...axis, range: steadied(name, [0, 1.02 * top], [0, ROOM * top]) };
  }
  const [middle, decades] = [Math.log10(least * most) / 2, Math.max(LEAST_DECADES, Math.log10(most / least))];
  const about = (
    /** @type {number} */ share,
  ) => /** @type {Interval} */ ([middle - share * decades, middle + share * decades]);
  const [low, high] = steadied(name, about(0.5), about(0.55));
  const every = Math.ceil((high - low) * PIXELS_TO_A_TICK / Math.max(pixels, PIXELS_TO_A_TICK));
  const one = axis.tickvals.indexOf(1);
  const some = (/** @type {unknown[]} */ ticks) => ticks.filter((_, i) => (i - one) % every === 0);
  return { ...axis, range: [low, high], tickvals: some(axis.tickvals), ticktext: some(axis.ticktext) };
}

/** @param {Data} axis that is to be linear, if it is not */
export function linear(axis) {
  if (axis.type !== "log") return axis;
  const { tickvals: _places, ticktext: _labels, ...rest } = axis;
  return {
    ...rest,
    type: "linear",
    title: { ...axis.title, text: axis.title.text.replace(/(<br>| )\(log scale\)/, "") },
  };
}

/**
 * Where a figure's plotting area lies within it, and conversions between pixels there and data.
 * @param {string} id
 */
export function axesOf(id) {
  const { margin, width, height, xaxis, yaxis } = plotOf(id).layout;
  const [across, up] = [width - margin.l - margin.r, height - margin.t - margin.b];
  const [[x0, x1], [y0, y1]] = [xaxis.range, yaxis.range];
  return {
    top: margin.t,
    height: up,
    x: (/** @type {number} */ pixel) => x0 + Math.min(1, Math.max(0, (pixel - margin.l) / across)) * (x1 - x0),
    pixelOfX: (/** @type {number} */ x) => margin.l + ((x - x0) / (x1 - x0)) * across,
    pixelOfY: (/** @type {number} */ y) => margin.t + ((y1 - y) / (y1 - y0)) * up,
  };
}

/** @type {(place: { clientX: number, clientY: number }, box: Element) => { x: number, y: number }} */
export function offset({ clientX, clientY }, box) {
  const { left, top } = box.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/**
 * Plotly covers the page during a press, so the release does not come to the figure.
 * @type {(frame: HTMLElement, handle: (place: PointerEvent, isDouble: boolean) => void) => void}
 */
export function onClick(frame, handle) {
  let lastClick = -Infinity;
  frame.addEventListener("pointerdown", (down) => {
    if (down.button !== 0) return;
    const press = new AbortController();
    const end = (/** @type {PointerEvent} */ up) => {
      press.abort();
      if (up.type === "pointercancel" || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 5) return;
      handle(up, up.timeStamp - lastClick < 350);
      lastClick = up.timeStamp;
    };
    document.addEventListener("pointerup", end, { signal: press.signal });
    document.addEventListener("pointercancel", end, { signal: press.signal });
  });
}

/** @type {(curves: Row[], distance: (cohort: Row) => number) => number | null} the birth of the cohort that a click chooses */
export function nearestCohort(curves, distance) {
  const near = curves.filter((cohort) => distance(cohort) < REACH_PIXELS);
  return near.sort((a, b) => distance(a) - distance(b))[0]?.born ?? null;
}
