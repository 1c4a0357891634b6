// Above the figures: the sentence or the progress, the key figures, and what is scheduled or pinned.

import { spell } from "../shell/controls.mjs";
import { byId, element, explained, rounded } from "../shell/dom.mjs";

export function showHeadline(run, pinned) {
  byId("sentence").replaceChildren(...(run.summary ? [run.summary.sentence] : progress(run)));
  byId("key-figures").classList.toggle("outdated", !run.summary);
  if (run.summary) byId("key-figures").replaceChildren(...run.summary.figures.map((each) => tile(each, pinned)));
  byId("chips").replaceChildren(...changeChips(run), ...removalChips(run), ...(pinned ? [pinChip(run, pinned)] : []));
}

function progress({ overview, scenario, timeUnit, failed }) {
  const reached = `${timeUnit} ${overview.end.toLocaleString("en")} of ${scenario.duration.toLocaleString("en")}`;
  if (failed) return [`The run stopped at ${reached}.`];
  return [`Running: ${reached}`, element("progress", { value: overview.end, max: scenario.duration })];
}

function tile({ label, text, help }, pinned) {
  const before = pinned?.summary.figures.find((figure) => figure.label === label);
  return element(
    "div",
    {},
    explained(label, help, "dt"),
    element("dd", {}, text),
    before ? element("dd", { class: "pinned" }, `pinned: ${before.text}`) : null,
  );
}

function chip(text, action, data = {}) {
  const close = { class: "close", "data-action": action, "aria-label": `Remove: ${text}`, ...data };
  return element("span", { class: "chip" }, text, element("button", close, "×"));
}

function changeChips({ scenario, parameters, timeUnit }) {
  return scenario.changes.flatMap(({ at, ...values }) =>
    Object.entries(values).map(([name, value]) => {
      const { label, unit } = parameters[name];
      const late = at >= scenario.duration ? " (after the run ends)" : "";
      const text = `From ${timeUnit} ${at}: ${label.toLowerCase()} ${spell(value)} ${value === "none" ? "" : unit}`;
      return chip(text.trim() + late, "remove-change", { "data-at": at, "data-name": name });
    }),
  );
}

function removalChips({ scenario, timeUnit }) {
  return scenario.removals.map(({ at, share, min_length, max_length }, index) => {
    const lengths = max_length === "none" ? `from ${min_length} mm` : `of ${min_length}–${max_length} mm`;
    const text = `${timeUnit === "day" ? "On" : "In"} ${timeUnit} ${at}: remove ${rounded(100 * share)}% of fish ${lengths}`;
    return chip(text, "remove-removal", { "data-index": index });
  });
}

function pinChip(run, pinned) {
  const [now, then] = [run.scenario, pinned.scenario];
  const differences = Object.entries(run.parameters)
    .filter(([name]) => now.model === then.model && now.parameters[name] !== then.parameters[name])
    .map(([name, { label }]) => `${label.toLowerCase()} ${spell(then.parameters[name])}`);
  const differs = (field) => JSON.stringify(now[field]) !== JSON.stringify(then[field]);
  if (differs("changes") || differs("removals")) differences.push("another schedule");
  for (const field of ["start", "seed"]) if (differs(field)) differences.push(`another ${field}`);
  const detail = run.link === pinned.link ? "; now change something" : differences.map((each) => `, ${each}`).join("");
  return chip(`Pinned, drawn faint: ${pinned.preset.title}${detail}`, "unpin");
}
