// The figures of the equilibria.

import { colour } from "../shell/figure.mjs";
import { axisOf } from "./axes.mjs";

export const SHOWN = {
  max_length_mm: { label: "Longest fish, mm" },
  resource_g_per_l: { label: "Zooplankton, mg/L", scale: 1000 },
  births_per_l_per_day: { label: "Births a day, per m³", scale: 1000 },
  biomass_kg: { label: "Biomass, kg" },
  net_benefit: { label: "Net benefit of cannibalism" },
};

export const PROFILES = {
  sizes: { title: "Size distribution", axis: { title: { text: "Fish per mm" }, type: "log", exponentformat: "B" }, column: "fish_per_mm" },
  risk: { title: "Risk of being eaten", axis: { title: { text: "Per day" }, rangemode: "tozero" }, column: "cannibal_mortality" },
  food: { title: "Growth by food", axis: { title: { text: "mm a day" } } },
  victims: { title: "The longest fish's victims", axis: { title: { text: "Share of mass per mm" }, rangemode: "tozero" }, column: "victims" },
};

const LEGEND = { showlegend: true, legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false, font: { size: 10.5 } }, margin: { t: 24 } };

export function stateColour(index, states) {
  return colour(index === 1 && states.length === 3 ? "guide" : states[index].piscivorous ? "cannibalism" : "harvest");
}

export function curveFigure({ points, folds, extinctions, run, settings }, show, value, states) {
  const { label, scale = 1 } = SHOWN[show] ?? SHOWN.max_length_mm;
  const height = (point) => point[show] * scale;
  const placed = (list) => ({ x: list.map((point) => point?.value ?? null), y: list.map((point) => (point ? height(point) : null)), hovertemplate: "%{x:.4~g}, %{y:.4~g}<extra></extra>" });
  // A step is stable if either end is, so that a stable stretch runs right up to its fold.
  const stretches = (wanted) =>
    points.slice(1).flatMap((point, i) => {
      const kind = point.stable === null ? null : point.stable || points[i].stable;
      return point.branch === points[i].branch && kind === wanted ? [i] : [];
    }).flatMap((i, n, all) => (all[n - 1] === i - 1 ? [points[i + 1]] : [null, points[i], points[i + 1]]));
  const lines = [[true, "Stable", { width: 2.6 }], [false, "Unstable", { width: 1.4, dash: "dash" }], [null, "Not tested yet", { width: 1.2, dash: "dot" }]];
  const marks = [[folds, "Fold", "diamond"], [extinctions, "Dies out", "x"]];
  const isInRange = points.some((point) => point.value <= value) && points.some((point) => point.value >= value);
  return {
    data: [
      ...lines.map(([kind, name, line]) => ({ ...placed(stretches(kind)), name, mode: "lines", line })),
      ...marks.map(([list, name, symbol]) => ({ ...placed(list), name, mode: "markers", marker: { symbol, size: 9 } })),
      { ...placed(states), mode: "markers", showlegend: false, marker: { size: 11, color: states.map((_, i) => stateColour(i, states)) } },
    ],
    layout: {
      ...LEGEND,
      hoverdistance: 200,
      xaxis: axisOf(run, settings.vary, settings.log),
      yaxis: { title: { text: label } },
      shapes: isInRange ? [{ type: "line", x0: value, x1: value, yref: "paper", y0: 0, y1: 1, line: { width: 1, color: colour("guide") } }] : [],
    },
  };
}

export function foldFigure(run, curves) {
  const { voracity, window_min } = run.scenario.parameters;
  const pointsOf = (ends) => curves.find((curve) => curve.ends === ends)?.points ?? [];
  const placed = (points) => ({ x: points.map((point) => point.voracity), y: points.map((point) => point.window_min), hoverinfo: "skip" });
  const [large, stunted] = [pointsOf("large"), pointsOf("stunted")];
  const right = 1.5;
  const top = 1.35 * Math.max(0.01, window_min, ...[...large, ...stunted].map((point) => point.window_min));
  const outline = [...large, ...stunted.toReversed()];
  const closed = outline.length ? [...outline, { ...outline.at(-1), voracity: right }, { ...outline[0], voracity: right }] : [];
  // Nothing is drawn at these; they are what a click finds.
  const targets = Array.from({ length: 31 * 41 }, (_, i) => ({ voracity: (right * (i % 31)) / 30, window_min: (top * Math.floor(i / 31)) / 40 }));
  const note = (text, x, y) => ({ text, x, y, showarrow: false });
  const notes = large.length ? [note("Stunted only", 0.28, 0.25 * top), note("Both", 1.22, 0.42 * top), note("Piscivorous only", 1.05, 0.88 * top)] : [note("No folds were found", right / 2, top / 2)];
  return {
    data: [
      { ...placed(closed), mode: "none", fill: "toself", fillcolor: `${colour("adults")}30` },
      { ...placed(large), mode: "lines", line: { color: colour("cannibalism"), width: 2 } },
      { ...placed(stunted), mode: "lines", line: { color: colour("harvest"), width: 2 } },
      { ...placed([{ voracity, window_min }]), mode: "markers+text", text: ["this lake"], textposition: "top right", marker: { size: 8 }, cliponaxis: false },
      { ...placed(targets), mode: "lines", line: { width: 0 }, hoverinfo: undefined, hovertemplate: "%{x:.2f}, %{y:.4f}<extra></extra>" },
    ],
    layout: { xaxis: { ...axisOf(run, "voracity"), range: [0, right] }, yaxis: { ...axisOf(run, "window_min"), range: [0, top] }, annotations: notes },
  };
}

export function profileFigure(name, states) {
  const { axis, column } = PROFILES[name];
  const data = states.flatMap(({ profiles }, index) => {
    const line = (y, dash, width) => ({ x: profiles.length_mm, y, mode: "lines", showlegend: false, line: { color: stateColour(index, states), dash, width }, hovertemplate: "%{x:.0f} mm: %{y:.3~g}<extra></extra>" });
    if (column) return [line(profiles[column].map((level) => (axis.type && !(level > 0) ? NaN : level)), "solid", 1.8)];
    const { growth_from_zooplankton: plankton, growth_from_fish: fish, maintenance } = profiles;
    return [line(plankton.map((level, i) => level + fish[i] - maintenance[i]), "solid", 1.8), line(plankton, "dot", 1.2), line(fish, "dash", 1.2)];
  });
  const keys = column ? [] : [{ text: "— net   ··· plankton   – – fish", xref: "paper", yref: "paper", x: 0, y: 1, yanchor: "bottom", showarrow: false, font: { size: 10 } }];
  const reach = name === "victims" || name === "risk" ? { range: [0, 0.55 * Math.max(1, ...states.map((state) => state.max_length_mm))] } : { rangemode: "tozero" };
  return { data, layout: { xaxis: { title: { text: "Length, mm" }, ...reach }, yaxis: structuredClone(axis), annotations: keys, margin: { l: 52, t: 16, r: 8 } } };
}
