// The one place where the page says that something is wrong.

import { byId } from "./dom.mjs";

/** An empty sentence clears it. With `onlyOver`, it replaces nothing but one of those. */
export function showNotice(sentence, onlyOver) {
  if (onlyOver && !onlyOver.includes(byId("error-text").textContent)) return;
  byId("error-text").textContent = sentence;
  byId("error").classList.toggle("shown", Boolean(sentence));
}
