// @ts-check
// Drawing the three figures from the server's specs and what the user has chosen to look at.

import { asText, colour, templateOf } from "../shell/figure.mjs";
import { find, plotOf } from "../shell/find.mjs";
import { enlarged } from "../shell/projector.mjs";
import { redraw } from "../shell/redraw.mjs";

/** @import { Frame, Run, View } from "./run.mjs" */
/**
 * @typedef {object} Look
 * @property {Run} run
 * @property {Run | null} pinned
 * @property {Interval | null} range
 * @property {number | null} chosen
 * @property {Data | null} pointer
 * @property {Record<string, string>} views for each panel its figure, and the histogram's `weighting`
 */

const GREY = "#8C959F";
const PINNED_KEY = { type: "scatter", name: "Pinned", x: [null], y: [null], opacity: 0.5, line: { color: GREY } };
const LEAST_FILL = 0.62; // of an axis, before it is shortened
const ROOM = 1.15;
const LEAST_DECADES = 2.2; // so that a steady lake looks steady

/** @type {Record<string, { width: number, height: number }>} */
const sizes = {};

/** Before any figure is drawn, since measuring after each would make the browser lay the page out each time. */
export function measurePanels() {
  for (const id of ["series", "growth", "histogram"]) {
    const { clientWidth: width, clientHeight: height } = find(`.panel.${id} .plot-frame`);
    sizes[id] = { width, height };
  }
}

/** @type {(id: string, run: Run, data: Data[], layout: Data) => void} */
function draw(id, run, data, layout) {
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
  const widths = data.filter((trace) => trace.showlegend !== false).map(({ name }) => 46 + 6 * times * name.length);
  const room = width - margin.l - margin.r;
  if (widths.reduce((sum, each) => sum + each, 0) <= room) return 1;
  return Math.ceil(widths.length / Math.max(1, Math.floor(room / Math.max(...widths))));
}

