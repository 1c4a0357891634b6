// @ts-check
// Redrawing a figure in which only the points have changed. `Plotly.react` works out every default, tick and legend
// again, which is most of its time. This calls only its calculation and drawing of traces, through its internals.

import { CONFIG } from "./figure.mjs";

/** @type {WeakMap<Plot, string>} */
const drawnWith = new WeakMap();

/** @type {(plot: Plot, data: Data[], layout: Data) => void} */
export function redraw(plot, data, layout) {
  const allButPoints = JSON.stringify([layout, data.map((trace) => ({ ...trace, x: trace.x?.length > 0, y: null }))]);
  if (drawnWith.get(plot) === allButPoints && movePoints(plot, data)) return;
  drawnWith.set(plot, allButPoints);
  Plotly.react(plot, data, layout, CONFIG);
}

/** @param {Plot} plot that the user has changed, as by zooming */
export const forget = (plot) => drawnWith.delete(plot);

/** @type {(plot: Data, data: Data[]) => boolean} whether it could be done */
function movePoints(plot, data) {
  try {
    const { _fullData: traces, _fullLayout: layout } = plot;
    traces.forEach((/** @type {Data} */ trace, /** @type {number} */ index) => {
      const { x, y } = data[index];
      Object.assign(plot.data[index], { x, y });
      if (trace.visible !== true) return;
      Object.assign(trace, { x, y, _length: x.length });
      const points = trace._module.calc(plot, trace);
      Object.assign(points[0], { trace, t: points[0].t ?? {} });
      plot.calcdata[index] = points;
    });
    for (const module of layout._visibleModules) {
      for (const name of layout._subplots.cartesian) module.crossTraceCalc?.(plot, layout._plots[name], name);
    }
    layout._basePlotModules[0].plot(plot);
    // Lines and markers are styled as they are drawn.
    for (const module of layout._visibleModules) if (module.name !== "scatter") module.style(plot);
    return true;
  } catch {
    return false; // another version of Plotly
  }
}
