// @ts-check
// Between the address bar, the sliders and Dash: see app/pages/shell.py for the other side.

import { Explorer } from "../explore/explorer.mjs";
import { savePicture } from "../explore/lake-panel.mjs";
import { Supplier } from "../explore/supplier.mjs";
import { followRuleSliders } from "../limits/dragging.mjs";
import { Limits } from "../limits/limits.mjs";
import * as address from "./address.mjs";
import { fillGroup, inOrder, showScenario, usualValue, valueOfPosition, valueOfText } from "./controls.mjs";
import { download } from "./dom.mjs";
import { find } from "./find.mjs";
import { forgetHandIns, pickHandIns } from "./hand-ins.mjs";
import { saveImage } from "./image.mjs";
import { resetInputs, userChanges } from "./inputs.mjs";
import { keep, keepLake, keptLakes, recall } from "./kept.mjs";
import { showNotice } from "./notice.mjs";
import "./panels.mjs";
import { restoreProjector, setProjector } from "./projector.mjs";
import { abandonCallbacks, ask, pause, reporting, resume } from "./server.mjs";
import { Session } from "./session.mjs";
import { forgetLostFile, hold, isScenario, pickFile } from "./upload.mjs";

export { enlarged } from "./projector.mjs";

/** @import { Run } from "../explore/run.mjs" */

const ENOUGH_TO_REFUSE = 1_500_000; // bytes; the server's limit for a file is lower
const SOME_HARVEST = 0.035; // per day; choosing a class with no harvest would do nothing

/** @type {Explorer} */
let explorer;
/** @type {string | null} the link that the page fell back on, for as long as the user has chosen no lake */
let coldLink = null;
/** @type {Data | null} what Dash has put in the frame; null from when another page is asked for */
let shown = null;
let modelAsked = ""; // empty until the page in the address has been asked for
/** @type {Element | null} */
let focused = null; // when the page was left
let settling = 0;
let isPinnedByPage = false; // and so let go on leaving it
/** @type {Limits | null} while that page is shown */
let limits = null;

const session = new Session({
  wanted: () => explorer.wanted,
  waiting() {
    showNotice("");
    explorer.wait();
  },
  started(run) {
    coldLink = coldLink === "" || coldLink === run.link ? run.link : null;
    address.showTabs(run.link);
    keepLake(run);
    if (run.model.key !== modelAsked && !shown?.ignoresLake) askForPage(run);
    else showLake(run);
    if (session.needsRun) explorer.show(run);
  },
  grew: (run) => explorer.grew(run),
  passed: (run) => explorer.passBy(run),
  refused: showNotice,
});

function followAddress() {
  const page = (find("#frame").dataset.page = address.currentPage());
  focused = document.activeElement;
  forgetPage();
  explorer.set({
    pointer: null,
    only: null,
    ...(explorer.only && { range: null }),
    ...(isPinnedByPage && { pinned: null }),
  });
  [isPinnedByPage, session.addsToHistory] = [false, true];
  if (page === "explore" && !explorer.pinned) restorePin();
  session.needsRun = page === "explore";
  if (!location.search) {
    coldLink = "";
    address.fallBackOn(find(`.pages [data-page="${page}"]`).dataset.cold ?? "");
  }
  session.showAddress();
}

/** @param {Run | null} run which the tab keeps over a reload */
function pin(run) {
  keep("pin", run?.link ?? null);
  isPinnedByPage = false;
  explorer.set({ pinned: run });
  explorer.switchTo({ keyFigures: Boolean(run) });
}

async function restorePin() {
  const link = recall("pin");
  const pinned = link && await reporting(() => session.whole(link));
  if (pinned && link === recall("pin") && address.currentPage() === "explore") pin(pinned);
}

function forgetPage() {
  [shown, modelAsked] = [null, ""];
  limits?.close();
  limits = null;
  find("#frame").dataset.state = "turning";
  clearTimeout(settling);
  abandonCallbacks();
}

