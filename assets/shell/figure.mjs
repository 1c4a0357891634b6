// @ts-check
// What Explore's figures share.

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
