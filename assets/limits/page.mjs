// The Size limits page: a comparison of rules, a map of many more, and the user's own survey.

import { button, byId, element, saveText } from "../shell/dom.mjs";
import { Latest, ask, pause, reporting } from "../shell/server.mjs";
import { ComparisonView, findingsList } from "./comparison.mjs";
import { Inputs } from "./inputs.mjs";
import { report } from "./report.mjs";
import { MapView } from "./rule-map.mjs";
import { SurveyView } from "./survey.mjs";

const FIRST_REPLICATES = 6;
const BATCH_MS = 1200;

export class LimitsPage {
  #requests = new Latest();
  #view = "comparison";
  #entered = false;
  assessment = null;

  constructor(main, { session }) {
    Object.assign(this, { main, session });
    this.ready = reporting(async () => this.#build(await ask("limits/catalogue", {})));
  }

  #build(catalogue) {
    this.catalogue = catalogue;
    const edit = (change) => this.session.edit((scenario) => change(scenario.comparison ??= structuredClone(this.run.scenario.comparison)));
    this.inputs = new Inputs(catalogue, edit);
    byId("limits-inputs").append(this.inputs.node);
    this.views = { comparison: new ComparisonView(), map: new MapView((rule) => this.inputs.add(rule)), survey: new SurveyView(catalogue) };
    const labels = { comparison: "Comparison", map: "Map of rules", survey: "Your survey" };
    this.tabs = Object.entries(labels).map(([name, label]) => button(label, () => this.#turnTo(name), { "data-view": name }));
    this.progress = element("progress", { "aria-label": "Replicates done", value: 0 });
    this.status = element("span", { class: "hint", role: "status" });
    this.findings = element("section", { class: "panel findings", "aria-label": "Findings" });
    this.saves = [
      button("Download CSV", () => saveText(`\ufeff${this.assessment.csv}`, "size-limits.csv", "text/csv")),
      button("Download report", async () => saveText(await report(this), "size-limits-report.html", "text/html")),
    ];
    const top = element("div", { class: "row" }, element("div", { class: "tabs" }, ...this.tabs), this.progress, this.status, ...this.saves);
    this.main.append(top, this.findings, ...Object.values(this.views).map((view) => view.node));
  }

  async show(run) {
    this.#entered = true;
    await this.ready;
    if (!this.#entered || !this.catalogue) return;
    if (!run.scenario.comparison) {
      // Another lake keeps the rules; a first visit gets the usual ones.
      const comparison = this.run?.scenario.comparison ?? { ...this.catalogue.usual, area_ha: run.scenario.parameters.lake_volume / 1e7 / this.catalogue.usual.depth_m };
      this.session.show({ ...run.scenario, comparison }, "address");
      return;
    }
    this.run = run;
    this.inputs.show(run);
    if (this.assessment?.run.link === run.link && this.main.dataset.state === "done") return;
    this.#turnTo(this.#view);
    reporting(() => this.#compare(run));
  }

  leave() {
    this.#entered = false;
    this.#requests.next();
    this.views?.map.stop();
  }

  #turnTo(name) {
    this.#view = name;
    for (const tab of this.tabs) tab.ariaPressed = tab.dataset.view === name;
    for (const [each, view] of Object.entries(this.views)) view.node.hidden = each !== name;
    this.findings.hidden = name !== "comparison";
    this.status.style.visibility = name === "comparison" ? "" : "hidden";
    if (name === "map" && this.assessment?.run === this.run) reporting(() => this.views.map.start(this.assessment));
    else this.views.map.stop();
  }

  async #compare(run) {
    const signal = this.#requests.next();
    const total = run.scenario.comparison.replicates;
    this.main.classList.add("outdated");
    this.#showProgress(0, total);
    await pause(250); // for the next change of several
    for (let done = 0, batch = FIRST_REPLICATES; done < total; ) {
      const began = performance.now();
      const answer = await ask("limits/compare", { scenario: run.scenario, replicates: Math.min(total, done + batch) }, signal);
      batch = Math.max(4, Math.min(3 * batch, Math.round((batch * BATCH_MS) / (performance.now() - began))));
      done = answer.replicates;
      const { unit } = run.scenario.comparison;
      this.assessment = { ...answer, run, unit, mmPerUnit: this.catalogue.mmPerUnit[unit] };
      this.main.classList.remove("outdated");
      this.findings.replaceChildren(findingsList(this.assessment));
      this.views.comparison.show(this.assessment);
      this.views.survey.show(this.assessment);
      this.#showProgress(done, total);
    }
    this.#turnTo(this.#view);
  }

  #showProgress(done, total) {
    this.main.dataset.state = done < total ? "running" : "done";
    Object.assign(this.progress, { value: done, max: total, hidden: done === total });
    this.status.textContent = done < total ? `${done} of ${total} replicates so far` : `Medians of ${total} replicates. Bands hold 8 in 10 of them; ≈ is no clear change.`;
    for (const save of this.saves) save.disabled = done < total;
  }
}