/** @param {Run} run */
function askForPage(run) {
  if (modelAsked) address.keepOnlyTheView();
  forgetPage();
  modelAsked = run.model.key;
  const page = address.currentPage();
  const arrival = { page, link: run.link, fragment: location.hash.slice(1), lakes: page === "lake" ? keptLakes() : [] };
  dash_clientside.set_props("arrival", { data: arrival });
}

/** @param {Run} run */
function showLake(run) {
  if (!shown) return;
  showScenario(run.scenario, run);
  limits?.show(run);
  clearTimeout(settling);
  if (shown.settlingMs !== null) settling = setTimeout(tellLake, shown.settlingMs, run);
}

/** @param {Run} run */
function tellLake({ link }) {
  if (shown && link !== shown.link) dash_clientside.set_props("lake", { data: shown.link = link });
}

/**
 * Dash has put a page in the frame, or at first the frame alone.
 * @type {(page: Data, inputs: Data[]) => void}
 */
export function mounted(page, inputs) {
  resetInputs(inputs);
  if (!explorer) return begin();
  if (!session.run || !modelAsked) return;
  [shown, modelAsked, session.needsRun] = [{ ...page }, page.model, page.explore];
  find("#frame").dataset.state = "shown";
  if (address.currentPage() === "limits") limits = new Limits(session.run, openForLimits);
  if (!page.controls) find("aside").scrollTop = 0;
  find("#main").scrollTop = 0;
  if (page.ignoresLake) scrollTo(0, 0);
  // The button that led here may have gone with its page.
  if (focused && !focused.isConnected) {
    /** @type {HTMLElement | null} */ (document.querySelector("#page-sidebar button"))?.focus();
  }
  if (page.opens) {
    explorer.set({ pinned: null, chosen: null, pointer: null, range: page.range, only: page.panels });
    session.addsToHistory = false; // since going back to a step would only show its last run again
    session.showLink(page.link, "address");
  } else if (page.explore && !session.run.overview) session.showLink(session.run.link, "address");
  else showLake(session.run);
}

/** @type {(link: string, gesture: string) => Promise<unknown>} */
function openForLimits(link, gesture) {
  if (coldLink && gesture === "address") coldLink = ""; // the user has still chosen nothing
  return session.showLink(link, gesture);
}

/**
 * Do something with the scenario once it has all that the user has entered. A click on a button ends the typing in
 * a box, and that edit has yet to come back from the server.
 * @type {(act: (run: Run, isRefused: boolean) => void) => Promise<void>}
 */
async function afterEdits(act) {
  let isRefused = false;
  while (session.editing || limits?.editing) {
    isRefused = session.editing ? Boolean(await session.editing) : !(await limits?.editing);
  }
  if (session.run) act(session.run, isRefused);
}

/** @param {HTMLDetailsElement} menu whose hidden items could not keep the keyboard's focus */
function close(menu) {
  if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
  menu.open = false;
}

function begin() {
  explorer = new Explorer();
  explorer.supplier = new Supplier(explorer);
  const menus = /** @type {NodeListOf<HTMLDetailsElement>} */ (document.querySelectorAll(".menu"));
  document.addEventListener("click", (event) => {
    const clicked = /** @type {Element} */ (event.target);
    const target = /** @type {HTMLElement | null} */ (clicked.closest("[data-action]"));
    for (const menu of menus) if (clicked.closest("summary")?.parentElement !== menu) close(menu);
    if (target instanceof HTMLAnchorElement) {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
    }
    if (target && session.run) ACTIONS[target.dataset.action ?? ""](target.dataset, session.run, target);
  });
  document.addEventListener("click", ({ target }) => {
    const isButton = /** @type {Element} */ (target).closest("button");
    if (isButton && session.run && shown?.settlingMs === null) tellLake(session.run);
  }, true);
  document.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && target.closest(".box")) {
      inputsReported([{ id: JSON.parse(target.id), value: target.value }]);
    } else if (target instanceof HTMLSelectElement && target.dataset.store) {
      dash_clientside.set_props(target.dataset.store, {
        data: { ...target.dataset, value: target.value, at: Date.now() },
      });
    }
  });
  document.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === "text") showNotice("");
  });
  document.addEventListener("toggle", async ({ target }) => {
    if (!(target instanceof HTMLDetailsElement && target.open && target.dataset.sliders)) return;
    await fillGroup(target);
    if (session.run && shown) showScenario(session.run.scenario, session.run);
  }, true);
  followSliders();
  followRuleSliders(() => limits);
  for (const menu of menus) menu.addEventListener("keydown", ({ key }) => key === "Escape" && close(menu));
  const root = document.documentElement;
  const tellTheme = () => dash_clientside.set_props("theme", { data: root.dataset.mantineColorScheme });
  new MutationObserver(tellTheme).observe(root, { attributeFilter: ["data-mantine-color-scheme"] });
  tellTheme();
  restoreProjector();
  // Leaving a box is what enters its text.
  window.addEventListener("beforeunload", () => /** @type {HTMLElement | null} */ (document.activeElement)?.blur());
  window.addEventListener("popstate", followAddress);
  followAddress();
  const lost = forgetLostFile();
  if (lost) showNotice(`${lost} was too large to keep over a reload; upload it again.`);
}

