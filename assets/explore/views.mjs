// @ts-check
// The switches beside the figures, which say what each shows.

import { find } from "../shell/find.mjs";
import { figureIn } from "./time-panel.mjs";

/** @type {Data} */
export const USUAL_VIEWS = {
  series: "numbers",
  growth: "growth",
  weighting: "number",
  seriesIsLog: true,
  histogramIsLog: true,
  table: false,
  keyFigures: false,
};

let shown = "";

/**
 * Set the switches, offer only what the run has, and show only the panels that are wanted.
 * @type {(run: Setup, views: Data, only: string[] | null) => void}
 */
export function showViews(run, views, only) {
  const { overTime, histogram } = run.figures;
  /** @type {Data} */
  const now = {
    ...views,
    series: figureIn(run, "series", views.series),
    growth: figureIn(run, "growth", views.growth),
  };
  const key = JSON.stringify([now, only, Object.keys(overTime)]);
  if (key === shown) return;
  shown = key;
  for (const control of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("#results [data-view]"))) {
    const view = control.dataset.view ?? "";
    if (!(control instanceof HTMLSelectElement)) {
      control.ariaPressed = String(now[view]);
      continue;
    }
    for (const option of control.options) option.hidden = view !== "weighting" && !(option.value in overTime);
    control.value = now[view];
    control.hidden = [...control.options].filter((option) => !option.hidden).length < 2;
  }
  find("[data-view=seriesIsLog]").hidden = overTime[now.series].layout.yaxis.type !== "log";
  find("[data-view=histogramIsLog]").hidden = histogram.yAxes[now.weighting].type !== "log";
  find("#key-figures").hidden = !now.keyFigures;
  find("#picture").hidden = now.table;
  find("#lake-table").hidden = !now.table;
  for (const name of ["series", "growth", "histogram"]) find(`.panel.${name}`).hidden = !(only?.includes(name) ?? true);
  find(".panel.lake").classList.toggle("folded", !(only?.includes("lake") ?? true));
}
