// @ts-check
// What Explore's figures share, and saving any figure as an image.

import { saveText } from "./dom.mjs";
import { find, plotOf } from "./find.mjs";
import { showNotice } from "./notice.mjs";

export const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  responsive: false,
  doubleClick: false,
  showTips: false,
};

/** @type {(run: Setup, theme?: string) => Data} */
export const templateOf = (run, theme = document.documentElement.dataset.mantineColorScheme) =>
  run.figures.templates[theme ?? "light"];

/** @param {string} name */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** @param {string} words a user's, in which Plotly must see no markup */
export const asText = (words) =>
  words.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "%&#123;");

/**
 * As it is on the page, but light, and with the title and the key that the page gives it.
 * @type {(name: string, format: string, run: Setup) => Promise<void>}
 */
export async function saveImage(name, format, run) {
  const { data, layout } = plotOf(name);
  if (!data?.length) return showNotice("That figure has not been drawn yet.");
  const isOfSurvey = Boolean(find(`#${name}`).closest("#survey"));
  const title = {
    text: asText(find(`.panel.${name} h2`).innerText + (isOfSurvey ? "" : `: ${run.preset.title}`)),
    x: 0.01,
    y: 0.97,
    yanchor: "top",
  };
  const margin = { ...layout.margin, l: 70, r: 24, t: 70, b: 50, autoexpand: true };
  const figure = {
    data,
    layout: {
      ...layout,
      title,
      margin,
      xaxis: { ...layout.xaxis, title: { text: layout.xaxis?.title?.text, standoff: 8 } },
      showlegend: data.some((trace) => trace.name),
      template: templateOf(run, "light"),
    },
  };
  const size = { width: plotOf(name).clientWidth > 500 ? 1100 : 700, height: 480, scale: format === "png" ? 2 : 1 };
  const [, image] = (await Plotly.toImage(figure, { format, ...size })).split(/,(.*)/s);
  const content = format === "png"
    ? Uint8Array.from(atob(image), (letter) => letter.charCodeAt(0))
    : decodeURIComponent(image);
  saveText(
    content,
    `${isOfSurvey ? "" : `${run.preset.name}-`}${name}.${format}`,
    format === "png" ? "image/png" : "image/svg+xml",
  );
}