/** A thumb is watched in the page, since Dash would take a callback's time to tell of its move. */
function followSliders() {
  const report = (/** @type {MutationRecord[]} */ moves) => {
    for (const thumb of new Set(moves.map(({ target }) => /** @type {HTMLElement} */ (target)))) {
      const { parameter: name, prefix } =
        /** @type {HTMLElement | null} */ (thumb.closest("[data-parameter]"))?.dataset ?? {};
      if (name && thumb.closest(".slider") === heldSlider) {
        inputsReported([{ id: { role: `${prefix}slider`, name }, value: Number(thumb.ariaValueNow) }]);
      }
    }
  };
  /** @type {Element | null} the one that the user has last touched; any other has been moved by us */
  let heldSlider = null;
  for (const kind of ["keydown", "pointerdown"]) {
    document.addEventListener(
      kind,
      ({ target }) => (heldSlider = /** @type {Element} */ (target).closest(".slider")),
      true,
    );
  }
  new MutationObserver(report).observe(find("aside"), { subtree: true, attributeFilter: ["aria-valuenow"] });
}

/** @param {Data[]} inputs */
export function inputsReported(inputs) {
  for (const { role, name, value } of userChanges(inputs)) {
    if (session.run) INPUTS[role.replace(/^step-/, "")](name, value, session.run);
  }
}

/** @param {Data[]} triggered the stores that a callback has set */
export function obey(triggered) {
  for (const { prop_id, value } of triggered) {
    if (session.run && value) ORDERS[JSON.parse(prop_id.replace(/\.data$/, "")).order](value, session.run);
  }
}

/** @type {(values: Data, gesture?: string) => void} */
const setParameters = (values, gesture) => session.edit(({ parameters }) => Object.assign(parameters, values), gesture);

/** @type {(place: Data, run: Run) => void} */
function go(place, run) {
  address.go(coldLink && place.cold ? { ...place, link: place.cold } : place, run);
  followAddress();
}

/** @type {(route: string, body: object) => Promise<void>} */
async function showScenarioFrom(route, body) {
  const answer = await reporting(() => ask(route, body));
  if (answer) session.show(answer.scenario);
  else if (session.run) showLake(session.run);
}

/** @param {File} file of a scenario. Your lake does not follow the lake by itself, and is asked for again. */
async function openFile(file) {
  if (address.currentPage() !== "lake") return showScenarioFrom("explore/open", file.slice(0, ENOUGH_TO_REFUSE));
  const answer = await reporting(() => ask("explore/open", file.slice(0, ENOUGH_TO_REFUSE)));
  if (!answer || !session.run) return;
  go({
    page: answer.scenario.fit ? "lake" : "explore",
    link: answer.link,
    fragment: answer.scenario.fit ? "view=fit" : "",
  }, session.run);
}

/** @type {(preset: string, run: Run) => void} */
function choosePreset(preset, run) {
  const [latest] = keptLakes();
  if (preset === "fitted") go(latest ? { page: address.currentPage(), link: latest.link } : { page: "lake" }, run);
  else if (preset === "own") go({ page: address.currentPage(), link: find(".pages a").dataset.cold }, run);
  else if (limits) limits.edit({ field: "preset", value: preset });
  else session.show({ preset });
}

