// Keeping the sliders, their boxes and their notes in step with the scenario.

import { byId, rounded } from "./dom.mjs";
import { setInput } from "./inputs.mjs";
import { windowSketch } from "./window-sketch.mjs";

export function spell(value) {
  if (typeof value !== "number") return value;
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? value.toExponential().replace("e+", "e") : String(value);
}

export function valueOfPosition(position, { low, high, log, optional, canBeZero }) {
  if (optional && position >= high) return "none";
  if (log && canBeZero && position <= Math.log10(low) + 1e-9) return 0;
  return log ? Number((10 ** position).toPrecision(2)) : Number(position.toPrecision(12));
}

function positionOfValue(value, { low, high, log }) {
  const within = value === "none" ? high : Math.min(high, Math.max(low, value));
  return log ? Math.log10(within) : within;
}

/** `dragged` names a slider to leave where the user holds it. */
export function showScenario(scenario, run, dragged) {
  const values = scenario.parameters;
  for (const [name, parameter] of Object.entries(run.parameters)) {
    const control = document.querySelector(`[data-parameter="${name}"]`);
    if (!control || values[name] === undefined) continue;
    setInput("typed", name, spell(values[name]));
    if (name !== dragged) setInput("slider", name, positionOfValue(values[name], parameter));
    control.classList.toggle("changed", values[name] !== run.preset.scenario.parameters[name]);
  }
  setInput("preset", "", scenario.preset);
  setInput("model", "", run.model.choice);
  setInput("start", "", typeof scenario.start === "string" ? scenario.start : "saved");
  for (const name of ["duration", "seed"]) setInput("setting", name, String(scenario[name]));
  for (const button of document.querySelectorAll('[data-action="harvest-class"]')) {
    const { low, high } = button.dataset;
    button.setAttribute("aria-pressed", low === String(values.harvest_min_length) && high === String(values.harvest_max_length));
  }
  byId("suits").textContent = run.model.suits;
  byId("story").textContent = run.preset.story;
  byId("time-unit").textContent = `${run.timeUnit}s`;
  byId("window-sketch")?.replaceChildren(windowSketch(values));

  const note = document.querySelector('[data-parameter="harvest_rate"] .note');
  const share = 100 * (1 - Math.exp(-values.harvest_rate * run.seasonDays));
  if (note) note.textContent = `Alone, this takes ${share > 99.9 ? "over 99.9" : rounded(share)}% a year`;
}
