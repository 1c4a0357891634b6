// A sweep's points as a figure and as a sentence.

import { spell } from "../shell/controls.mjs";
import { colour } from "../shell/figure.mjs";
import { axisOf } from "./axes.mjs";

const MOST_LINES = 5; // with more values of a second parameter than this, a sweep is a map
const LINE_COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"];
const short = (value) => spell(Number(value.toPrecision(3)));

function measures({ timeUnit, lacks }) {
  const summarised = (label, name) => ({ label, of: ({ summary }) => summary?.[name] });
  const ranged = (label, name, scale = 1) => ({ label, log: name !== "max_length_mm", range: ({ ranges }) => ranges[name]?.map((level) => level * scale), of: ({ ranges }) => ranges[name]?.[1] * scale });
  return {
    biomass: { ...ranged("Biomass, kg", "biomass_kg"), colour: "harvest" },
    juveniles: { ...ranged("Juveniles", "juveniles"), colour: "juveniles" },
    adults: { ...ranged("Adults", "adults"), colour: "adults" },
    ...(!lacks.includes("resource_g_per_l") && { zooplankton: { ...ranged("Food, mg/L", "resource_g_per_l", 1000), colour: "zooplankton" } }),
    lengths: { ...ranged("Longest, mm", "max_length_mm"), colour: "cannibalism", hidden: true },
    longest: summarised("Longest fish, mm", "max_length_mm"),
    cv: summarised("Variation in numbers (CV)", "cv"),
    biomass_cv: summarised("Variation in biomass (CV)", "biomass_cv"),
    period: summarised(`Period, ${timeUnit}s`, "period"),
    yield: summarised(`Yield, kg a ${timeUnit}`, "mean_catch_kg"),
  };
}

/** What can be shown, given how many values the second parameter takes. */
export function measuresFor(run, rows) {
  const offered = Object.entries(measures(run)).filter(([, { hidden }]) => !hidden);
  const each = offered.map(([name, { label, range }]) => [name, range ? `${label}: mean${rows > 1 ? "" : " and range"}` : label]);
  return rows > 1 ? [["regime", "Regime"], ...each] : [["bifurcation", "Bifurcation diagram"], ["ranges", "All means and ranges"], ...each];
}

const isDoubtful = ({ summary }) => !summary || summary.dynamics === "unsettled";

function describe({ run, settings }, { value, second_value, summary, error }) {
  const named = (name, level) => `${run.parameters[name].label} ${short(level)}`;
  const place = [named(settings.vary, value), ...(settings.vary2 ? [named(settings.vary2, second_value)] : [])].join(", ");
  return `<b>${place}</b><br>${(summary?.sentence ?? error).replace(/(.{50,}?) /g, "$1<br>")}`;
}

/** The borders between cells that are centred on these values. */
function borders(values, log) {
  const middle = (a, b) => (log ? Math.sqrt(a * b) : (a + b) / 2);
  return [values[0], ...values.slice(1).map((value, i) => middle(values[i], value)), values.at(-1)];
}

/** The points of each line: one for each direction and each value of the second parameter. */
function linesOf({ points }) {
  const lines = Map.groupBy(points, ({ second_value, direction }) => `${second_value}/${direction}`);
  const order = (a, b) => a[0].second_value - b[0].second_value || b[0].direction.localeCompare(a[0].direction);
  return [...lines.values()].map((line) => line.sort((a, b) => a.value - b.value)).sort(order);
}

/** Runs of neighbouring points in the same regime. */
function bandsOf(line, log) {
  const edges = borders(line.map(({ value }) => value), log);
  const bands = [];
  line.forEach(({ summary }, i) => {
    if (bands.length && bands.at(-1).regime === summary?.regime) Object.assign(bands.at(-1), { x1: edges[i + 1], points: bands.at(-1).points + 1 });
    else bands.push({ regime: summary?.regime, x0: edges[i], x1: edges[i + 1], points: 1 });
  });
  return bands.filter(({ regime }) => regime);
}

/** The points on the way down whose regime is not the one on the way up. */
function otherGoingDown({ points }) {
  const place = ({ value, second_value }) => `${value}/${second_value}`;
  const ups = new Map(points.filter(({ direction }) => direction === "up").map((point) => [place(point), point.summary?.regime]));
  return points.filter((point) => point.direction === "down" && ups.has(place(point)) && ups.get(place(point)) !== point.summary?.regime);
}

