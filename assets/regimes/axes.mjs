// The fields that choose a parameter and its range, and the plot axis that they make.

import { spell } from "../shell/controls.mjs";

export function axisFields(form, label, suffix = "") {
  const which = suffix ? "Second parameter" : "Parameter";
  return [
    form.select(`vary${suffix}`, label, [], { spoken: which }),
    form.text(`from${suffix}`, "from", { spoken: `${which} from` }),
    form.text(`to${suffix}`, "to", { spoken: `${which} to` }),
    form.check(`log${suffix}`, "log scale", { spoken: `${which} on a log scale` }),
  ];
}

export const parameterOptions = (run) => Object.entries(run.parameters).map(([name, { label }]) => [name, label]);

/** A parameter's slider makes a good range to begin with. */
export function usualRange(run, name, suffix = "") {
  const { low = "", high = "", log = false } = run.parameters[name] ?? {};
  return { [`vary${suffix}`]: name, [`from${suffix}`]: spell(low), [`to${suffix}`]: spell(high), [`log${suffix}`]: log };
}

export function titleOf(run, name) {
  const { label, unit } = run.parameters[name];
  return unit ? `${label}, ${unit}` : label;
}

export const axisOf = (run, name, log) => ({ title: { text: titleOf(run, name) }, type: log ? "log" : "linear", exponentformat: "e" });
