// @ts-check
// The address bar: the page is in its path, the scenario in its query, and the page's settings in its fragment.

const tabs = () => /** @type {HTMLAnchorElement[]} */ ([...document.querySelectorAll(".pages a")]);
const pathOf = (page = "") => (page === "explore" ? "./" : page);
const viewOf = (fragment = "") => new URLSearchParams(fragment).get("view") ?? "";

/** @type {Map<string, { model: string, fragment: string }>} the last settings of each page, and of each of its views */
const kept = new Map();

export const currentPage = () =>
  tabs().map((tab) => tab.dataset.page).find((page) => location.pathname.endsWith(`/${page}`)) ?? "explore";

/** @param {string} link */
export function showTabs(link) {
  const current = currentPage();
  for (const tab of tabs()) {
    tab.href = `${pathOf(tab.dataset.page)}?${link}`;
    tab.ariaCurrent = tab.dataset.page === current ? "page" : null;
  }
}

/**
 * Add a step to the history. A page or a view that is named with no more gets the settings that it last had.
 * @type {(place: Data, present: Setup) => void}
 */
export function go({ page, link = "", fragment = "" }, present) {
  const last = (link && link !== present.link) || fragment.includes("&")
    ? undefined
    : kept.get(`${page}/${viewOf(fragment)}`);
  const settings = last?.model === present.scenario.model ? last.fragment : fragment;
  history.pushState(null, "", `${pathOf(page)}?${link || present.link}${settings && `#${settings}`}`);
}

/** @type {(fragment: string, model: string) => void} */
export function keepSettings(fragment, model) {
  for (const view of ["", viewOf(fragment)]) kept.set(`${currentPage()}/${view}`, { model, fragment });
  if (location.hash !== `#${fragment}`) history.replaceState(null, "", `#${fragment}`);
}

/** One model's settings mean nothing to another. */
export function keepOnlyTheView() {
  const view = viewOf(location.hash.slice(1));
  history.replaceState(null, "", location.search + (view && `#${new URLSearchParams({ view })}`));
}

/** @param {string} link for an address that names no lake */
export function fallBackOn(link) {
  if (link) history.replaceState(null, "", `?${link}${location.hash}`);
}
