// A Plotly figure in a panel, which keeps up with its size and with the theme.

import { element } from "./dom.mjs";

export const CONFIG = { displayModeBar: false, showSendToCloud: false, responsive: false, doubleClick: false, showTips: false };

export const templateOf = (run, theme = document.documentElement.dataset.mantineColorScheme) => run.figures.templates[theme ?? "light"];

export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** Plotly reads markup in its labels, so a user's words need this. */
export const asText = (words) => words.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "%&#123;");

function styled(run, { data, layout }, theme) {
  const margin = { l: 58, r: 14, t: 8, b: 38, ...layout.margin };
  return { data, layout: { showlegend: false, hovermode: "closest", dragmode: false, ...structuredClone(layout), margin, template: templateOf(run, theme) } };
}

/** A figure as the address of an image that needs nothing else, in the light theme. */
export const picture = (run, figure, width, height) => Plotly.toImage(styled(run, figure, "light"), { format: "svg", width, height });

export class Figure {
  #shown = null;
  #due = false;
  #restUntil = 0;
  #listening = false;

  /** `onClick` gets the point that was clicked. `beside` goes next to the title. */
  constructor(id, title, { onClick, beside = [], beneath = [] } = {}) {
    this.plot = element("div", { id, class: "plot", role: "img", "aria-label": title });
    this.title = element("h2", {}, title);
    this.onClick = onClick;
    const frame = element("div", { class: "plot-frame" }, this.plot);
    this.node = element("section", { class: `panel ${id}` }, element("div", { class: "heading" }, this.title, ...beside), frame, ...beneath);
    new ResizeObserver(() => this.#schedule()).observe(frame);
    new MutationObserver(() => this.#schedule()).observe(document.documentElement, { attributeFilter: ["data-mantine-color-scheme"] });
  }

  /** `describe` gives `{data, layout}`. It is called only when the figure is next drawn. */
  show(run, describe) {
    this.#shown = { run, describe };
    this.#schedule();
  }

  #schedule() {
    if (this.#due) return;
    this.#due = true;
    this.plot.dataset.state = "due";
    setTimeout(() => {
      this.#due = false;
      const { clientWidth: width, clientHeight: height } = this.plot.parentElement;
      if (!this.#shown || width === 0) return;
      const began = performance.now();
      const { data, layout } = styled(this.#shown.run, this.#shown.describe());
      Plotly.react(this.plot, data, { ...layout, width, height }, CONFIG);
      // While results stream in, drawing must leave the processor to them.
      this.#restUntil = began + Math.min(1500, 6 * (performance.now() - began));
      if (this.onClick && !this.#listening) this.plot.on("plotly_click", ({ points }) => this.onClick(points[0]));
      this.#listening = true;
      this.plot.dataset.state = "drawn";
    }, this.#restUntil - performance.now());
  }
}
