// @ts-check
// The cohorts at the cursor: what each eats, and what it dies of.

import { element, rounded } from "../shell/dom.mjs";
import { find } from "../shell/find.mjs";
import { countText } from "./shoals.mjs";

const STAGES = ["newborns", "juveniles", "adults"];
/** @type {Record<string, string>} */
const FOODS = { zooplankton: "zooplankton", prey: "larger prey" };
const CAUSES = ["background", "starvation", "cannibalism", "harvest", "own"];

/** @type {(run: Setup, frame: Frame, chosen: number | null) => void} */
export function showCohorts(run, frame, chosen) {
  const holder = find("#cohorts");
  find(".keys .starvation").textContent = run.starvationLabel;
  if (frame.cohorts.length === 0) {
    holder.replaceChildren(element("p", {}, "There are no fish in the lake."));
    return;
  }
  find(".keys .key.own").hidden = run.lacks.includes("deaths_own");
  const focused = holder.querySelector(":focus")?.getAttribute("data-born");
  const followed = frame.curves.find(({ born }) => born === chosen)?.length ?? NaN;
  const holds = (
    /** @type {Row} */ { born, shortest, longest },
  ) => (run.grouped ? shortest <= followed && followed <= longest : born === chosen);
  const rows = frame.cohorts.map((cohort, index) => row(run, frame, cohort, index, holds(cohort)));
  const headings = [
    ...(run.grouped ? ["Lengths, mm", "Mean length"] : [`Born in ${run.timeUnit}`, "Length"]),
    "Fish",
    "Eats",
    `Deaths a ${run.rateUnit}, by cause`,
  ];
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  holder.replaceChildren(element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows.reverse())));
  if (focused) /** @type {HTMLElement | null} */ (holder.querySelector(`button[data-born="${focused}"]`))?.focus();
}

/** @type {(run: Setup, cohort: Row) => string} a cohort goes by its birth, and a class of cohorts by its lengths */
function nameOf(run, { born, shortest, longest }) {
  return run.grouped ? [...new Set([shortest.toFixed(0), longest.toFixed(0)])].join("–") : String(born);
}

/** @type {(run: Setup, frame: Frame, cohort: Row, index: number, isChosen: boolean) => Element} */
function row(run, frame, cohort, index, isChosen) {
  const { born, stage, length, number, mass, condition } = cohort;
  const name = nameOf(run, cohort);
  const label = run.grouped ? `Follow a cohort of ${name} mm` : `Follow the cohort born in ${run.timeUnit} ${name}`;
  const button = { class: `key ${STAGES[stage]}`, "data-born": born, "aria-pressed": isChosen, "aria-label": label };
  const isDrawn = !Number.isNaN(born);
  const body = `${rounded(mass)} g each${run.lacks.includes("condition") ? "" : `, condition ${condition.toFixed(2)}`}`;
  const eats = diet(run, frame, cohort, index);
  const range = cohort.longest > cohort.shortest
    ? `${cohort.shortest.toFixed(0)} to ${cohort.longest.toFixed(0)} mm, `
    : "";
  return element(
    "tr",
    { ...(isDrawn && { "data-do": "choose", "data-born": born }), class: isChosen ? "chosen" : "" },
    element("th", { scope: "row" }, element("button", { ...button, ...(!isDrawn && { disabled: "" }) }, name)),
    element("td", { title: range + body }, `${length.toFixed(0)} mm`),
    element("td", { title: `${rounded(number)} fish` }, countText(number)),
    element("td", { class: "diet", title: typeof eats === "string" ? eats : eats.title }, eats),
    element("td", {}, deaths(run, cohort)),
  );
}

/** @type {(...percentages: number[]) => HTMLElement} a bar, and the main food in words */
function threeFoods(...percentages) {
  const foods = [["zooplankton", "zooplankton"], ["prey", "larger prey"], ["cannibalism", "own kind"]]
    .map(([key, name], index) => ({ key, name, share: percentages[index] })).filter(({ share }) => share > 0);
  const words = foods.map(({ name, share }) => `${name} ${share}%`).join(", ");
  const parts = foods.map(({ key, share }) => element("span", { class: key, style: `flex:${share}` }));
  const bar = element("span", { class: "causes", role: "img", "aria-label": words }, ...parts);
  return element("div", { class: "deaths foods", title: words }, bar, words);
}

/** @type {(run: Setup, frame: Frame, cohort: Row, index: number) => string | HTMLElement} */
function diet(run, { cohorts, meals }, { fishInDiet, preyInDiet }, index) {
  if (preyInDiet !== undefined) return threeFoods(100 - preyInDiet - fishInDiet, preyInDiet, fishInDiet);
  const own = meals.filter(({ cannibal }) => cannibal === index).sort((a, b) =>
    b.ofFood - a.ofFood || b.ofVictims - a.ofVictims
  );
  const lengths = [...new Set(own.map(({ victim }) => cohorts[victim].length.toFixed(0)))];
  const fish = lengths.length
    ? `fish of ${lengths.slice(0, 2).join(" and ")} mm${lengths.length > 2 ? ", and others" : ""}`
    : "fish";
  if (run.lacks.includes("fish_in_diet")) return own.length ? fish : "no fish";
  if (fishInDiet === 100) return fish;
  if (fishInDiet === 0) return own.length ? `zooplankton, and a few ${fish}` : "zooplankton";
  return `${100 - fishInDiet}% zooplankton, ${fishInDiet}% ${fish}`;
}

/** @type {(run: Setup, cohort: Row) => Element} */
function deaths(run, cohort) {
  /** @type {Record<string, string>} */
  const labels = {
    background: "background",
    starvation: run.starvationLabel.toLowerCase(),
    cannibalism: "cannibals",
    harvest: "fishing",
    own: "your own rates",
  };
  const causes = CAUSES.filter((cause) => cohort[cause] > 0);
  const words = causes.map((cause) => `${labels[cause]} ${cohort[cause]}%`).join(", ") || "none";
  const parts = causes.map((cause) => element("span", { class: cause, style: `flex:${cohort[cause]}` }));
  const percent = 100 * cohort.loss;
  return element(
    "div",
    { class: "deaths", title: words },
    element("span", { class: "causes", role: "img", "aria-label": words }, ...parts),
    `${percent.toFixed(percent < 10 ? 1 : 0)}%`,
  );
}

/** @type {(frame: Frame, measure: string | null) => void} in the measure of the figure beneath it */
export function showReadout({ bins, foods }, measure) {
  const isMass = measure === "biomass";
  const totals = STAGES.map((stage, index) => {
    const total = bins.reduce((sum, bin) => sum + (bin.stage === index ? bin[isMass ? "biomass" : "number"] : 0), 0);
    const text = isMass ? `${total > 0 && total < 0.01 ? "<0.01" : rounded(total)} kg` : countText(total);
    return element("span", { class: `key ${stage}` }, `${text} ${stage}`);
  });
  const levels = Object.entries(foods).map(([name, level]) =>
    element("span", { class: `key ${name}` }, `${rounded(1000 * level)} mg/L ${FOODS[name]}`)
  );
  find("#readout").replaceChildren(...totals, ...levels);
}
