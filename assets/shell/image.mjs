// @ts-check
// Saving any figure as an image that says what it shows.

import { saveText } from "./dom.mjs";
import { asText, templateOf } from "./figure.mjs";
import { find, plotOf } from "./find.mjs";
import { showNotice } from "./notice.mjs";

const [HEIGHT, LINE, LETTER] = [480, 16, 6.6]; // pixels: of the plot, and of a line and a letter of the subtitle

/**
 * A figure is of the open lake, unless a part of the page around it names another subject, such as a survey.
 * @type {(name: string, run: Setup) => { title: string, sentence: string, stem: string }}
 */
function described(name, run) {
  const panel = find(`.panel.${name}`);
  const heading = panel.querySelector("h2")?.textContent ?? "";
  const { subject, says } = /** @type {HTMLElement | null} */ (panel.closest("[data-subject]"))?.dataset ?? {};
  const headline = panel.closest(".view, #results")?.querySelector("#sentence, #limits-headline, .headline-sentence");
  const letters = `${subject} ${heading}`.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return {
    title: `${heading}: ${subject ?? run.preset.inWords}`,
    sentence: says ?? (panel.querySelector(".caption p")?.textContent || headline?.textContent || ""),
    stem: subject ? letters.join("-").slice(0, 120) : `${run.preset.name}-${name}`,
  };
}

/** @type {(words: string, letters: number) => string[]} */
const wrapped = (words, letters) =>
  words.match(new RegExp(`\\S(.{0,${letters}}(?=\\s|$)|\\S*)`, "g"))?.map(asText) ?? [];

/**
 * As it is on the page, but light, and with the words and the key that the page gives it.
 * @type {(name: string, format: string, run: Setup) => Promise<void>}
 */
export async function saveImage(name, format, run) {
  const { data, layout } = plotOf(name);
  if (!data?.length) return showNotice("That figure has not been drawn yet.");
  const { title, sentence, stem } = described(name, run);
  const width = plotOf(name).clientWidth > 500 ? 1100 : 700;
  const letters = Math.floor((width - 30) / LETTER);
  const lines = [
    ...wrapped(title, Math.floor(0.85 * letters)).map((line) => `<b>${line}</b>`),
    ...wrapped(`${sentence} (perchlab ${run.version})`, letters),
  ];
  const top = LINE * lines.length + 66; // with room for two rows of the legend
  const height = HEIGHT + top - 70;
  const figure = {
    data,
    layout: {
      ...layout,
      title: { text: lines.join("<br>"), font: { size: 12 }, x: 0.01, y: 1 - 22 / height, yanchor: "top" },
      margin: { ...layout.margin, l: 70, r: 24, t: top, b: 50, autoexpand: true },
      xaxis: { ...layout.xaxis, title: { text: layout.xaxis?.title?.text, standoff: 8 } },
      showlegend: data.some((trace) => trace.name),
      shapes: layout.shapes?.map((/** @type {Data} */ shape) =>
        shape.name === "summarised" ? { ...shape, name: "Span of the summary", showlegend: true } : shape
      ),
      template: templateOf(run, "light"),
    },
  };
  const size = { width, height, scale: format === "png" ? 2 : 1 };
  const [, image] = (await Plotly.toImage(figure, { format, ...size })).split(/,(.*)/s);
  const content = format === "png"
    ? Uint8Array.from(atob(image), (letter) => letter.charCodeAt(0))
    : decodeURIComponent(image);
  saveText(content, `${stem}.${format}`, format === "png" ? "image/png" : "image/svg+xml");
}
