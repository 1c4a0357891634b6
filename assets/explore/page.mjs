// The Explore page: what each input and button does.

import { showScenario, valueOfPosition } from "./controls.mjs";
import { byId, download, element } from "./dom.mjs";
import { Explorer } from "./explorer.mjs";
import { showError } from "./headline.mjs";
import { inputValue, resetInputs, userChanges } from "./inputs.mjs";
import { saveImage } from "./plots.mjs";
import { Refusal, ask } from "./server.mjs";
import { Session } from "./session.mjs";

const ENOUGH_TO_REFUSE = 1_500_000; // bytes; the server's limit for a file is lower
const SOME_HARVEST = 0.035; // per day; choosing a class with no harvest would do nothing
const setProps = (id, props) => window.dash_clientside.set_props(id, props);

let explorer = null;
let modelAsked = null;
let modelShown = null;

const session = new Session({
  waiting() {
    showError("");
    explorer.wait();
  },
  started(run) {
    showControls();
    explorer.show(run);
  },
  grew: (run) => explorer.grew(run),
  refused: showError,
});

function showControls() {
  const { run } = session;
  if (run.scenario.model !== modelAsked) setProps("model", { data: (modelAsked = run.scenario.model) });
  if (run.scenario.model === modelShown) showScenario(run.scenario, run);
}

/** Dash has put a model's controls on the page, or none yet. */
export function mounted(model, inputs) {
  modelShown = model;
  resetInputs(inputs);
  if (session.run) showControls();
  if (explorer) return;
  explorer = new Explorer();
  document.addEventListener("click", (event) => {
    const target = event.target.closest("[data-action]");
    if (target && session.run) ACTIONS[target.dataset.action](target.dataset, target);
  });
  byId("results").addEventListener("keydown", ({ key }) => key === "Escape" && explorer.set({ chosen: null }));
  window.addEventListener("popstate", () => session.showAddress());
  session.showAddress();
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
  start: (_, start) => (start === "onward" ? showAnswer("onward", { scenario: session.run.scenario }) : session.edit((scenario) => (scenario.start = start))),
  view: (name, value) => explorer.set({ [name]: value }),
};

const ACTIONS = {
  reset: ({ name }) => setParameter(name, session.run.preset.scenario.parameters[name]),
  "harvest-class": ({ low, high }) =>
    session.edit(({ parameters }) => Object.assign(parameters, { harvest_min_length: low, harvest_max_length: high, harvest_rate: parameters.harvest_rate || SOME_HARVEST })),
  "reset-all": () => session.show({ preset: session.run.scenario.preset }),
  dismiss: () => showError(""),
  pin: () => (session.run.summary ? explorer.set({ pinned: session.run }) : showError("Only a finished run can be pinned.")),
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
    picker.addEventListener("change", () => showAnswer("open", picker.files[0].slice(0, ENOUGH_TO_REFUSE)));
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
  showError("");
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
  try {
    session.show((await ask(route, body)).scenario);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    showControls();
    showError(error.message);
  }
}
