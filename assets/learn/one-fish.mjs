// What one fish can do at each length, live with the sliders.

import { button, element } from "../shell/dom.mjs";
import { Figure } from "../shell/figure.mjs";
import { Latest, ask, decode } from "../shell/server.mjs";

export class OneFish {
  #requests = new Latest();
  #figures = {};

  constructor(main, { session }) {
    this.grid = element("div", { class: "one-fish" });
    this.offer = element("p", { class: "row offer", hidden: "" }, "In the year-by-year model fish do not search for food.", button("Open a lake where they do", () => session.show({ preset: "dwarfs-and-giants" })));
    const sentence = "One fish: what it can do at each length. Move the sliders, and those under Feeding and Energy too.";
    main.append(element("p", { class: "headline-sentence" }, sentence), this.offer, this.grid);
  }

  async show(run) {
    const { figures } = await ask("learn/one-fish", { scenario: run.scenario }, this.#requests.next());
    this.grid.hidden = figures.length === 0;
    this.offer.hidden = figures.length > 0;
    for (const { name, title, caption, ...figure } of decode(figures)) {
      if (!this.#figures[name]) {
        this.#figures[name] = new Figure(`fish-${name}`, title, { beneath: [element("p", { class: "caption" }, caption)] });
        this.grid.append(this.#figures[name].node);
      }
      this.#figures[name].show(run, () => figure);
    }
  }
}
