// The cohorts at the cursor: what each eats, and what it dies of.

import { byId, element, fishCount, rounded } from "./dom.mjs";

const STAGES = ["newborns", "juveniles", "adults"];
const CAUSES = { background: "background", starvation: "hunger", cannibalism: "cannibals", harvest: "fishing" };
const HEADINGS = ["Born", "mm", "Fish", "Eats", "Deaths a day"];

export function showCohorts(run, frame, chosen) {
  const holder = byId("cohorts");
  if (frame.cohorts.length === 0) {
    holder.replaceChildren(element("p", {}, "There are no fish in the lake."));
    return;
  }
  const focused = holder.contains(document.activeElement) ? document.activeElement.dataset.born : undefined;
  const rows = frame.cohorts.map((cohort, index) => row(run, frame, cohort, index, cohort.born === chosen));
  const head = element("tr", {}, ...HEADINGS.map((text) => element("th", { scope: "col" }, text)));
  holder.replaceChildren(element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows.reverse())));
  if (focused) holder.querySelector(`button[data-born="${focused}"]`)?.focus();
}

function row(run, frame, cohort, index, isChosen) {
  const { born, stage, length, number, mass, condition } = cohort;
  const label = `Follow the cohort born in ${run.timeUnit} ${born}`;
  const button = { class: `key ${STAGES[stage]}`, "data-born": born, "aria-pressed": isChosen, "aria-label": label };
  const body = `${rounded(mass)} g each${Number.isNaN(condition) ? "" : `, condition ${condition.toFixed(2)}`}`;
  return element(
    "tr",
    { "data-action": "choose", "data-born": born, class: isChosen ? "chosen" : "" },
    element("th", { scope: "row" }, element("button", button, String(born))),
    element("td", { title: body }, length.toFixed(0)),
    element("td", { title: `${Math.round(number).toLocaleString("en")} fish` }, fishCount(number)),
    element("td", { class: "diet" }, diet(frame, cohort, index)),
    element("td", {}, deaths(cohort)),
  );
}

function diet({ cohorts, meals }, { fishInDiet }, index) {
  const own = meals.filter(({ cannibal }) => cannibal === index).sort((a, b) => b.ofFood - a.ofFood);
  if (own.length === 0) return fishInDiet > 0 ? `${fishInDiet}% fish` : "zooplankton";
  const victims = own.slice(0, 2).map(({ victim }) => cohorts[victim].born);
  return `${fishInDiet || "<1"}% fish, born ${victims.join(", ")}${own.length > 2 ? "…" : ""}`;
}

function deaths(cohort) {
  const causes = Object.keys(CAUSES).filter((cause) => cohort[cause] > 0);
  const words = causes.map((cause) => `${CAUSES[cause]} ${cohort[cause]}%`).join(", ") || "none";
  const parts = causes.map((cause) => element("span", { class: cause, style: `flex:${cohort[cause]}` }));
  const percent = 100 * cohort.dailyLoss;
  return element(
    "div",
    { class: "deaths", title: words },
    element("span", { class: "causes", role: "img", "aria-label": words }, ...parts),
    `${percent.toFixed(percent < 10 ? 1 : 0)}%`,
  );
}

export function showReadout({ bins, resource }) {
  const counts = STAGES.map((stage, index) => {
    const total = bins.reduce((sum, bin) => sum + (bin.stage === index ? bin.number : 0), 0);
    return element("span", { class: `key ${stage}`, title: `${stage} at the cursor` }, fishCount(total));
  });
  const food = element("span", { class: "key zooplankton", title: "zooplankton at the cursor" }, `${rounded(1000 * resource)} mg/L`);
  byId("readout").replaceChildren("At the cursor", ...counts, ...(Number.isNaN(resource) ? [] : [food]));
}
