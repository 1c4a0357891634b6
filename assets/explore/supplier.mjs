// @ts-check
// Asking the server for what a run did not come with: another figure, finer data, or a headline that knows of the pin.

import { ask, Latest, reporting } from "../shell/server.mjs";
import { figureIn } from "./time-panel.mjs";

/** @import { Explorer } from "./explorer.mjs" */
/** @import { Run } from "./run.mjs" */

export class Supplier {
  #details = new Latest();
  #traces = new Latest();
  #headlines = new Latest();

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.explorer = explorer;
  }

  abandon() {
    this.#details.next();
  }

  /** Whether a figure in view has yet to come. It is asked for once its run is finished. */
  awaitsTraces() {
    const { runs, views, wanted } = this.explorer;
    const run = runs.find((each) =>
      each?.summary && ["series", "growth"].some((panel) => !each.traces(figureIn(each, panel, views[panel]), null))
    );
    if (!run) return false;
    reporting(async () => {
      Object.assign(run.otherTraces, await ask("explore/traces", { link: run.link, ...wanted }, this.#traces.next()));
      this.explorer.redraw();
    });
    return true;
  }

  /** @param {Run} run */
  fetchHeadline(run) {
    const { link, failed, chunks } = run;
    const question = { link, failed, end: run.view(null).end, ...this.explorer.wanted };
    reporting(async () => {
      const headline = await ask("explore/headline", question, this.#headlines.next());
      if (run.chunks === chunks) run.headline = headline;
      this.explorer.redraw();
    });
  }

  /** A zoomed view gets finer data, with some to spare on each side. */
  async fetchDetail() {
    const [signal, { range, runs, wanted }] = [this.#details.next(), this.explorer];
    if (!range) return;
    const [from, to] = range;
    for (const run of new Set(runs)) {
      if (!run?.summary || from >= run.scenario.duration) continue;
      const [start, end] = [Math.max(0, from - (to - from) / 4), Math.min(run.scenario.duration, to + (to - from) / 4)];
      const { detail } = run;
      const isThere = detail?.start === Math.floor(start) && detail.end === Math.ceil(end);
      if (isThere && wanted.figures.every((name) => detail.traces[name])) continue;
      try {
        run.addDetail(await ask("explore/detail", { scenario: run.scenario, start, end, ...wanted }, signal));
      } catch {
        return; // the coarser view is still right
      }
      this.explorer.redraw();
    }
  }
}