export function sentenceOf(sweep, regimes) {
  const { run, settings, points } = sweep;
  const title = (name) => regimes[name].title.toLowerCase();
  if (settings.vary2) {
    const ups = points.filter(({ direction }) => direction !== "down");
    const both = ups.length < points.length ? ` A map shows going up; going down gives another regime at ${otherGoingDown(sweep).length} of them (○).` : "";
    const counts = [...Map.groupBy(ups.filter((point) => point.summary), (point) => point.summary.regime)].sort((a, b) => b[1].length - a[1].length);
    return `Of ${ups.length} lakes: ${counts.map(([name, each]) => `${title(name)} ${Math.round((100 * each.length) / ups.length)}%`).join(", ")}.${both}`;
  }
  const [up] = linesOf(sweep);
  const bands = bandsOf(up, settings.log);
  const wide = bands.filter((band) => bands.length < 5 || band.points > 1).filter((band, i, all) => band.regime !== all[i - 1]?.regime);
  const steps = wide.slice(0, 5).map(({ regime, x0 }, i) => `${title(regime)}${i ? ` from about ${spell(Number(x0.toPrecision(2)))}` : ""}`);
  const split = otherGoingDown(sweep).sort((a, b) => a.value - b.value);
  const hysteresis = split.length ? ` Going down gives another regime at ${split.length} of the values, from ${short(split[0].value)} to ${short(split.at(-1).value)}.` : "";
  return `As ${run.parameters[settings.vary].label.toLowerCase()} rises${wide.length < bands.length ? ", mainly" : ""}: ${steps.join(", ")}${wide.length > 5 ? ", and more" : ""}.${hysteresis}`;
}

export function sweepFigure(sweep, show, regimes) {
  const rows = sweep.secondValues.length;
  const all = measures(sweep.run);
  if (rows > 1 && (rows > MOST_LINES || !all[show])) return map(sweep, all[show], regimes);
  const panels = show === "ranges" ? [all.lengths, all.zooplankton ?? all.biomass, all.adults, all.juveniles] : [all[show]];
  const lines = linesOf(sweep);
  const { run, settings } = sweep;
  const layout = {
    xaxis: { ...axisOf(run, settings.vary, settings.log), showgrid: false },
    hoverdistance: 60,
    showlegend: lines.length > 1,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    margin: { l: 64, t: lines.length > 1 ? 30 : 8 },
    shapes: rows > 1 ? [] : regimeBands(lines, settings.log, regimes),
    yaxis9: { domain: [0.95, 1], range: [1, 0], visible: false },
  };
  const data = panels.flatMap((measure, panel) => {
    const [yaxis, height] = [`y${panel ? panel + 1 : ""}`, 0.945 / panels.length];
    const scale = !measure || measure.log ? { type: "log", exponentformat: "B", minexponent: 3 } : { rangemode: "tozero" };
    layout[yaxis.replace("y", "yaxis")] = { ...scale, nticks: panels.length > 1 ? 4 : 8, title: { text: measure?.label ?? run.model.censusLabel }, domain: [panel * height, (panel + (panels.length > 1 ? 0.92 : 1)) * height] };
    return lines.flatMap((line, index) => lineTraces(sweep, line, measure, styleOf(sweep, line, measure, lines.length)).map((trace) => ({ ...trace, yaxis, showlegend: Boolean(trace.name) && panel === 0, legendgroup: String(index) })));
  });
  const doubtful = lines.flatMap((line, index) => line.filter(isDoubtful).map((point) => ({ ...point, row: (index + 0.5) / lines.length })));
  data.push({ ...crosses(sweep, doubtful, (point) => point.row), yaxis: "y9" });
  return { data, layout };
}

function styleOf({ run, settings, secondValues }, [{ second_value, direction }], measure, count) {
  const names = [settings.vary2 && `${run.parameters[settings.vary2].label} ${short(second_value)}`, direction !== "afresh" && `going ${direction}`];
  const place = settings.vary2 ? secondValues.indexOf(second_value) : Number(direction === "down");
  const tint = count > 1 ? LINE_COLOURS[place] : colour(measure?.colour ?? "ink");
  return { name: names.filter(Boolean).join(", ") || "Runs", tint, dash: direction === "down" ? "dot" : "solid" };
}

