// Drawing the three figures from the server's specs and what the user has chosen to look at.

import { byId } from "../shell/dom.mjs";
import { CONFIG, asText, colour, templateOf } from "../shell/figure.mjs";

const PINNED = { opacity: 0.35, showlegend: false };
const GREY = "#8C959F";

function draw(id, run, data, layout) {
  const { clientWidth: width, clientHeight: height } = byId(id).parentElement;
  // Plotly writes into what it is given.
  const own = { ...structuredClone(layout), template: templateOf(run), width, height };
  if (own.showlegend) own.margin.t += 18 * (legendRows(data, own) - 1);
  return Plotly.react(byId(id), data.map((trace) => ({ ...trace })), own, CONFIG);
}

/** Plotly's own margins would differ between the two time figures, so leave room by estimate. */
function legendRows(data, { width, margin }) {
  const widths = data.filter((trace) => trace.showlegend !== false).map(({ name }) => 46 + 6 * name.length);
  const room = width - margin.l - margin.r;
  if (widths.reduce((sum, each) => sum + each, 0) <= room) return 1;
  return Math.ceil(widths.length / Math.max(1, Math.floor(room / Math.max(...widths))));
}

function followed(life, column) {
  return life ? [{ type: "scatter", mode: "lines", showlegend: false, x: life.time, y: life[column], line: { width: 3 } }] : [];
}

/** The least and greatest value that traces take within a range of time. */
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

