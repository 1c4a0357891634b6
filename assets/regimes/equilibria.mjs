// The equilibria: their curve, the states at one value side by side, and where two states coexist.

import { spell } from "../shell/controls.mjs";
import { button, element, explained, key, rounded, saveText, table } from "../shell/dom.mjs";
import { Figure } from "../shell/figure.mjs";
import { Form } from "../shell/form.mjs";
import { Latest, ask, decode, reporting } from "../shell/server.mjs";
import { axisFields, parameterOptions, usualRange } from "./axes.mjs";
import { PROFILES, SHOWN, curveFigure, foldFigure, profileFigure, stateColour } from "./equilibria-figures.mjs";

const HEADINGS = [
  ["Lake"],
  ["Stability", "A stable lake returns after a very small disturbance. A larger one may still tip it."],
  ["Longest, mm"],
  ["Biomass, kg"],
  ["Zooplankton, mg/L"],
  ["Cost", "The chance that a newborn would be eaten by a cannibal, if nothing else killed it."],
  ["Benefit", "The offspring that adults make from the victims that they eat, for each newborn."],
  ["Net benefit", "Benefit less cost. It leaves out the gain from growing faster."],
  ["Eaten by juveniles", "The share of the victims' mass that goes to fish too young to spawn."],
  ["Run"],
];
const short = (value) => spell(Number(value.toPrecision(4)));

export class EquilibriaView {
  #requests = new Latest();
  #stateRequests = new Latest();
  states = [];

  constructor(shell, changed) {
    this.shell = shell;
    const form = (this.form = new Form((name) => {
      if (name === "vary") form.values = { ...usualRange(this.run, form.values.vary), at: "" };
      changed();
    }));
    const look = (value) => {
      form.values = { at: short(value) };
      changed();
    };
    const move = ({ x, y }) => shell.session.edit(({ parameters }) => Object.assign(parameters, { voracity: Number(x.toFixed(3)), window_min: Number(y.toFixed(4)) }));
    this.sentence = element("p", { class: "headline-sentence", role: "status" });
    this.curveFigure = new Figure("curve", "Equilibria", {
      onClick: ({ x }) => look(x),
      beside: [form.select("show", "Show", Object.entries(SHOWN).map(([name, { label }]) => [name, label])), button("CSV", () => this.curve && saveText(this.curve.csv, "equilibria.csv", "text/csv"))],
    });
    this.foldFigure = new Figure("folds", "Where two states coexist", { onClick: move, beside: [element("span", { class: "hint" }, "Click to move there")] });
    this.profiles = Object.entries(PROFILES).map(([name, { title }]) => [name, new Figure(name, title)]);
    this.table = element("div", { class: "panel states" });
    this.offer = element(
      "p",
      { class: "row offer" },
      "Equilibria need a model with births all the time: where fish spawn once a year, the lake is never at rest.",
      button("Open Hansel and Gretel", () => shell.session.show({ preset: "hansel-and-gretel" })),
    );
    this.content = element(
      "div",
      { class: "view" },
      element("div", { class: "row" }, ...axisFields(form, "Vary"), form.text("at", "look at", { help: "The value whose lakes are shown below. Clicking the curve sets it. If it is empty, the slider's value is used." })),
      this.sentence,
      element("div", { class: "pair" }, this.curveFigure.node, this.foldFigure.node),
      this.table,
      element("div", { class: "profiles" }, ...this.profiles.map(([, figure]) => figure.node)),
    );
    this.node = element("div", { class: "view equilibria-view", hidden: "" }, this.offer, this.content);
  }

  adopt(run, settings) {
    const isNewModel = run.scenario.model !== this.run?.scenario.model;
    this.run = run;
    this.offer.hidden = run.model.hasEquilibria;
    this.content.hidden = !run.model.hasEquilibria;
    if (!isNewModel && !settings) return;
    this.form.setOptions("vary", parameterOptions(run));
    this.form.values = { ...usualRange(run, run.model.sweepParameter), at: "", ...settings };
  }

  stop() {
    this.#requests.next();
    this.#stateRequests.next();
    this.asked = null;
  }

  async start() {
    const { run } = this;
    if (!run.model.hasEquilibria) return;
    const { show, at, ...settings } = this.form.values;
    const question = { scenario: run.scenario, settings };
    this.value = at || run.scenario.parameters[settings.vary];
    if (JSON.stringify(question) === this.asked) return this.#fetchStates(question);

    this.asked = JSON.stringify(question);
    const signal = this.#requests.next();
    const stage = (state, sentence) => {
      this.node.dataset.state = state;
      this.sentence.textContent = sentence;
    };
    this.node.classList.add("outdated");
    stage("tracing", "Tracing the curve…");
    try {
      this.curve = { ...(await ask("regimes/curve", question, signal)), run, settings };
      this.node.classList.remove("outdated");
      reporting(() => this.#fetchStates(question));
      stage("judging", "Testing its stability…");
      Object.assign(this.curve, await ask("regimes/curve", { ...question, stability: true }, signal));
      this.#draw();
      stage("mapping", this.#describe());
      const { curves } = await ask("regimes/folds", question, signal);
      this.foldFigure.show(run, () => foldFigure(run, curves));
      stage("done", this.#describe());
    } catch (error) {
      if (!signal.aborted) stage("stopped", "The curve could not be traced.");
      throw error;
    }
  }

  async #fetchStates(question) {
    this.#draw();
    const canBeAsked = this.value !== "none";
    const signal = this.#stateRequests.next();
    this.states = canBeAsked ? decode((await ask("regimes/states", { ...question, value: this.value }, signal)).states) : [];
    this.#draw();
    this.#tabulate();
    for (const [name, figure] of this.profiles) figure.show(this.run, () => profileFigure(name, this.states));
  }

  #draw() {
    const { curve } = this;
    if (curve) this.curveFigure.show(curve.run, () => curveFigure(curve, this.form.values.show, Number(this.value), this.states));
  }

  #describe() {
    const { points, folds, extinctions, failures, run, settings } = this.curve;
    const name = run.parameters[settings.vary].label.toLowerCase();
    const at = (list) => list.map(({ value }) => value).sort((a, b) => a - b).map(short).join(" and ");
    const sentences = [
      folds.length ? `The curve folds back at ${name} ${at(folds)}: past a fold, a lake must jump to another state.` : points.length && "The curve has no fold in this range.",
      extinctions.length && `The fish die out at ${name} ${at(extinctions)}.`,
      ...failures,
    ];
    return sentences.filter(Boolean).join(" ");
  }

  #tabulate() {
    const rows = this.states.map((state, index) => [
      key(index === 1 && this.states.length === 3 ? "Between" : state.piscivorous ? "Piscivorous" : "Stunted", stateColour(index, this.states)),
      state.stable ? "stable" : "unstable",
      state.max_length_mm.toFixed(1),
      rounded(state.biomass_kg),
      rounded(1000 * state.resource_g_per_l),
      ...[state.cost, state.benefit, state.net_benefit].map((value) => value.toFixed(3)),
      `${Math.round(100 * state.eaten_by_juveniles)}%`,
      button("Start in Explore", () => this.shell.go("explore", state.scenario)),
    ]);
    const headings = HEADINGS.map(([term, help]) => (help ? explained(term, help) : term));
    this.table.replaceChildren(rows.length ? table(headings, rows) : element("p", {}, `The curve does not pass through ${this.value}; click it to choose another value.`));
  }
}
