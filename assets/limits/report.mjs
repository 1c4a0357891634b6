// The report: one HTML file that needs nothing else. It is made in the browser, so a survey need not leave it.

import { spell } from "../shell/controls.mjs";
import { element, table } from "../shell/dom.mjs";
import { picture } from "../shell/figure.mjs";
import { catchFigure, findingsList, pathsFigure, resultTable } from "./comparison.mjs";
import { GROUPS, scaleOf, shown } from "./inputs.mjs";
import { besideTable, describeSurvey, growthFigure, lengthsFigure } from "./survey.mjs";

const STYLE = `
body { max-width: 190mm; margin: 24px auto; padding: 0 12px; color: #1d2733; font: 10.5pt/1.4 system-ui, sans-serif; }
h1 { margin-bottom: 0; font-size: 20pt; } h2 { margin: 18px 0 6px; font-size: 13pt; break-after: avoid; }
table { width: 100%; border-collapse: collapse; font-size: 9pt; break-inside: avoid; }
th, td { padding: 3px 6px; border-bottom: 1px solid #d8dee4; text-align: right; vertical-align: top; overflow-wrap: anywhere; }
th:first-child { width: 36%; text-align: left; } th { font-weight: 400; }
small { display: block; color: #55616e; } .unclear { color: #55616e; }
.key::before { content: "■ "; color: var(--colour); } li { margin: 4px 0; } li:has(.key) { list-style: none; margin-left: -24px; }
img { width: 49.5%; break-inside: avoid; } a { overflow-wrap: anywhere; font-size: 8pt; }
@page { margin: 16mm; } @media print { body { margin: 0; } }`;

function inputsTable({ run, mmPerUnit, unit }) {
  const { comparison, parameters } = run.scenario;
  const settings = Object.entries(GROUPS).flatMap(([group, [, each]]) =>
    Object.entries(each).map(([name, [label, kind]]) => [`${group}: ${label.toLowerCase()}`, `${shown(comparison[name], scaleOf(kind, mmPerUnit))} ${kind === "length" ? unit : kind}`]),
  );
  const changed = Object.entries(run.parameters)
    .filter(([name]) => parameters[name] !== run.preset.scenario.parameters[name] && !(name in comparison) && !/^(harvest_|protected_|lake_volume)/.test(name))
    .map(([name, { label, unit }]) => [`Changed from the preset: ${label.toLowerCase()}`, `${spell(parameters[name])} ${unit}`]);
  return table(["Input", "Value"], [["Model lake", `${run.preset.title}. ${run.preset.story}`], ...changed, ...settings, ["Seed", String(run.scenario.seed)]]);
}

export async function report({ assessment, catalogue, views }) {
  const { run, tables } = assessment;
  const { survey } = views.survey;
  const image = async (alt, figure) => element("img", { alt, src: await picture(run, figure, 470, 300) });
  const heading = (text) => element("h2", {}, text);
  const paragraph = (text) => element("p", {}, text);
  const section = (name, term) => [heading(tables[name].title), resultTable(assessment, name, term)];
  const withHelp = (label, help) => element("span", {}, label, element("small", {}, help));
  const link = new URL(`limits?${run.link}`, location.href).href;
  const body = [
    element("h1", {}, "Size limits compared"),
    paragraph(`Made with perchlab on ${new Date().toISOString().slice(0, 10)}. Each value is the median of ${assessment.replicates} replicates, with the band that holds 8 in 10 of them, and the change from today's rule (≈ is no clear change).`),
    heading("Findings"),
    findingsList(assessment),
    ...section("long_run", withHelp),
    ...section("first_years", (label) => label),
    ...section("fixed_growth", withHelp),
    heading("Over time, and the fish kept by length"),
    await image("Yield over time", pathsFigure(assessment, "yield_kg_per_ha")),
    await image("Big fish over time", pathsFigure(assessment, "quality_per_ha")),
    await image("Spawning biomass over time", pathsFigure(assessment, "spawning_percent_of_unfished")),
    await image("Fish kept, by length", catchFigure(assessment)),
    ...(survey ? [heading("Your survey"), paragraph(describeSurvey(survey, assessment)), besideTable(survey, assessment), await image("Lengths", lengthsFigure(survey, assessment)), await image("Length at age", growthFigure(survey, assessment))] : []),
    heading("Inputs"),
    inputsTable(assessment),
    heading("What the model cannot tell you"),
    element("ul", {}, ...catalogue.caveats.map((text) => element("li", {}, text))),
    heading("Open this comparison again"),
    element("a", { href: link }, link),
  ];
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>Size limits compared</title><style>${STYLE}</style>`;
  return `<!doctype html>\n<html lang="en"><head>${head}</head>${element("body", {}, ...body).outerHTML}</html>\n`;
}
