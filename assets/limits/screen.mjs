// @ts-check
// Putting what the server has built for Size limits in its place: see app/pages/limits/routes.py.

import { built } from "../shell/components.mjs";
import { find, plotOf } from "../shell/find.mjs";
import { setInput } from "../shell/inputs.mjs";
import { enlarged } from "../shell/projector.mjs";
import { redraw } from "../shell/redraw.mjs";

export class Screen {
  /** @type {Map<string, string>} what each element or slider was last given, as JSON */
  #given = new Map();
  /** @type {Record<string, Data>} */
  #figures = {};
  /** @type {Record<string, { width: number, height: number }>} measured apart, since that lays the page out */
  #sizes = {};
  #resizes = new ResizeObserver((frames) => {
    for (const { target, contentRect: { width, height } } of frames) {
      this.#sizes[target.children[0].id] = { width, height };
    }
    this.#paint();
  });
  #themes = new MutationObserver(() => this.#paint());

  /**
   * @param {Record<string, Data>} templates Plotly's, for each theme
   * @param {(rule: string) => void} dotClicked
   */
  constructor(templates, dotClicked) {
    this.templates = templates;
    this.dotClicked = dotClicked;
    for (const frame of document.querySelectorAll("#limits > .pair .plot-frame")) this.#resizes.observe(frame);
    this.#themes.observe(document.documentElement, { attributeFilter: ["data-mantine-color-scheme"] });
  }

  close() {
    this.#resizes.disconnect();
    this.#themes.disconnect();
  }

  /** @param {Data} answer any of its parts may be missing */
  show({ parts = {}, hidden = {}, boxes = {}, menus = {}, sliders = {}, figures }) {
    for (const [id, content] of Object.entries(parts)) if (this.#isNew(id, content)) fill(find(`#${id}`), content);
    for (const [id, isHidden] of Object.entries(hidden)) find(`#${id}`).hidden = isHidden;
    for (const [name, text] of Object.entries(boxes)) setInput("limits-box", name, text);
    for (const [name, choice] of Object.entries(menus)) setInput("limits-menu", name, choice);
    for (const [id, props] of Object.entries(sliders)) if (this.#isNew(id, props)) dash_clientside.set_props(id, props);
    if (figures && this.#isNew("figures", figures)) {
      this.#figures = figures;
      this.#paint();
    }
  }

  /** @param {string} id of a slider that the user has moved, so that it is no longer where it was put */
  forget(id) {
    this.#given.delete(id);
  }

  /** @type {(id: string, content: unknown) => boolean} */
  #isNew(id, content) {
    const [before, now] = [this.#given.get(id), JSON.stringify(content)];
    this.#given.set(id, now);
    return before !== now;
  }

  #paint() {
    const template = this.templates[document.documentElement.dataset.mantineColorScheme ?? "light"];
    for (const [name, figure] of Object.entries(this.#figures)) {
      if (!this.#sizes[name]?.width || !document.getElementById(name)) continue;
      const [plot, { data, layout }] = [plotOf(name), structuredClone(figure)];
      redraw(
        plot,
        data.map((/** @type {Data} */ trace) => enlarged(trace)),
        enlarged({ ...layout, ...this.#sizes[name], template, dragmode: false }),
      );
      plot.removeAllListeners("plotly_click"); // going back in the history may leave the figure, and an earlier page's
      plot.on("plotly_click", ({ points: [dot] }) => dot.customdata && this.dotClicked(dot.customdata));
    }
  }
}

/**
 * Replace an element's content. A button in it that had the focus hands that to the one that does the same.
 * @type {(place: HTMLElement, content: Data | string) => void}
 */
function fill(place, content) {
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  const hadFocus = place !== focused && place.contains(focused);
  place.replaceChildren(...[content].flat().map(built));
  if (!hadFocus) return;
  const buttons = [...place.querySelectorAll("button")];
  const { field, value } = focused.dataset;
  (buttons.find(({ dataset }) => dataset.field === field && dataset.value === value) ?? buttons[0])?.focus();
}
