// @ts-check
// The lengths at the cursor, with arcs from cannibals to their victims.

import { colour } from "../shell/figure.mjs";
import { find } from "../shell/find.mjs";
import { axesOf, draw, GREY, linear, nearestCohort, offset, onClick, ROOM, steadied } from "./axes.mjs";

/** @import { Explorer } from "./explorer.mjs" */
/** @import { View } from "./run.mjs" */

export class Histogram {
  id = "histogram";
  frame = find(".panel.histogram .plot-frame");
  /** @type {Row[] | null} */
  #curves = null;

  /** @param {Explorer} explorer */
  constructor(explorer) {
    onClick(this.frame, (place) => {
      if (!this.#curves) return;
      const [{ pixelOfX }, { x }] = [axesOf(this.id), offset(place, this.frame)];
      explorer.choose(nearestCohort(this.#curves, ({ length }) => Math.abs(pixelOfX(length) - x)));
    });
  }

  /** @type {(look: Look, frame: Frame) => void} */
  drawFrame(look, frame) {
    this.#curves = frame.curves;
    drawBars(look, frame);
  }
}

/** @type {(look: Look, frame: Frame) => void} */
function drawBars(look, frame) {
  const { run, pinned, range, views: { weighting, histogramIsLog }, chosen } = look;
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
  const yaxis = histogramIsLog ? spec.yAxes[weighting] : linear(spec.yAxes[weighting]);
  /** @type {Interval[]} */
  const heights = yaxis.type === "log"
    ? [[floor + 0.3, top - 0.2], [floor, top + 0.2]]
    : [[0, most || 1], [0, ROOM * most || 1]];
  const { landmarks, window } = run.spanAt(frame.time);
  const layout = {
    ...spec.layout,
    xaxis: { ...spec.layout.xaxis, range: [0, longest] },
    yaxis: { ...yaxis, range: steadied(`${run.preset.name} ${weighting} ${yaxis.type}`, heights[0], heights[1]) },
    annotations: frame.meals.length ? spec.layout.annotations : [],
    shapes: [...landmarks],
  };
  const cohort = frame.curves.find(({ born }) => born === chosen);
  if (cohort && window) {
    const [x0, x1] = window.map((ratio) => ratio * cohort.length);
    layout.shapes.push({
      type: "rect",
      x0,
      x1,
      yref: "y domain",
      y0: 0,
      y1: 1,
      layer: "below",
      line: { width: 0 },
      fillcolor: run.figures.windowShade,
      label: named("It can eat these"),
    });
  }
  if (cohort) layout.shapes.push(spotlight(cohort.length, spec.bars[0].width));
  const outline = pinned && frame.time < pinned.scenario.duration
    ? [pinnedBars(pinned.view(range), frame.time, weighting)]
    : [];
  draw("histogram", look, [...bars, ...outline, ...arcs(spec, frame, longest)], layout);
}

/** @param {string} text to run down from the top of a shape */
const named = (text) => ({ text, textangle: -90, textposition: "top right", xanchor: "left", font: { size: 10 } });

/** @type {(length: number, width: number) => Data} */
function spotlight(length, width) {
  const x0 = Math.floor(length / width) * width;
  const box = { type: "rect", x0: x0 - 1, x1: x0 + width + 1, yref: "y domain", y0: 0, y1: 1 };
  return { ...box, name: "chosen", line: { width: 1, dash: "dot", color: colour("ink") }, label: named("Followed") };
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