/** @type {Record<string, (name: string, value: string, run: Run) => void>} */
const INPUTS = {
  slider(name, position, run) {
    const wanted = valueOfPosition(Number(position), run.parameters[name]);
    const value = inOrder(run, session.draft?.parameters ?? {}, name, wanted);
    if (value !== session.draft?.parameters[name]) setParameters({ [name]: value }, name);
    if (session.draft?.model) showScenario(/** @type {Scenario} */ (session.draft), run, value === wanted ? name : "");
  },
  typed: (name, text, run) => setParameters({ [name]: valueOfText(run, name, text) }),
  setting: (name, text) => session.edit((scenario) => (scenario[name] = text)),
  preset: (_, preset, run) => choosePreset(preset, run),
  "limits-box": (field, value) => limits?.edit({ field, value }),
  "limits-menu": (field, value) => limits?.edit({ field, value }),
  model: (_, preset) => session.show({ preset }),
  start(_, start, { scenario }) {
    if (start === "onward") showScenarioFrom("explore/onward", { scenario });
    else session.edit((draft) => (draft.start = start));
  },
};

/** @type {Record<string, (details: string & Data, run: Run) => void>} */
const ORDERS = {
  go,
  open: (link) => session.showLink(link),
  settings: (fragment, run) => shown && address.keepSettings(fragment, run.scenario.model),
  notice: (sentence) => showNotice(sentence),
  point: (pointer) => explorer.pointAt(pointer),
  async pin({ of: link }) {
    const page = shown;
    const pinned = await reporting(() => session.whole(link));
    if (!pinned || page !== shown) return;
    isPinnedByPage = true;
    explorer.set({ pinned });
    explorer.zoom(explorer.range); // for its finer data
  },
  async focus(selector) {
    for (let tries = 0; tries < 50 && !find(selector).offsetParent; tries++) await pause(20); // until Dash has shown it
    find(selector).focus();
  },
};

/** @type {Record<string, (data: Data, run: Run, button: HTMLElement) => void>} */
const ACTIONS = {
  go: (place) => afterEdits((run) => go(place, run)),
  tell({ store, ...data }, run) {
    tellLake(run);
    dash_clientside.set_props(store, { data });
  },
  set: ({ values }) => setParameters(JSON.parse(values)),
  reset: ({ name }, run) => setParameters({ [name]: usualValue(run, name) }),
  "reset-all": (_, run) => session.show(run.preset.scenario),
  "harvest-class": ({ low, high }) =>
    setParameters({
      harvest_min_length: low,
      harvest_max_length: high,
      harvest_rate: session.draft?.parameters.harvest_rate || SOME_HARVEST,
    }),
  projector: () => setProjector(),
  "hand-ins": pickHandIns,
  "forget-hand-ins": forgetHandIns,
  resume: ({ timer }) => resume(timer),
  dismiss: () => showNotice(""),
  pin: (_, run) => (run.summary ? pin(run) : showNotice("Only a finished run can be pinned.")),
  unpin: () => pin(null),
  download: ({ name, link }) =>
    afterEdits((run, isRefused) => {
      const { pinned } = explorer;
      const beside = pinned && name.endsWith(".csv") ? `&${new URLSearchParams({ pinned: pinned.link })}` : "";
      if (!isRefused) download(`_explore/${name}?${link ?? run.link}${beside}`);
    }),
  picture() {
    const shown = explorer.atTheCursor;
    if (shown) savePicture(shown);
  },
  "limits-edit": ({ field, value }) => limits?.edit({ field, value }),
  "limits-view": ({ view }) => limits?.toggle(view),
  "limits-file": ({ name }) => limits?.download(name),
  image: ({ name, kind }, run) => saveImage(name, kind, run),
  open: () => pickFile(".toml,.txt", openFile),
  upload: ({ accept, most }) =>
    pickFile(accept, async (file) => (await isScenario(file) ? openFile(file) : hold(file, Number(most)))),
};
