// @ts-check
// Keeping the sliders, their boxes and their notes in step with the scenario.

import { find } from "./find.mjs";
import { setInput } from "./inputs.mjs";
import { windowSketch } from "./window-sketch.mjs";

const ORDERED = [["window_min", "window_optimum", "window_max"], ["harvest_min_length", "harvest_max_length"]];
const inWords = new Intl.NumberFormat("en", {
  notation: "compact",
  compactDisplay: "long",
  maximumSignificantDigits: 3,
});

/** @param {number | string} value */
export function spell(value) {
  if (typeof value !== "number") return value;
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? value.toExponential().replace("e+", "e") : String(value);
}

/** @type {(position: number, slider: Slider) => number | string} */
export function valueOfPosition(position, { low, high, log, optional, canBeZero }) {
  if (optional && position >= (log ? Math.log10(high) : high) - 1e-9) return "none";
  if (log && canBeZero && position <= Math.log10(low) + 1e-9) return 0;
  return log ? Number((10 ** position).toPrecision(2)) : Number(position.toPrecision(12));
}

/** @type {(value: number | string, slider: Slider) => number} */
function positionOfValue(value, { low, high, log }) {
  const within = typeof value === "string" ? high : Math.min(high, Math.max(low, value));
  return log ? Math.log10(within) : within;
}

/** @type {(run: Setup, name: string, value: number | string) => string} rounded, and in the user's unit */
function inPlainUnits({ parameters, seasonDays }, name, value) {
  if (typeof value !== "number") return value;
  if (name === "lake_volume" && value >= 1e6) return `${inWords.format(value)} L`;
  if (name !== "harvest_rate") {
    return spell(Number((value * parameters[name].scale).toPrecision(3))) + parameters[name].suffix;
  }
  const percent = -100 * Math.expm1(-value * seasonDays);
  return `${percent > 99.9 ? "over 99.9" : Number(percent.toPrecision(percent > 99 ? 3 : 2))}% a year`;
}

/**
 * What was typed in a box, where a value that is shown as a percentage may be typed as one.
 * @type {(run: Setup, name: string, text: string) => string | number}
 */
export function valueOfText({ parameters, seasonDays }, name, text) {
  const percent = Number(text.match(/^\s*(\d+(?:[.,]\d+)?)\s*%[a-z ]*$/)?.[1].replace(",", "."));
  if (name === "harvest_rate" && percent < 100) {
    return Number((-Math.log1p(-percent / 100) / seasonDays).toPrecision(4));
  }
  return parameters[name].scale === 100 && percent >= 0 ? Number((percent / 100).toPrecision(12)) : text;
}

/**
 * A slider's value, which stops a step short of those that it may not pass.
 * @type {(run: Setup, values: Data, name: string, value: number | string) => number | string}
 */
export function inOrder({ parameters }, values, name, value) {
  const names = ORDERED.find((each) => each.includes(name));
  if (!names || typeof value !== "number") return value;
  const [below, above] = [-1, 1].map((side) => values[names[names.indexOf(name) + side]]);
  const { step } = parameters[name];
  if (typeof below === "number" && value <= below) return Number((below + step).toPrecision(12));
  return typeof above === "number" && value >= above ? Number(Math.max(0, above - step).toPrecision(12)) : value;
}

/** @type {(run: Setup, name: string) => number | string} what a slider is reset to: its lesson's value, or else the preset's */
export function usualValue(run, name) {
  const { usual } = find(`[data-parameter="${name}"]`).dataset;
  return usual ? JSON.parse(usual) : run.preset.scenario.parameters[name];
}

/** @param {HTMLElement} group that is folded, and gets its sliders when it is first opened */
export async function fillGroup(group) {
  const [place, { sliders }] = [/** @type {Element} */ (group.lastElementChild), group.dataset];
  if (!sliders || place.firstChild) return;
  dash_clientside.set_props(place.id, { children: JSON.parse(sliders) });
  while (place.isConnected && !place.firstChild) await new Promise(requestAnimationFrame);
}

/**
 * `dragged` names a slider to leave where the user holds it.
 * @type {(scenario: Scenario, run: Setup, dragged?: string) => void}
 */
export function showScenario(scenario, run, dragged) {
  const values = scenario.parameters;
  for (const control of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-parameter]"))) {
    const { parameter: name = "", prefix } = control.dataset;
    if (values[name] === undefined || !run.parameters[name]) continue;
    setInput(`${prefix}typed`, name, spell(values[name]));
    if (name !== dragged) setInput(`${prefix}slider`, name, positionOfValue(values[name], run.parameters[name]));
    control.classList.toggle("changed", values[name] !== usualValue(run, name));
    const [plain, text] = [
      /** @type {Element} */ (control.querySelector(".plain")),
      inPlainUnits(run, name, values[name]),
    ];
    if (plain.textContent !== text) plain.textContent = text;
  }
  for (const group of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-names]"))) {
    const isChanged = (/** @type {string} */ name) => values[name] !== run.preset.scenario.parameters[name];
    group.classList.toggle("has-changes", group.dataset.names?.split(" ").some(isChanged));
  }
  const note = document.querySelector("[data-parameter=harvest_rate] .note");
  const rate = Number(Number(values.harvest_rate).toPrecision(3));
  const until = scenario.changes?.some((change) => "harvest_rate" in change) ? " at first" : "";
  if (note) note.textContent = (rate ? `A death rate of ${spell(rate)} a day` : "Nobody fishes") + until;
  setInput("preset", "", run.preset.choice);
  setInput("model", "", run.model.choice);
  setInput("start", "", typeof scenario.start === "string" ? scenario.start : "saved");
  setInput("setting", "duration", String(scenario.duration));
  if (document.querySelector("#controls [aria-label=Seed]")) setInput("setting", "seed", String(scenario.seed));
  for (const button of document.querySelectorAll('[data-action="harvest-class"]')) {
    const { low, high } = /** @type {HTMLElement} */ (button).dataset;
    button.ariaPressed = String(
      low === String(values.harvest_min_length) && high === String(values.harvest_max_length),
    );
  }
  find("#suits").textContent = run.model.suits;
  const usual = run.preset.scenario;
  const isAsTold = Object.keys(values).every((name) => values[name] === usual.parameters[name]);
  find("#story").textContent = run.preset.story;
  find("#story").classList.toggle("outdated", !isAsTold || scenario.start !== usual.start);
  find("#time-unit").textContent = `${run.timeUnit}s`;
  document.querySelector("#window-sketch")?.replaceChildren(windowSketch(values, run.ownWindow));
}
