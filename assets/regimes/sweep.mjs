// A sweep: its form, and pulling its points from the server until they are all in or the user stops it.

import { button, element, key, saveText } from "../shell/dom.mjs";
import { Figure } from "../shell/figure.mjs";
import { Form } from "../shell/form.mjs";
import { showNotice } from "../shell/notice.mjs";
import { Latest, ask, reporting } from "../shell/server.mjs";
import { axisFields, parameterOptions, usualRange } from "./axes.mjs";
import { measuresFor, sentenceOf, sweepFigure } from "./sweep-figure.mjs";

const BATCH_MS = 700;
const APPROACHES = [["afresh", "afresh"], ["both-ways", "from its neighbour, both ways"]];
const APPROACH_HELP = "Where going up and going down give different lakes, two states coexist: that is hysteresis.";

export class SweepView {
  #requests = new Latest();
  #running = false;

  constructor(shell, changed) {
    this.shell = shell;
    const form = (this.form = new Form((name) => {
      if (name.startsWith("vary")) form.values = usualRange(this.run, form.values[name], name.slice(4));
      this.#offer();
      changed();
    }));
    this.unit = element("span");
    this.second = [...axisFields(form, "and", "2"), form.text("points2", "points", { spoken: "Second parameter's points" })];
    this.toggle = button("Stop", () => (this.#running ? this.stop() : changed()));
    this.progress = element("progress", { "aria-label": "Points done", value: 0 });
    this.sentence = element("p", { class: "headline-sentence", role: "status" });
    this.keys = element("div", { class: "keys" });
    this.figure = new Figure("sweep", "Sweep", {
      onClick: (point) => reporting(() => this.#open(point.customdata)),
      beside: [element("span", { class: "hint" }, "Click a point to open that lake"), form.select("show", "Show"), button("Download CSV", () => reporting(() => this.#download()))],
      beneath: [this.keys],
    });
    this.node = element(
      "div",
      { class: "view sweep-view" },
      element("div", { class: "row" }, ...axisFields(form, "Vary"), form.text("points", "points"), form.text("duration", "each for", { spoken: "Length of each run", after: this.unit })),
      element("div", { class: "row" }, ...this.second, form.select("approach", "start each", APPROACHES, { help: APPROACH_HELP })),
      element("div", { class: "row" }, this.toggle, this.progress, this.sentence),
      this.figure.node,
    );
  }

  /** Take up a scenario. The form stays as it is, unless there are `settings` or the model is another. */
  adopt(run, settings) {
    const { form } = this;
    const isNewModel = run.scenario.model !== this.run?.scenario.model;
    this.run = run;
    if (!isNewModel && !settings) return;
    this.unit.textContent = `${run.timeUnit}s`;
    form.setOptions("vary", parameterOptions(run));
    form.setOptions("vary2", [["", "nothing else"], ...parameterOptions(run)]);
    const usual = { points: 41, points2: 9, approach: "afresh", duration: run.model.sweepDuration, ...usualRange(run, "", "2") };
    form.values = { ...usual, ...usualRange(run, run.model.sweepParameter), ...(settings && { log: false }), ...settings };
    this.#offer();
    if (settings?.show) form.values = { show: settings.show };
  }

  #offer() {
    const { vary2, points2 } = this.form.values;
    for (const field of this.second.slice(1)) field.hidden = !vary2;
    this.form.setOptions("show", measuresFor(this.run, vary2 ? Number(points2) : 1));
  }

  stop() {
    this.#requests.next();
    this.#running = false;
    this.#showProgress();
  }

  /** Go on with the sweep that the form describes. Points that have come already are kept. */
  async start() {
    const { show, ...settings } = this.form.values;
    const question = { scenario: this.run.scenario, settings };
    const isSame = JSON.stringify(question) === JSON.stringify(this.sweep?.question);
    const sweep = isSame ? this.sweep : { question, run: this.run, settings, points: [], total: Infinity };
    const signal = this.#requests.next();
    this.#running = true;
    this.node.classList.toggle("outdated", !isSame);
    this.#showProgress();
    if (isSame) this.#draw();
    else showNotice("");
    try {
      for (let count = 4; sweep.points.length < sweep.total; ) {
        const began = performance.now();
        const { points, ...grid } = await ask("regimes/points", { ...question, first: sweep.points.length, count }, signal);
        count = Math.max(2, 2 * Math.round(Math.min(2 * points.length, (points.length * BATCH_MS) / (performance.now() - began) / 2)));
        sweep.points.push(...points);
        this.sweep = Object.assign(sweep, grid);
        this.node.classList.remove("outdated");
        this.#draw();
      }
    } finally {
      if (!signal.aborted) this.stop();
    }
  }

  #showProgress() {
    const { points, total } = this.sweep ?? { points: [], total: 1 };
    const isDone = points.length === total && !this.#running;
    this.node.dataset.state = this.#running ? "running" : isDone ? "done" : "stopped";
    this.toggle.textContent = this.#running ? "Stop" : "Go on";
    this.toggle.hidden = this.progress.hidden = isDone;
    Object.assign(this.progress, { max: total, value: points.length });
    if (this.sweep) this.sentence.textContent = isDone ? sentenceOf(this.sweep, this.regimes) : `${points.length} of ${total} runs are done.`;
  }

  #draw() {
    const { sweep, regimes } = this;
    const { show } = this.form.values;
    this.figure.show(sweep.run, () => sweepFigure(sweep, show, regimes));
    const met = new Set(sweep.points.map((point) => point.summary?.regime));
    const coloured = Object.entries(regimes).filter(([name]) => met.has(name) && (sweep.secondValues.length === 1 || show === "regime"));
    const marks = sweep.points.some((point) => !point.summary || point.summary.dynamics === "unsettled") ? ["× not settled: try longer runs"] : [];
    this.keys.replaceChildren(...coloured.map(([, { title, colour }]) => key(title, colour)), ...marks);
    this.#showProgress();
  }

  async #open(step) {
    if (step === undefined) return;
    this.shell.go("explore", (await ask("regimes/lake", { ...this.sweep.question, step })).scenario);
  }

  async #download() {
    if (!this.sweep) return;
    const { csv } = await ask("regimes/sweep-table", { ...this.sweep.question, count: this.sweep.points.length });
    saveText(csv, `${this.sweep.run.scenario.preset}-sweep.csv`, "text/csv");
  }
}
