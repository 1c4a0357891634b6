// The user's survey. The file stays in this tab, and is sent again each time that it has to be read.

import { button, element, saveText, table } from "../shell/dom.mjs";
import { Figure, colour } from "../shell/figure.mjs";
import { Form } from "../shell/form.mjs";
import { showNotice } from "../shell/notice.mjs";
import { Latest, ask, reporting } from "../shell/server.mjs";
import { LEGEND } from "./comparison.mjs";

const ROLES = { length: "Length", count: "Count", age: "Age", year: "Year", species: "Species", gear: "Gear" };
const FILTERS = ["species", "gear", "year"];
const ENCODINGS = ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1250", "cp1251", "cp1257", "mac-roman"];
const pairs = (names) => names.map((name) => [name, name]);

export class SurveyView {
  #requests = new Latest();
  #corrected = {}; // what the user has set; the rest is guessed afresh
  survey = null;

  constructor(catalogue) {
    this.catalogue = catalogue;
    const form = (this.form = new Form((name) => {
      // Another way of cutting the file up gives other columns.
      if (["separator", "sheet", "header_row", "encoding"].includes(name)) this.#forget(/^(columns|only)\./);
      if (name.startsWith("columns.")) delete this.#corrected[name.replace("columns", "only")];
      this.#corrected[name] = form.values[name];
      this.#read();
    }));
    this.fields = {
      unit: form.select("unit", "Unit of length", [["", "choose…"], ...pairs(["mm", "cm", "in"])]),
      ...Object.fromEntries(FILTERS.map((role) => [`only.${role}`, form.select(`only.${role}`, `Only ${role}`)])),
      ...Object.fromEntries(Object.entries(ROLES).map(([role, label]) => [`columns.${role}`, form.select(`columns.${role}`, label, [], { spoken: `${label} column` })])),
      header_row: form.text("header_row", "Headings in row"),
      decimal: form.select("decimal", "Decimal mark", [["", "choose…"], ...pairs(["point", "comma"])]),
      separator: form.select("separator", "Separator", pairs(["comma", "semicolon", "tab", "bar", "none"])),
      encoding: form.select("encoding", "Encoding", pairs(ENCODINGS)),
      sheet: form.select("sheet", "Sheet"),
    };
    const row = (test) => element("div", { class: "row" }, ...Object.entries(this.fields).filter(([name]) => test(name)).map(([, field]) => field));
    this.sentence = element("p", { class: "headline-sentence", role: "status" }, "Lay your own fish over the model's: a row for each fish, or counts by length, as CSV or xlsx.");
    this.preview = element("div", { class: "scrolls preview", tabindex: 0, role: "group", "aria-label": "The file's first rows" });
    const groups = [/^(unit|only)/, /^columns/, /^(header|decimal|separator|encoding|sheet)/].map((pattern) => row((name) => pattern.test(name)));
    this.reading = element("section", { class: "panel reading", hidden: "" }, ...groups, this.preview);
    this.beside = element("div", { class: "panel beside", hidden: "" });
    this.lengths = new Figure("survey-lengths", "Lengths, as the gear would see them");
    this.growth = new Figure("survey-growth", "Length at age");
    const actions = [
      button("Upload a survey", () => this.#pick(), { class: "button primary" }),
      button("Try a simulated example", () => reporting(async () => this.#open(new File([await this.#example()], "simulated-example.csv")))),
      button("Save the example", () => reporting(async () => saveText(await this.#example(), "simulated-example.csv", "text/csv"))),
      button("Save a template", () => saveText(catalogue.template, "survey-template.csv", "text/csv")),
      element("span", { class: "hint" }, "Your file is read and forgotten by the server. It is never in a link."),
    ];
    this.node = element("div", { class: "view survey-view", hidden: "" }, element("div", { class: "row" }, ...actions), this.sentence, this.reading, this.beside, element("div", { class: "pair" }, this.lengths.node, this.growth.node));
  }

  show(assessment) {
    const isNew = assessment.run !== this.assessment?.run;
    this.assessment = assessment;
    this.#draw();
    if (isNew && this.file) this.#read(); // the size classes may have changed
  }

  #forget(pattern) {
    for (const name of Object.keys(this.#corrected)) if (pattern.test(name)) delete this.#corrected[name];
  }

  async #example() {
    return (await ask("limits/example", { scenario: this.assessment?.run.scenario })).csv;
  }

  #pick() {
    const picker = element("input", { type: "file", accept: ".csv,.tsv,.txt,.xlsx" });
    picker.addEventListener("change", () => this.#open(picker.files[0]));
    picker.click();
  }

  async #open(file) {
    if (file.size > this.catalogue.largestFile) return showNotice(this.catalogue.tooLarge);
    showNotice("");
    this.#forget(/./);
    // A copy, since a browser loses hold of a file that is saved again.
    this.file = new File([await file.arrayBuffer()], file.name);
    return this.#read();
  }

  #read() {
    if (!this.assessment) return undefined;
    const question = { comparison: this.assessment.run.scenario.comparison, choices: {}, columns: {}, only: {} };
    for (const [name, value] of Object.entries(this.#corrected)) {
      const [part, role] = name.includes(".") ? name.split(".") : ["choices", name];
      question[part][role] = value;
    }
    this.node.dataset.state = "reading";
    return reporting(async () => {
      const answer = await ask("limits/survey", new Blob([`${JSON.stringify(question)}\n`, this.file]), this.#requests.next());
      this.survey = answer.survey ? { ...answer.survey, name: this.file.name } : null;
      this.#showGuesses(answer);
      this.sentence.textContent = answer.problem ?? describeSurvey(this.survey, this.assessment);
      this.sentence.classList.toggle("problem", Boolean(answer.problem));
      this.node.dataset.state = answer.problem ? "asking" : "read";
      this.#draw();
    });
  }

  #showGuesses({ file = {}, table: found, survey }) {
    const { form, fields } = this;
    const guesses = { unit: survey?.unit ?? "", decimal: survey?.decimal ?? "", header_row: found?.header_row ?? "", ...file };
    form.setOptions("sheet", pairs(file.sheets ?? []));
    for (const role of Object.keys(ROLES)) {
      form.setOptions(`columns.${role}`, [...(found?.columns[role] ? [] : [["", "choose…"]]), ...pairs(found ? [...found.special.slice(0, role === "length" ? 2 : 1), ...found.names] : [])]);
      guesses[`columns.${role}`] = found?.columns[role];
    }
    for (const role of FILTERS) {
      const values = found?.values[role] ?? [];
      form.setOptions(`only.${role}`, [["", role === "species" ? "choose…" : "all"], ...pairs(role === "year" ? values.toSorted() : values)]);
      fields[`only.${role}`].hidden = values.length < 2;
      guesses[`only.${role}`] = "";
    }
    fields.sheet.hidden = !(file.sheets?.length > 1);
    fields.separator.hidden = fields.encoding.hidden = Boolean(file.sheet);
    form.values = { ...guesses, ...this.#corrected };
    this.preview.replaceChildren(found ? table(found.names, found.rows) : "");
    this.reading.hidden = false;
  }

  #draw() {
    const { assessment, survey } = this;
    this.beside.hidden = !survey;
    if (survey) this.beside.replaceChildren(besideTable(survey, assessment));
    this.lengths.show(assessment.run, () => lengthsFigure(survey, assessment));
    this.growth.show(assessment.run, () => growthFigure(survey, assessment));
  }
}

export function describeSurvey({ name, fish, mean_length_mm, skipped_rows, skipped }, { mmPerUnit, unit }) {
  const reasons = Object.entries(skipped).map(([why, rows]) => `${why}: ${rows.toLocaleString("en")}`).join("; ");
  const left = skipped_rows ? `Rows skipped: ${skipped_rows.toLocaleString("en")} (${reasons}).` : "No row was skipped.";
  return `${name}: ${fish.toLocaleString("en")} fish, with a mean length of ${Number((mean_length_mm / mmPerUnit).toPrecision(4))} ${unit}. ${left}`;
}

export function besideTable(survey, { outcomes: [today] }) {
  const text = (value) => (value === null ? "undefined" : value.toFixed(1));
  const modelled = ({ median, low, high }) => (median === null ? "undefined" : `${text(median)} (${text(low)} to ${text(high)})`);
  return table(["Fish", "PSD", "PSD-P"], [["Your survey", text(survey.psd), text(survey.psd_p)], ["The model's lake, under today's rule", modelled(today.long_run.psd), modelled(today.long_run.psd_p)]]);
}

export function lengthsFigure(survey, { gear_sees, binMm, mmPerUnit, unit }) {
  const density = (shares, widths) => shares.map((share, i) => (100 * share * mmPerUnit) / (widths[i] ?? binMm));
  const seen = gear_sees.slice(0, gear_sees.findLastIndex((share) => share > 1e-5) + 2);
  const data = [{ x: seen.map((_, bin) => ((bin + 0.5) * binMm) / mmPerUnit), y: density(seen, []), name: "Model, today's rule", mode: "lines", line: { shape: "hvh", width: 1.8, color: colour("harvest") } }];
  if (survey) {
    const { middles, shares, widths } = survey.histogram;
    data.unshift({ type: "bar", x: middles.map((mm) => mm / mmPerUnit), y: density(shares, widths), width: widths.map((mm) => (0.92 * mm) / mmPerUnit), name: "Your survey", marker: { color: colour("newborns"), opacity: 0.75 } });
  }
  return { data, layout: { ...LEGEND, hovermode: false, xaxis: { title: { text: `Length, ${unit}` }, rangemode: "tozero" }, yaxis: { title: { text: `% of the catch, per ${unit}` }, rangemode: "tozero" } } };
}

export function growthFigure(survey, { length_at_age, mmPerUnit, unit }) {
  const inUnit = (mm) => (mm === null ? null : mm / mmPerUnit);
  const ages = survey?.ages ?? [];
  const lengths = length_at_age.slice(0, Math.max(12, ...ages.map(({ age }) => age + 2)));
  const data = [{ x: lengths.map((_, age) => age), y: lengths.map(inUnit), name: "Model's mean", mode: "lines+markers", marker: { size: 4 }, line: { color: colour("harvest"), width: 1.8 } }];
  const error_y = { symmetric: false, array: ages.map(({ most, mean }) => inUnit(most - mean)), arrayminus: ages.map(({ least, mean }) => inUnit(mean - least)), thickness: 1, color: colour("newborns") };
  if (ages.length) data.push({ x: ages.map(({ age }) => age), y: ages.map(({ mean }) => inUnit(mean)), error_y, name: "Your mean and range", mode: "markers", marker: { size: 7, color: colour("newborns") } });
  return { data, layout: { ...LEGEND, hovermode: false, xaxis: { title: { text: "Age, years" } }, yaxis: { title: { text: `Length, ${unit}` }, rangemode: "tozero" } } };
}
