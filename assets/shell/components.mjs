// @ts-check
// Dash's HTML components as elements, for the parts of a page that cannot wait for Dash to draw them.

import { element } from "./dom.mjs";

/** @type {(part: Data | string) => Node | string} */
export function built(part) {
  if (typeof part === "string") return part;
  const { children, className, style, ...attributes } = part.props;
  if (className) attributes.class = className;
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null) delete attributes[name];
  }
  if (style) attributes.style = Object.entries(style).map((pair) => pair.join(":")).join(";");
  return element(part.type.toLowerCase(), attributes, ...[children ?? []].flat().map(built));
}
