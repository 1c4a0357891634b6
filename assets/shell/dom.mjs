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
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 2 });

export const rounded = (value) => threeDigits.format(value);

export function fishCount(value) {
  if (value >= 1000) return compact.format(value);
  return value >= 1 || value === 0 ? String(Math.round(value)) : "<1";
}

export function download(url) {
  element("a", { href: url, download: "" }).click();
}

export function saveText(text, name, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function button(label, onClick, attributes = {}) {
  const node = element("button", { type: "button", class: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

/** A term that explains itself when it is pointed at or focused. */
export function explained(term, help, tag = "span") {
  return element(tag, { class: "explained", tabindex: 0 }, term, element("span", { class: "help", role: "tooltip" }, help));
}

export function key(label, colour) {
  const node = element("span", { class: "key" }, label);
  node.style.setProperty("--colour", colour);
  return node;
}

export function table(headings, rows) {
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  const row = ([first, ...rest]) => element("tr", {}, element("th", { scope: "row" }, first), ...rest.map((cell) => element("td", {}, cell)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows.map(row)));
}
