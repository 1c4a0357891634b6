// Every length limit at every fishing pressure, and the trade-off between yield and big fish.

import { element } from "../shell/dom.mjs";
import { Figure, asText, colour } from "../shell/figure.mjs";
import { Form } from "../shell/form.mjs";
import { Latest, ask, reporting } from "../shell/server.mjs";
import { LEGEND, RULE_COLOURS } from "./comparison.mjs";
import { shown } from "./inputs.mjs";

const MEASURES = { yield_kg_per_ha: "Yield, kg/ha a year", quality_per_ha: "Big fish per ha" };

export class MapView {
  #requests = new Latest();

  /** `add` is given the rule that the user clicks. */
  constructor(add) {
    this.form = new Form(() => this.assessment && reporting(() => this.start(this.assessment)));
    const onClick = ({ customdata }) => Number.isInteger(customdata) && add(ruleOf(this.mapped, this.mapped.rules[customdata]));
    this.map = new Figure("rule-map", "Limit against pressure", { onClick, beside: [this.form.select("show", "Show", Object.entries(MEASURES))] });
    this.tradeOff = new Figure("trade-off", "Yield against big fish", { onClick });
    this.status = element("span", { class: "hint", role: "status" });
    const kinds = this.form.select("kind", "Try every", [["minimum", "minimum length"], ["maximum", "maximum length"]]);
    this.node = element("div", { class: "view map-view", hidden: "" }, element("div", { class: "row" }, kinds, this.status), element("div", { class: "pair" }, this.map.node, this.tradeOff.node));
  }

  stop() {
    this.#requests.next();
  }

  async start(assessment) {
    this.assessment = assessment;
    const { kind, show } = this.form.values;
    const { run } = assessment;
    const signal = this.#requests.next();
    this.node.dataset.state = "running";
    this.status.textContent = "Mapping…";
    for (let columns = 1, total = 1; columns <= total; columns++) {
      const mapped = (this.mapped = { ...assessment, kind, ...(await ask("limits/map", { scenario: run.scenario, kind, columns }, signal)) });
      total = mapped.limits.length;
      this.map.show(run, () => mapFigure(mapped, show));
      this.tradeOff.show(run, () => tradeOffFigure(mapped));
    }
    this.node.dataset.state = "done";
    this.status.textContent = "Long-run means of 4 replicates each. Click a rule to add it to the comparison, where it is tested in full.";
  }
}

function ruleOf({ kind, mmPerUnit, unit }, { limit_mm, yearly_share }) {
  const name = `${kind === "minimum" ? "From" : "Under"} ${shown(limit_mm, mmPerUnit)} ${unit}, ${Math.round(100 * yearly_share)}%`;
  return { name, kind, yearly_share, [kind === "minimum" ? "lower_mm" : "upper_mm"]: limit_mm };
}

const hover = (mapped, rule) => `<b>${ruleOf(mapped, rule).name}</b><br>${rule.yield_kg_per_ha.toPrecision(3)} kg/ha a year<br>${Number(rule.quality_per_ha.toPrecision(2))} big fish per ha`;

function mapFigure(mapped, show) {
  const { rules, limits, kind, mmPerUnit, unit } = mapped;
  const shares = [...new Set(rules.map((rule) => rule.yearly_share))];
  const cells = (of) => shares.map((share) => limits.map((limit) => of(rules.findIndex((rule) => rule.yearly_share === share && rule.limit_mm === limit))));
  const known = (of) => cells((index) => (index < 0 ? null : of(rules[index], index)));
  const best = rules.filter((rule) => rule.best);
  const ticks = (labels) => ({ tickvals: labels.map((_, i) => i), ticktext: labels, range: [-0.5, labels.length - 0.5], showgrid: false });
  return {
    data: [
      { type: "heatmap", z: known((rule) => rule[show]), customdata: known((_, index) => index), text: known((rule) => hover(mapped, rule)), hoverinfo: "text", hoverongaps: false, xgap: 2, ygap: 2, colorscale: "Viridis", colorbar: { title: { text: MEASURES[show], side: "right" }, thickness: 12, outlinewidth: 0, exponentformat: "none" } },
      { x: best.map((rule) => limits.indexOf(rule.limit_mm)), y: best.map((rule) => shares.indexOf(rule.yearly_share)), mode: "markers", hoverinfo: "skip", marker: { symbol: "star", size: 13, color: "#fff", line: { width: 1, color: "#000" } } },
    ],
    layout: {
      xaxis: { title: { text: `${kind === "minimum" ? "Minimum" : "Maximum"} length, ${unit}` }, ...ticks(limits.map((limit) => shown(limit, mmPerUnit))) },
      yaxis: { title: { text: "Fishing, % a year" }, ...ticks(shares.map((share) => Math.round(100 * share))) },
    },
  };
}

function tradeOffFigure(mapped) {
  const { rules, outcomes } = mapped;
  const placed = (list) => ({ x: list.map((rule) => rule.yield_kg_per_ha), y: list.map((rule) => rule.quality_per_ha), customdata: list.map((rule) => rules.indexOf(rule)), text: list.map((rule) => hover(mapped, rule)), hoverinfo: "text", cliponaxis: false });
  const best = rules.filter((rule) => rule.best).sort((a, b) => a.yield_kg_per_ha - b.yield_kg_per_ha);
  const compared = outcomes.map(({ rule, long_run }, index) => ({ x: [long_run.yield_kg_per_ha.median], y: [long_run.quality_per_ha.median], name: asText(rule.name), mode: "markers", hoverinfo: "name", cliponaxis: false, marker: { symbol: "diamond", size: 11, color: RULE_COLOURS[index] } }));
  return {
    data: [
      { ...placed(rules.filter((rule) => !rule.best)), name: "Other rules", mode: "markers", marker: { size: 6, color: colour("guide"), opacity: 0.6 } },
      { ...placed(best), name: "Best: none beats it on both", mode: "lines+markers", line: { width: 1, dash: "dot" }, marker: { symbol: "star", size: 12, color: colour("ink") } },
      ...compared,
    ],
    layout: { ...LEGEND, xaxis: { title: { text: MEASURES.yield_kg_per_ha }, rangemode: "tozero" }, yaxis: { title: { text: MEASURES.quality_per_ha }, rangemode: "tozero", exponentformat: "none" } },
  };
}
