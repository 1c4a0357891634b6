// Building elements, and writing numbers. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, attributes = {}, ...children) {
  const [prefix, name] = tag.split(":");
  const node = name ? document.createElementNS("http://www.w3.org/2000/svg", name) : document.createElement(prefix);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children.filter((child) => child !== null));
  return node;
}

const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

export const rounded = (value) => threeDigits.format(value);

export function download(url) {
  element("a", { href: url, download: "" }).click();
}

export function saveText(text, name, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
