// The frame around the pages: which one is shown, and what each shared input and button does.

import { Explorer } from "../explore/explorer.mjs";
import { saveImage } from "../explore/plots.mjs";
import { LearnPage } from "../learn/page.mjs";
import { LimitsPage } from "../limits/page.mjs";
import { RegimesPage } from "../regimes/page.mjs";
import { showScenario, valueOfPosition } from "./controls.mjs";
import { byId, download, element } from "./dom.mjs";
import { inputValue, resetInputs, userChanges } from "./inputs.mjs";
import { showNotice } from "./notice.mjs";
import { ask, reporting } from "./server.mjs";
import { Session } from "./session.mjs";

// A page has show(run), for each new scenario, and leave(). One with `needsRun` is drawn beside Explore's figures.
const PAGES = { regimes: RegimesPage, limits: LimitsPage, learn: LearnPage };
const ENOUGH_TO_REFUSE = 1_500_000; // bytes; the server's limit for a file is lower
const SOME_HARVEST = 0.035; // per day; choosing a class with no harvest would do nothing
const setProps = (id, props) => window.dash_clientside.set_props(id, props);

let explorer = null;
let page = null; // none for Explore
const made = {};
let modelAsked = null;
let modelShown = null;

const session = new Session({
  waiting() {
    showNotice("");
    explorer.wait();
  },
  started(run) {
    showControls();
    if (session.needsRun) explorer.show(run);
    page?.show(run);
  },
  grew(run) {
    explorer.grew(run);
    if (run.summary) page?.show(run);
  },
  refused: showNotice,
});

function showControls() {
  const { run } = session;
  for (const link of document.querySelectorAll(".pages a")) link.href = `${pathOf(link.dataset.page)}?${run.link}`;
  if (run.scenario.model !== modelAsked) setProps("model", { data: (modelAsked = run.scenario.model) });
  if (run.scenario.model === modelShown) showScenario(run.scenario, run);
}