/** At least `decades` wide, so that a steady lake looks steady. */
function logRange(traces, visible, decades) {
  const [low, high] = extentOf(traces, visible).map(Math.log10);
  const half = Math.max(decades, high - low) * 0.54;
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

/** A tall log axis is labelled at every other power of ten. */
function withRange(axis, range) {
  if (!axis.tickvals || range[1] - range[0] < 5) return { ...axis, range };
  const everyOther = (ticks) => ticks.filter((_, i) => i % 2 === 0);
  return { ...axis, range, tickvals: everyOther(axis.tickvals), ticktext: everyOther(axis.ticktext) };
}

function pointed(layout, pointer, figure, [start, end]) {
  if (pointer?.figure !== figure) return layout;
  const { time, height, axis, label } = pointer;
  const y = figure === "series" ? Math.log10(height) : height;
  const isLate = time > (start + end) / 2;
  const arrow = { ax: isLate ? -40 : 40, ay: axis === "y2" ? -34 : 30, xanchor: isLate ? "right" : "left", arrowhead: 2, arrowwidth: 2, arrowcolor: colour("ink"), standoff: 3 };
  return { ...layout, annotations: [{ x: time, y, yref: axis, text: asText(label), ...arrow, borderpad: 3, bgcolor: colour("ink"), font: { color: colour("surface"), size: 12 } }] };
}

export function drawTimeFigures({ run, pinned, range, colouring, chosen, pointer }) {
  const view = run.view(range);
  const before = pinned?.view(range);
  const life = chosen === null ? null : view.life(chosen);
  const visible = range ?? [0, run.scenario.duration];
  const ranged = (layout, ranges) => {
    const axes = Object.entries({ xaxis: visible, ...ranges }).filter(([axis]) => layout[axis]);
    return { ...layout, ...Object.fromEntries(axes.map(([axis, range]) => [axis, withRange(layout[axis], range)])) };
  };

  const pinnedSeries = (before?.series ?? []).filter((trace) => !trace.yaxis || run.figures.series.yaxis2).map((trace) => ({ ...trace, ...PINNED }));
  const pinnedGrowth = (before?.growth.abundance ?? []).map((trace) => ({ ...trace, ...PINNED, line: { color: GREY, width: 1.5 }, opacity: 0.55 }));
  const series = [...pinnedSeries, ...view.series, ...followed(life, "number")];
  const growth = [...pinnedGrowth, ...(view.growth[colouring] ?? view.growth.abundance), ...followed(life, "length")];
  const [fish, food] = [undefined, "y2"].map((axis) => series.filter((trace) => trace.yaxis === axis));
  const landmarks = run.figures.growth.shapes.filter((shape) => !shape.yref).map((shape) => shape.y0);
  const longest = extentOf(growth, visible)[1];
  const top = 1.06 * Math.max(longest, 20, ...landmarks.filter((length) => length < 3 * longest));
  return Promise.all([
    draw("series", run, series, ranged(pointed(run.figures.series, pointer, "series", visible), { yaxis: logRange(fish, visible, 2.2), yaxis2: logRange(food, visible, 2) })),
    draw("growth", run, growth, ranged(pointed(run.figures.growth, pointer, "growth", visible), { yaxis: [0, top] })),
  ]);
}

export function drawHistogram({ run, pinned, range, weighting, chosen }, frame) {
  const spec = run.figures.histogram;
  const views = [run, pinned].filter(Boolean).flatMap((each) => [each.overview, each.view(range)]);
  const extent = (column) => [
    Math.min(...views.map((view) => view.extent(column)[0])),
    Math.max(...views.map((view) => view.extent(column)[1])),
  ];
  // The axes hold still while the cursor moves, so that bars can be seen to grow and shrink.
  const [least, most] = extent(weighting);
  const top = most > 0 ? Math.log10(most) + 0.3 : 1;
  const floor = most > 0 ? Math.max(Math.log10(least) - 0.6, top - 13) : 0;
  const longest = Math.max(50, extent("length")[1]) * 1.05;

  const bars = spec.bars.map((trace, stage) => {
    const bins = frame.bins.filter((bin) => bin.stage === stage);
    return { ...trace, x: [null, ...bins.map((bin) => bin.length)], y: [null, ...bins.map((bin) => bin[weighting])] };
  });
  const layout = {
    ...spec.layout,
    xaxis: { ...spec.layout.xaxis, range: [0, longest] },
    yaxis: { ...spec.layout.yaxis, range: [floor, top], title: { text: spec.axisTitles[weighting] } },
    annotations: frame.meals.length ? spec.layout.annotations : [],
    shapes: [...spec.landmarks.findLast((span) => span.from <= frame.time).shapes],
  };
  const cohort = frame.curves.find(({ born }) => born === chosen);
  if (cohort) layout.shapes.push(spotlight(cohort.length, spec.bars[0].width, templateOf(run).layout.colorway[0]));
  const outline = pinned && frame.time < pinned.scenario.duration ? [pinnedBars(pinned.view(range), frame.time, weighting)] : [];
  return draw("histogram", run, [...bars, ...outline, ...arcs(spec, frame, longest)], layout);
}

function spotlight(length, width, ink) {
  const x0 = Math.floor(length / width) * width;
  const box = { type: "rect", x0: x0 - 1, x1: x0 + width + 1, yref: "y domain", y0: 0, y1: 1 };
  return { ...box, name: "chosen", line: { width: 1.5, color: ink }, fillcolor: "rgba(140,149,159,0.2)" };
}

function pinnedBars(view, time, weighting) {
  const totals = new Map();
  for (const bin of view.frameAt(time).bins) totals.set(bin.length, (totals.get(bin.length) ?? 0) + bin[weighting]);
  const marker = { symbol: "diamond-open", size: 7, color: GREY };
  return { type: "scatter", mode: "markers", marker, showlegend: false, x: [...totals.keys()], y: [...totals.values()] };
}

/** An arc from each cannibal to each of its victims, bold where it is a main food or a main killer. */
function arcs(spec, { cohorts, meals }, longest) {
  const [thin, bold] = spec.arcs.map((trace) => ({ ...trace, x: [], y: [] }));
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

export function saveImage(id, format, preset) {
  const size = id === "histogram" ? { width: 700, height: 420 } : { width: 1100, height: 420 };
  return Plotly.downloadImage(byId(id), { format, filename: `${preset}-${id}`, ...size, scale: format === "png" ? 2 : 1 });
}

/** Where a figure's plotting area lies within it, and conversions between pixels there and data. */
export function axesOf(id) {
  const { margin, width, height, xaxis, yaxis } = byId(id).layout;
  const [across, up] = [width - margin.l - margin.r, height - margin.t - margin.b];
  const [[x0, x1], [y0, y1]] = [xaxis.range, yaxis.range];
  return {
    top: margin.t,
    height: up,
    x: (pixel) => x0 + Math.min(1, Math.max(0, (pixel - margin.l) / across)) * (x1 - x0),
    pixelOfX: (x) => margin.l + ((x - x0) / (x1 - x0)) * across,
    pixelOfY: (y) => margin.t + ((y1 - y) / (y1 - y0)) * up,
  };
}
