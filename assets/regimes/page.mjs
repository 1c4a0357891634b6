// The Regimes page: a sweep or the equilibria of the present scenario. Its settings live in the address's fragment.

import { button, element } from "../shell/dom.mjs";
import { ask, reporting } from "../shell/server.mjs";
import { EquilibriaView } from "./equilibria.mjs";
import { SweepView } from "./sweep.mjs";

const SETTLING_MS = 350; // a slider is left to come to rest first

export class RegimesPage {
  #timer = 0;
  #entered = false;

  constructor(main, shell) {
    this.shell = shell;
    const changed = () => this.#start();
    this.views = { sweep: new SweepView(shell, changed), equilibria: new EquilibriaView(shell, changed) };
    this.tabs = Object.entries({ sweep: "Sweep", equilibria: "Equilibria" }).map(([name, label]) =>
      button(label, () => this.#turnTo(name), { "data-view": name }),
    );
    this.recipes = element("div", { class: "row recipes", role: "group", "aria-label": "Figures from the papers" });
    main.append(element("div", { class: "row" }, element("div", { class: "tabs" }, ...this.tabs), this.recipes), ...Object.values(this.views).map((view) => view.node));
    this.ready = reporting(() => this.#fetchCatalogue());
  }

  async #fetchCatalogue() {
    const { recipes, regimes } = await ask("regimes/catalogue", {});
    this.views.sweep.regimes = regimes;
    const choose = (recipe) => {
      this.pending = recipe.settings;
      this.shell.session.showLink(recipe.link);
    };
    this.recipes.append("Redraw:", ...recipes.map((recipe) => button(recipe.label, () => choose(recipe), { title: recipe.title })));
  }

  async show(run) {
    this.run = run;
    const settings = this.pending ?? (this.#entered ? null : Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
    [this.#entered, this.pending] = [true, null];
    if (settings?.vary || !this.name) this.name = settings?.view === "equilibria" ? "equilibria" : "sweep";
    for (const [name, view] of Object.entries(this.views)) view.adopt(run, name === this.name && settings?.vary ? settings : null);
    await this.ready;
    clearTimeout(this.#timer);
    if (this.#entered) this.#timer = setTimeout(() => this.#turnTo(this.name), settings ? 0 : SETTLING_MS);
  }

  leave() {
    this.#entered = false;
    clearTimeout(this.#timer);
    for (const view of Object.values(this.views)) view.stop();
  }

  #turnTo(name) {
    if (!this.run) return;
    this.name = name;
    for (const tab of this.tabs) tab.ariaPressed = tab.dataset.view === name;
    for (const [each, view] of Object.entries(this.views)) view.node.hidden = each !== name;
    this.recipes.hidden = name !== "sweep";
    this.#start();
  }

  #start() {
    const view = this.views[this.name];
    for (const other of Object.values(this.views)) if (other !== view) other.stop();
    const settings = Object.entries(view.form.values).filter(([, value]) => value !== "" && value !== false);
    history.replaceState(null, "", `#${new URLSearchParams([["view", this.name], ...settings])}`);
    reporting(() => view.start());
  }
}
