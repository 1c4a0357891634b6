// @ts-check
// The headline, which is built in Python. Handing it to Dash would cost as much as drawing a figure.

import { built } from "../shell/components.mjs";
import { find } from "../shell/find.mjs";

/** @param {Data[]} components */
export function showHeadline(components) {
  const [sentence, ...others] = /** @type {Element[]} */ (components.map(built));
  // The sentence's own element stays, so that a screen reader says what has changed in it.
  find("#sentence").replaceChildren(...sentence.childNodes);
  for (const each of others) find(`#${each.id}`).replaceChildren(...each.childNodes);
}