/** Dash has put a model's controls on the page, or none yet. */
export function mounted(model, inputs) {
  modelShown = model;
  resetInputs(inputs);
  if (session.run) showControls();
  page?.controlsShown?.();
  if (explorer) return;
  explorer = new Explorer();
  document.addEventListener("click", (event) => {
    const target = event.target.closest("[data-action]");
    if (!event.target.closest("#download summary")) byId("download").open = false;
    if (target?.href && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    if (target?.href) event.preventDefault();
    if (target && session.run) ACTIONS[target.dataset.action](target.dataset, target);
  });
  byId("download").addEventListener("keydown", ({ key }) => key === "Escape" && (byId("download").open = false));
  byId("results").addEventListener("keydown", ({ key }) => key === "Escape" && explorer.set({ chosen: null }));
  window.addEventListener("popstate", showAddress);
  showAddress();
}

const pathOf = (name) => (name === "explore" ? "./" : name);

function showAddress() {
  turnTo(Object.keys(PAGES).find((name) => location.pathname.endsWith(`/${name}`)) ?? "explore");
  session.showAddress();
}

function turnTo(name) {
  page?.leave();
  document.querySelector(".page").dataset.page = name;
  for (const link of document.querySelectorAll(".pages a")) link.ariaCurrent = link.dataset.page === name ? "page" : null;
  page = PAGES[name] && (made[name] ??= new PAGES[name](byId(name), { session, explorer, go }));
  session.needsRun = !page || Boolean(page.needsRun);
}

/** Go to a page, with another scenario or the present one. */
function go(name, scenario = session.run.scenario) {
  history.pushState(null, "", `${pathOf(name)}?${session.run.link}`);
  turnTo(name);
  return session.show(scenario, "address");
}

export function inputsReported(inputs) {
  for (const { role, name, value } of userChanges(inputs)) if (session.run) INPUTS[role]?.(name, value);
}

function setParameter(name, value, gesture) {
  session.edit((scenario) => (scenario.parameters[name] = value), gesture);
}

const INPUTS = {
  slider(name, position) {
    setParameter(name, valueOfPosition(position, session.run.parameters[name]), name);
    if (session.draft.model) showScenario(session.draft, session.run, name);
  },
  typed: (name, text) => setParameter(name, text),
  setting: (name, text) => session.edit((scenario) => (scenario[name] = text)),
  preset: (_, preset) => session.show({ preset }),
  model: (_, preset) => session.show({ preset }),
  start: (_, start) => (start === "onward" ? showAnswer("explore/onward", { scenario: session.run.scenario }) : session.edit((scenario) => (scenario.start = start))),
  view: (name, value) => explorer.set({ [name]: value }),
};

const ACTIONS = {
  go: ({ page }) => go(page),
  reset: ({ name }) => setParameter(name, session.run.preset.scenario.parameters[name]),
  "harvest-class": ({ low, high }) =>
    session.edit(({ parameters }) => Object.assign(parameters, { harvest_min_length: low, harvest_max_length: high, harvest_rate: parameters.harvest_rate || SOME_HARVEST })),
  "reset-all": () => session.show({ preset: session.run.scenario.preset }),
  glossary: () => setProps("glossary", { opened: true }),
  dismiss: () => showNotice(""),
  pin: () => (session.run.summary ? explorer.set({ pinned: session.run }) : showNotice("Only a finished run can be pinned.")),
  unpin: () => explorer.set({ pinned: null }),
  choose: ({ born }) => explorer.choose(Number(born)),
  play: (_, button) => explorer.togglePlay(button),
  "zoom-in": () => explorer.zoomBy(1 / 2),
  "zoom-out": () => explorer.zoomBy(2),
  "zoom-all": () => explorer.zoom(null),
  save: () => download(`_explore/scenario.toml?${session.run.link}`),
  table: ({ name }) => download(`_explore/${name}.csv?${session.run.link}`),
  image: ({ name }) => saveImage(...name.split("."), session.run.scenario.preset),
  open() {
    const picker = element("input", { type: "file", accept: ".toml,.txt" });
    picker.addEventListener("change", () => showAnswer("explore/open", picker.files[0].slice(0, ENOUGH_TO_REFUSE)));
    picker.click();
  },
  schedule() {
    showFormError("");
    setProps("schedule", { opened: true });
  },
  "add-change"() {
    const [at, name, value] = ["at", "name", "value"].map((field) => inputValue("form", field));
    submitForm((scenario) => {
      dropChange(scenario, at, name);
      scenario.changes.push({ at, [name]: value });
    });
  },
  "add-removal"() {
    const [at, percent, min_length, max_length] = ["at", "share", "min_length", "max_length"].map((field) => inputValue("form", field));
    const share = parseFloat(percent) >= 0 ? Number(percent.replace("%", "")) / 100 : NaN;
    if (!(share <= 1)) showFormError("The percent to remove must be a number from 0 to 100.");
    else submitForm((scenario) => (scenario.removals ??= []).push({ at, share, min_length, max_length }));
  },
  "remove-change": ({ at, name }) => session.edit((scenario) => dropChange(scenario, at, name)),
  "remove-removal": ({ index }) => session.edit((scenario) => scenario.removals?.splice(Number(index), 1)),
};

async function submitForm(change) {
  const refusal = await session.edit(change);
  showNotice("");
  showFormError(refusal ?? "");
  if (!refusal) setProps("schedule", { opened: false });
}

function dropChange(scenario, at, name) {
  scenario.changes ??= [];
  for (const change of scenario.changes) if (change.at === Number(at)) delete change[name];
}

function showFormError(sentence) {
  byId("schedule-error")?.replaceChildren(sentence);
}

/** Show the scenario that the server answers with. */
async function showAnswer(route, body) {
  const answer = await reporting(() => ask(route, body));
  if (answer) session.show(answer.scenario);
  else showControls();
}
