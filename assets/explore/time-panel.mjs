// @ts-check
// A figure over time, with the cursor's line on it.

import { element } from "../shell/dom.mjs";
import { asText, colour } from "../shell/figure.mjs";
import { find, plotOf } from "../shell/find.mjs";
import { forget } from "../shell/redraw.mjs";
import { axesOf, draw, extentOf, GREY, linear, nearestCohort, offset, onClick, spanning } from "./axes.mjs";

/** @import { Explorer } from "./explorer.mjs" */

const PINNED_KEY = {
  type: "scatter",
  mode: "lines",
  name: "Pinned",
  x: [null],
  y: [null],
  opacity: 0.5,
  line: { color: GREY },
};
const axisOf = (/** @type {Data} */ trace) => (trace.yaxis ?? "y").replace("y", "yaxis");

/** @type {(run: Setup, panel: string, wanted: string) => string} the one wanted, or else the panel's first */
export function figureIn({ figures: { overTime } }, panel, wanted) {
  return wanted in overTime ? wanted : Object.keys(overTime).filter((name) => overTime[name].panel === panel)[0];
}

export class TimePanel {
  #line = element("div", { class: "cursor" });
  /** @type {Look | null} the last that was drawn */
  #look = null;

  /**
   * @param {"series" | "growth"} id
   * @param {Explorer} explorer
   */
  constructor(id, explorer) {
    this.id = id;
    this.explorer = explorer;
    this.frame = find(`.panel.${id} .plot-frame`);
    this.frame.append(this.#line);
    const point = (/** @type {PointerEvent} */ event) =>
      this.#look && explorer.pointAtTime(axesOf(id).x(offset(event, this.frame).x));
    this.frame.addEventListener("pointermove", point);
    this.frame.addEventListener("pointerdown", point);
    onClick(this.frame, (place, isDouble) => (isDouble ? explorer.zoom(null) : id === "growth" && this.#pick(place)));
  }

  /** @param {Look} look */
  drawRun(look) {
    const { run, pinned, range, views, pointer } = look;
    const name = figureIn(run, this.id, views[this.id]);
    const spec = run.figures.overTime[name];
    const before = (pinned?.traces(figureIn(pinned, this.id, name), range) ?? [])
      .filter((trace) => spec.layout[axisOf(trace)] && trace.mode !== "text")
      .map((trace) => ({ ...trace, ...spec.pinned, showlegend: false }));
    const data = [
      ...before,
      ...(before.length ? [PINNED_KEY] : []),
      ...run.traces(name, range) ?? [],
      ...followed(look, spec),
    ];

    const layout = { ...spec.layout, xaxis: { ...spec.layout.xaxis, range: range ?? [0, run.scenario.duration] } };
    if (this.id === "series" && look.sizes.growth.height) {
      // The figure under it names the axis, so this title is kept only for a saved image.
      layout.margin = { ...layout.margin, b: 20 };
      layout.xaxis.title = { ...layout.xaxis.title, font: { color: "transparent" } };
    }
    const marks = layout.shapes.flatMap((/** @type {Data} */ shape) => (shape.yref ? [] : [shape.y0]));
    const height = look.sizes[this.id].height - layout.margin.t - layout.margin.b;
    for (const key of Object.keys(layout).filter((each) => each.startsWith("yaxis"))) {
      const axis = views.seriesIsLog ? layout[key] : linear(layout[key]);
      const extent = extentOf(data.filter((trace) => axisOf(trace) === key), layout.xaxis.range);
      const [bottom, top] = axis.domain ?? [0, 1];
      layout[key] = spanning(
        `${run.preset.name} ${name} ${key} ${axis.type}`,
        axis,
        extent,
        marks,
        height * (top - bottom),
      );
    }
    if (pointer?.link === run.link && pointer.figure === name) {
      layout.annotations = [arrowTo(layout, pointer, look.sizes[this.id].width)];
    }
    find(`#${this.id}-title`).textContent = spec.title;
    draw(this.id, look, data, layout);
    if (!this.#look) plotOf(this.id).on("plotly_relayout", (change) => this.#zoomed(change));
    this.#look = look;
  }

  /** @type {(look: Look, frame: Frame) => void} */
  drawFrame({ run, range }, { time }) {
    if (!this.#look) return;
    const [{ top, height, pixelOfX }, [start, end]] = [axesOf(this.id), range ?? [0, run.scenario.duration]];
    const left = pixelOfX(Math.min(end, Math.max(start, time)));
    Object.assign(this.#line.style, { top: `${top}px`, height: `${height}px`, left: `${left}px` });
  }

  /** @param {Data} change */
  #zoomed(change) {
    forget(plotOf(this.id));
    const [from, to] = change["xaxis.range"] ?? [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    const [start, end] = this.explorer.visible;
    if ((from ?? to) !== undefined) this.explorer.zoom([from ?? start, to ?? end]);
  }

  /** @param {PointerEvent} place */
  #pick(place) {
    if (!this.#look) return;
    const [axes, at] = [axesOf(this.id), offset(place, this.frame)];
    const { curves } = this.#look.run.view(this.#look.range).frameAt(axes.x(at.x));
    this.explorer.choose(nearestCohort(curves, ({ length }) => Math.abs(axes.pixelOfY(length) - at.y)));
  }
}

/**
 * The line of the cohort that is followed. Under its growth curve, the lengths that it can eat are shaded.
 * @type {(look: Look, spec: Data) => Data[]}
 */
function followed({ run, range, chosen }, { follows }) {
  if (chosen === null || !follows) return [];
  const { x, y } = run.view(range).life(chosen, follows);
  const own = { type: "scatter", mode: "lines", showlegend: false, x, y, line: { width: 3 } };
  const windows = x.map((time) => run.spanAt(time).window);
  if (follows !== "length" || !windows.some(Boolean)) return [own];
  const edge = (/** @type {number} */ side) => y.map((length, i) => length * (windows[i]?.[side] ?? 0));
  const shade = { type: "scatter", mode: "lines", name: "Lengths it can eat", fill: "toself", line: { width: 0 } };
  const outline = { x: [...x, ...x.toReversed()], y: [...edge(0), ...edge(1).reverse()] };
  return [{ ...shade, ...outline, fillcolor: run.figures.windowShade }, own];
}

/** @type {(layout: Data, pointer: Data, width: number) => Data} */
function arrowTo(layout, { time, height, axis, label }, width) {
  const y = layout[axis.replace("y", "yaxis")].type === "log" ? Math.log10(height) : height;
  const isLate = 2 * time > layout.xaxis.range[0] + layout.xaxis.range[1];
  const arrow = { ax: isLate ? -40 : 40, ay: axis === "y2" ? -34 : 30, arrowhead: 2, arrowwidth: 2, standoff: 3 };
  const box = {
    xanchor: isLate ? "right" : "left",
    borderpad: 3,
    bgcolor: colour("ink"),
    font: { color: colour("surface"), size: 12 },
  };
  // The label has half of the plot at least, less its arrow.
  const letters = Math.max(12, Math.floor(((width - layout.margin.l - layout.margin.r) / 2 - 40) / 6.5));
  const lines = label.match(new RegExp(`\\S.{0,${letters - 1}}(?= |$)|\\S+`, "g")) ?? [];
  return { x: time, y, yref: axis, text: lines.map(asText).join("<br>"), ...arrow, ...box };
}
