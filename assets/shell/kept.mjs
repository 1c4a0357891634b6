// @ts-check
// What the tab keeps over a reload, in its session storage. Dash's stores keep the rest.

const MOST_LAKES = 6;

/** @type {<T>(use: () => T) => T | null} The storage may be full, or be denied to a page in another site's frame. */
function ifAllowed(use) {
  try {
    return use();
  } catch (error) {
    if (error instanceof DOMException) return null;
    throw error;
  }
}

/** @param {string} name */
export const recall = (name) => ifAllowed(() => sessionStorage.getItem(`perchlab-${name}`));

/** @type {(name: string, text: string | null) => void} what there is no room for is forgotten */
export function keep(name, text) {
  ifAllowed(() => {
    sessionStorage.removeItem(`perchlab-${name}`);
    if (text !== null) sessionStorage.setItem(`perchlab-${name}`, text);
  });
}

/** @returns {{ name: string, link: string }[]} the fitted lakes that have been open in this tab, the latest first */
export const keptLakes = () => JSON.parse(recall("lakes") ?? "[]");

/** @param {Setup} setup whose lake is kept with its rules, if it is a fitted one */
export function keepLake({ preset, link }) {
  if (preset.choice !== "fitted") return;
  const others = keptLakes().filter(({ name }) => name !== preset.title);
  keep("lakes", JSON.stringify([{ name: preset.title, link }, ...others].slice(0, MOST_LAKES)));
}
