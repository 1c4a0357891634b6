// The rules side by side: findings, tables, paths over time, and the catch by length.

import { element, explained, key, table } from "../shell/dom.mjs";
import { Figure, asText } from "../shell/figure.mjs";
import { Form } from "../shell/form.mjs";

export const RULE_COLOURS = ["#7D8791", "#2F7FC1", "#D55E00", "#009E73", "#B9558F"];
export const PATHS = {
  yield_kg_per_ha: "Yield, kg/ha",
  quality_per_ha: "Big fish per ha",
  trophy_per_ha: "Trophy fish per ha",
  spawning_percent_of_unfished: "Spawning biomass, %",
};
export const LEGEND = { showlegend: true, legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemdoubleclick: false, font: { size: 10.5 } } };

export function findingsList({ findings }) {
  return element("ul", {}, ...findings.map(({ rule, text }) => element("li", {}, key("", rule === null ? "transparent" : RULE_COLOURS[rule]), element("span", {}, text))));
}

export function resultTable({ outcomes, descriptions, tables }, name, term = explained) {
  const heads = outcomes.map(({ rule }, index) => element("div", {}, element("b", {}, key(rule.name, RULE_COLOURS[index])), element("small", {}, descriptions[index])));
  const cell = ({ value, band, change }) =>
    element("div", {}, element("b", {}, value), change && element("span", { class: /^[+−]/.test(change) ? "change" : "change unclear" }, ` (${change.replace(" ", "\u00a0")})`), band ? element("small", {}, band) : null);
  return table(["Measure", ...heads], tables[name].rows.map(({ label, help, cells }) => [term(label, help), ...cells.map(cell)]));
}

export function pathsFigure({ outcomes }, measure) {
  const traces = (draw) =>
    outcomes.flatMap(({ rule, paths }, index) => {
      const years = paths[measure][0].map((_, year) => year + 1);
      return draw(paths[measure], RULE_COLOURS[index], asText(rule.name)).map((trace) => ({ x: years, mode: "lines", legendgroup: String(index), ...trace }));
    });
  const edge = { line: { width: 0 }, hoverinfo: "skip", showlegend: false };
  const bands = traces(([low, , high], tint) => [{ ...edge, y: low }, { ...edge, y: high, fill: "tonexty", fillcolor: `${tint}22` }]);
  const medians = traces(([, y], color, name) => [{ y, name, line: { color, width: 1.8 }, hovertemplate: "%{y:.3~g}" }]);
  return { data: [...bands, ...medians], layout: { ...LEGEND, hovermode: "x", xaxis: { title: { text: "Years under the rule (means of the last 5)" } }, yaxis: { title: { text: PATHS[measure] }, rangemode: "tozero" } } };
}

export function catchFigure({ outcomes, binMm, mmPerUnit, unit }) {
  const data = outcomes.map(({ rule, catch_by_length: fish }, index) => {
    const most = Math.max(...fish);
    const y = [...fish, 0].map((each) => (each > most / 1e4 ? each : null));
    return { x: y.map((_, bin) => ((bin + 0.5) * binMm) / mmPerUnit), y, name: asText(rule.name), mode: "lines", line: { color: RULE_COLOURS[index], width: 1.6, shape: "hvh" }, hovertemplate: "%{y:.3~g}" };
  });
  return { data, layout: { ...LEGEND, hovermode: "x", xaxis: { title: { text: `Length, ${unit}` }, rangemode: "tozero" }, yaxis: { title: { text: `Per ha a year, per ${binMm} mm` }, type: "log", dtick: 1, exponentformat: "none" } } };
}

export class ComparisonView {
  constructor() {
    this.form = new Form(() => this.assessment && this.show(this.assessment));
    this.paths = new Figure("paths", "Over time", { beside: [this.form.select("path", "Show", Object.entries(PATHS))] });
    this.catch = new Figure("catch", "Fish kept, by length");
    this.results = element("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": "Results" });
    this.fixed = element("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": "Fixed growth" });
    const panel = (name, title, beside, body) => element("section", { class: `panel ${name}` }, element("div", { class: "heading" }, element("h2", {}, title), beside), body);
    this.node = element(
      "div",
      { class: "comparison-view" },
      element("div", { class: "view" }, panel("results", "Values, and changes from today", this.form.select("period", "", [], { spoken: "Period" }), this.results), panel("fixed", "What a fixed-growth model would say", null, this.fixed)),
      element("div", { class: "view" }, this.paths.node, this.catch.node),
    );
  }

  show(assessment) {
    this.assessment = assessment;
    this.form.setOptions("period", ["long_run", "first_years"].map((name) => [name, assessment.tables[name].title]));
    const { period, path } = this.form.values;
    this.results.replaceChildren(resultTable(assessment, period));
    this.fixed.replaceChildren(resultTable(assessment, "fixed_growth"));
    this.paths.show(assessment.run, () => pathsFigure(assessment, path));
    this.catch.show(assessment.run, () => catchFigure(assessment));
  }
}