/** @type {(traces: Data[], visible: Interval) => Interval} the least and greatest value that they take in view */
function extentOf(traces, [start, end]) {
  let [least, most] = [Infinity, -Infinity];
  for (const { x, y } of traces) {
    for (let i = 0; i < x.length; i++) {
      if (!(x[i] >= start && x[i] <= end)) continue;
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
function steadied(name, [least, most], roomy) {
  const [low, high] = lastRanges.get(name) ?? [NaN, NaN];
  if (!(low <= least && most <= high && most - least >= LEAST_FILL * (high - low))) lastRanges.set(name, roomy);
  return lastRanges.get(name) ?? roomy;
}

/**
 * An axis that spans these values, and the marked levels that are near them.
 * @type {(name: string, axis: Data, extent: Interval, marks: number[]) => Data}
 */
function spanning(name, axis, [least, most], marks) {
  if (axis.type !== "log") {
    const top = Math.max(most, ...marks.filter((mark) => mark < 3 * most));
    return { ...axis, range: steadied(name, [0, 1.02 * top], [0, ROOM * top]) };
  }
  const [middle, decades] = [Math.log10(least * most) / 2, Math.max(LEAST_DECADES, Math.log10(most / least))];
  const about = (
    /** @type {number} */ share,
  ) => /** @type {Interval} */ ([middle - share * decades, middle + share * decades]);
  const [low, high] = steadied(name, about(0.5), about(0.55));
  // A tall log axis is labelled at every other power of ten.
  const some = (/** @type {unknown[]=} */ ticks) => ticks?.filter((_, i) => high - low < 5 || i % 2 === 0);
  return { ...axis, range: [low, high], tickvals: some(axis.tickvals), ticktext: some(axis.ticktext) };
}

/** @type {(layout: Data, pointer: Data) => Data} */
function arrowTo(layout, { time, height, axis, label }) {
  const y = layout[axis.replace("y", "yaxis")].type === "log" ? Math.log10(height) : height;
  const isLate = 2 * time > layout.xaxis.range[0] + layout.xaxis.range[1];
  const arrow = { ax: isLate ? -40 : 40, ay: axis === "y2" ? -34 : 30, arrowhead: 2, arrowwidth: 2, standoff: 3 };
  const box = {
    xanchor: isLate ? "right" : "left",
    borderpad: 3,
    bgcolor: colour("ink"),
    font: { color: colour("surface"), size: 12 },
  };
  return { x: time, y, yref: axis, text: asText(label), ...arrow, ...box };
}

/** @type {(run: Run, panel: string, wanted: string) => string} the one wanted, or else the panel's first */
export function figureIn({ figures: { overTime } }, panel, wanted) {
  return wanted in overTime ? wanted : Object.keys(overTime).filter((name) => overTime[name].panel === panel)[0];
}

/** @type {(panel: string, look: Look) => void} */
export function drawOverTime(panel, { run, pinned, range, views, chosen, pointer }) {
  const name = figureIn(run, panel, views[panel]);
  const spec = run.figures.overTime[name];
  const axisOf = (/** @type {Data} */ trace) => (trace.yaxis ?? "y").replace("y", "yaxis");
  const before = pinned?.traces(figureIn(pinned, panel, name), range) ?? [];
  const life = chosen !== null && spec.follows ? [run.view(range).life(chosen, spec.follows)] : [];
  const data = [
    ...before.filter((trace) => spec.layout[axisOf(trace)]).map((trace) => ({
      ...trace,
      ...spec.pinned,
      showlegend: false,
    })),
    ...(before.length ? [{ ...PINNED_KEY, mode: "lines" }] : []),
    ...run.traces(name, range) ?? [],
    ...life.map((points) => ({ type: "scatter", mode: "lines", showlegend: false, ...points, line: { width: 3 } })),
  ];

  const layout = { ...spec.layout, xaxis: { ...spec.layout.xaxis, range: range ?? [0, run.scenario.duration] } };
  const marks = layout.shapes.flatMap((/** @type {Data} */ shape) => (shape.yref ? [] : [shape.y0]));
  for (const axis of Object.keys(layout).filter((key) => key.startsWith("yaxis"))) {
    layout[axis] = spanning(
      `${run.preset.name} ${name} ${axis}`,
      layout[axis],
      extentOf(data.filter((trace) => axisOf(trace) === axis), layout.xaxis.range),
      marks,
    );
  }
  if (pointer?.link === run.link && pointer.figure === name) layout.annotations = [arrowTo(layout, pointer)];
  find(`#${panel}-title`).textContent = spec.title;
  draw(panel, run, data, layout);
}

/** @type {(look: Look, frame: Frame) => void} */
export function drawHistogram({ run, pinned, range, views: { weighting }, chosen }, frame) {
  const spec = run.figures.histogram;
  const views = [run, pinned].flatMap((each) => (each ? [each.view(null), each.view(range)] : []));
  const extent = (/** @type {string} */ column) => [
    Math.min(...views.map((view) => view.extent(column)[0])),
    Math.max(...views.map((view) => view.extent(column)[1])),
  ];
  // The axes hold still while the cursor moves, so that bars can be seen to grow and shrink.
  const [least, most] = extent(weighting);
  const top = most > 0 ? Math.log10(most) + 0.3 : 1;
  const floor = most > 0 ? Math.max(Math.log10(least) - 0.6, top - 13) : 0;
  const length = Math.max(50, extent("length")[1]);
  const longest = steadied(`${run.preset.name} lengths`, [0, 1.02 * length], [0, ROOM * length])[1];

  const bars = spec.bars.map((/** @type {Data} */ trace, /** @type {number} */ stage) => {
    const bins = frame.bins.filter((bin) => bin.stage === stage);
    return { ...trace, x: [null, ...bins.map((bin) => bin.length)], y: [null, ...bins.map((bin) => bin[weighting])] };
  });
  const yaxis = spec.yAxes[weighting];
  /** @type {Interval[]} */
  const heights = yaxis.type === "log"
    ? [[floor + 0.3, top - 0.2], [floor, top + 0.2]]
    : [[0, most || 1], [0, ROOM * most || 1]];
  const layout = {
    ...spec.layout,
    xaxis: { ...spec.layout.xaxis, range: [0, longest] },
    yaxis: { ...yaxis, range: steadied(`${run.preset.name} ${weighting}`, heights[0], heights[1]) },
    annotations: frame.meals.length ? spec.layout.annotations : [],
    shapes: [...spec.landmarks.findLast((/** @type {Data} */ span) => span.from <= frame.time).shapes],
  };
  const cohort = frame.curves.find(({ born }) => born === chosen);
  if (cohort) layout.shapes.push(spotlight(cohort.length, spec.bars[0].width));
  const outline = pinned && frame.time < pinned.scenario.duration
    ? [pinnedBars(pinned.view(range), frame.time, weighting)]
    : [];
  draw("histogram", run, [...bars, ...outline, ...arcs(spec, frame, longest)], layout);
}

/** @type {(length: number, width: number) => Data} */
function spotlight(length, width) {
  const x0 = Math.floor(length / width) * width;
  const box = { type: "rect", x0: x0 - 1, x1: x0 + width + 1, yref: "y domain", y0: 0, y1: 1 };
  return { ...box, name: "chosen", line: { width: 1.5, color: colour("ink") }, fillcolor: "rgba(140,149,159,0.2)" };
}

/** @type {(view: View, time: number, weighting: string) => Data} */
function pinnedBars(view, time, weighting) {
  const totals = new Map();
  for (const bin of view.frameAt(time).bins) totals.set(bin.length, (totals.get(bin.length) ?? 0) + bin[weighting]);
  const marker = { symbol: "diamond-open", size: 7, color: GREY };
  return {
    type: "scatter",
    mode: "markers",
    marker,
    name: "Pinned",
    x: [...totals.keys()],
    y: [...totals.values()],
  };
}

/**
 * An arc from each cannibal to each of its victims, bold where it is a main food or a main killer.
 * @type {(spec: Data, frame: Frame, longest: number) => Data[]}
 */
function arcs(spec, { cohorts, meals }, longest) {
  const [thin, bold] = spec.arcs.map((/** @type {Data} */ trace) => ({ ...trace, x: [null], y: [null] }));
  for (const { cannibal, victim, ofFood, ofVictims } of meals) {
    const [from, to] = [cohorts[cannibal].length, cohorts[victim].length];
    const height = Math.sqrt(Math.abs(from - to) / longest);
    const trace = Math.max(ofFood, ofVictims) >= 30 ? bold : thin;
    for (let step = 0; step <= 20; step++) {
      const angle = (Math.PI * step) / 20;
      trace.x.push(from + ((to - from) * (1 - Math.cos(angle))) / 2);
      trace.y.push(height * Math.sin(angle));
    }
    trace.x.push(null);
    trace.y.push(null);
  }
  const eaten = [...new Set(meals.map(({ victim }) => cohorts[victim].length))];
  return [thin, bold, { ...spec.victims, x: [null, ...eaten], y: [null, ...eaten.map(() => 0)] }];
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