function lineTraces(sweep, line, measure, { name, tint, dash }) {
  const clickable = (points) => ({ name, x: points.map(({ value }) => value), customdata: points.map(({ step }) => step), text: points.map((point) => describe(sweep, point)), hoverinfo: "text" });
  if (!measure) {
    const dots = line.flatMap((point) => point.samples.map((level) => ({ ...point, level })));
    return [{ ...clickable(dots), y: dots.map(({ level }) => level), mode: "markers", marker: dash === "dot" ? { size: 7, color: tint, symbol: "circle-open" } : { size: 3.5, color: tint, opacity: 0.75 } }];
  }
  const shown = (level) => (measure.log && !(level > 0) ? null : level);
  const traces = [{ ...clickable(line), y: line.map((point) => shown(measure.of(point))), mode: "lines+markers", line: { color: tint, width: 1.6, dash }, marker: { size: 4.5 } }];
  if (!measure.range || sweep.settings.vary2) return traces;
  const living = line.filter((point) => measure.range(point)?.[2] > 0);
  // A class that is sometimes absent has no least value on a log axis.
  const floor = Math.max(...living.map((point) => measure.range(point)[2])) / 1e6;
  const edge = (end) => ({ x: living.map(({ value }) => value), y: living.map((point) => Math.max(floor, measure.range(point)[end])), mode: "lines", line: { width: 0 }, hoverinfo: "skip" });
  return [edge(0), { ...edge(2), fill: "tonexty", fillcolor: `${tint}38` }, ...traces];
}

function regimeBands(lines, log, regimes) {
  return lines.flatMap((line, index) =>
    bandsOf(line, log).flatMap(({ regime, x0, x1 }) => {
      const band = { type: "rect", layer: "below", x0, x1, line: { width: 0 }, fillcolor: regimes[regime].colour };
      const strip = { ...band, yref: "y9", y0: index / lines.length, y1: (index + 1) / lines.length };
      return lines.length > 1 ? [strip] : [strip, { ...band, yref: "paper", y0: 0, y1: 0.95, opacity: 0.12 }];
    }),
  );
}

function crosses(sweep, points, height) {
  const marker = { symbol: "x-thin", size: 6, line: { width: 1.3, color: colour("ink") } };
  const text = points.map((point) => describe(sweep, point));
  return { mode: "markers", marker, showlegend: false, x: [null, ...points.map(({ value }) => value)], y: [null, ...points.map(height)], customdata: [null, ...points.map(({ step }) => step)], text: ["", ...text], hoverinfo: "text" };
}

/** Until its own run is in, a cell shows the nearest one that is. */
function nearestPoints({ values, secondValues, points }) {
  const grid = secondValues.map(() => values.map(() => null));
  const queue = points.filter(({ direction }) => direction !== "down").map((point) => [secondValues.indexOf(point.second_value), values.indexOf(point.value), point]);
  for (const [row, column, point] of queue) {
    if (grid[row]?.[column] !== null) continue;
    grid[row][column] = point;
    queue.push([row - 1, column, point], [row + 1, column, point], [row, column - 1, point], [row, column + 1, point]);
  }
  return grid;
}

function map(sweep, measure, regimes) {
  const { run, settings, values, secondValues } = sweep;
  const grid = nearestPoints(sweep);
  const cells = (of) => grid.map((row) => row.map(of));
  const names = Object.keys(regimes);
  const byRegime = {
    z: cells(({ summary }) => (summary ? names.indexOf(summary.regime) : null)),
    zmin: -0.5,
    zmax: names.length - 0.5,
    colorscale: names.flatMap((name, i) => [i, i + 1].map((edge) => [edge / names.length, regimes[name].colour])),
    showscale: false,
  };
  const shading = measure ? { z: cells((point) => measure.of(point) ?? null), colorscale: "Viridis", colorbar: { title: { text: measure.label, side: "right" }, thickness: 12, outlinewidth: 0 } } : byRegime;
  const heatmap = { type: "heatmap", ...shading, x: borders(values, settings.log), y: borders(secondValues, settings.log2), customdata: cells(({ step }) => step), text: cells((point) => describe(sweep, point)), hoverinfo: "text" };
  const range = (levels, log) => [levels[0], levels.at(-1)].map((level) => (log ? Math.log10(level) : level));
  return {
    data: [heatmap, crosses(sweep, sweep.points.filter(isDoubtful), (point) => point.second_value), { ...crosses(sweep, otherGoingDown(sweep), (point) => point.second_value), marker: { symbol: "circle", size: 9, color: "#fff", line: { width: 1, color: "#000" } } }],
    layout: {
      xaxis: { ...axisOf(run, settings.vary, settings.log), range: range(values, settings.log) },
      yaxis: { ...axisOf(run, settings.vary2, settings.log2), range: range(secondValues, settings.log2) },
      margin: { l: 64 },
    },
  };
}
