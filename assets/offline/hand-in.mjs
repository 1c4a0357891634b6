// @ts-check
// The hand-in of a saved lesson. Its data is that of app/lessons/hand_in.py, so that `perchlab mark` reads it.

import { element, saveText } from "../shell/dom.mjs";
import { templateOf } from "../shell/figure.mjs";

/** @import { Run } from "../explore/run.mjs" */
/** @import { Work } from "./work.mjs" */

/** @param {Data} data */
async function encoded(data) {
  const deflated = new Blob([JSON.stringify(data)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")).replaceAll("+", "-").replaceAll(
    "/",
    "_",
  );
}

/** @type {(run: Run, range: Interval | null) => Promise<Element[]>} */
function figuresOf(run, range) {
  const { overTime } = run.figures;
  return Promise.all(["numbers", "growth" in overTime ? "growth" : "growth-by-abundance"].map(async (name) => {
    const layout = { ...structuredClone(overTime[name].layout), template: templateOf(run, "light") };
    layout.xaxis.range = range ?? layout.xaxis.range;
    Object.assign(layout.margin, { t: 50, b: 40 });
    const data = run.traces(name, null)?.map((trace) => ({ ...trace }));
    const src = await Plotly.toImage({ data, layout }, { format: "svg", width: 480, height: 320 });
    return element("img", { src, alt: overTime[name].title, style: "width: 50%" });
  }));
}

/** @type {(step: Data, number: number, own: Data | null, runAt: (stops: string) => Promise<Run>) => Promise<Element>} */
async function sectionOf(step, number, own, runAt) {
  const section = element("section", {}, element("h3", {}, `Step ${number}. ${step.question}`));
  const add = (/** @type {string} */ label, /** @type {string} */ text) =>
    section.append(element("p", {}, element("b", {}, `${label}: `), text));
  if (!own) return section.append(element("p", {}, "Not done.")), section;
  const verdict = own.prediction === step.answer ? " (Right.)" : ` (The answer: ${step.answer})`;
  add("Prediction", own.prediction + (own.is_reached ? verdict : ""));
  add("Tried", own.tried.join("; ") || "nothing");
  add("Goal", `${own.is_reached ? "reached" : "not reached"}. Show me was ${own.was_shown ? "used" : "not used"}.`);
  const judged = step.runs[own.stops];
  if (judged?.run) {
    const run = await runAt(own.stops);
    for (const [label, text] of judged.readings) add(label, text);
    section.append(
      element("div", { class: "figures" }, ...await figuresOf(run, step.range)),
      element("p", { class: "muted" }, run.summary?.sentence),
    );
  }
  return section;
}

/** @type {(work: Work, runAt: (index: number, stops: string) => Promise<Run>) => Promise<string>} what to tell the student */
export async function saveHandIn(work, runAt) {
  const { lesson, done: { written } } = work;
  const name = work.done.name.trim();
  /** @type {Data[]} */
  const steps = lesson.steps.map((/** @type {Data} */ { question, answer }, /** @type {number} */ index) => ({
    question,
    answer,
    work: work.onStep(index),
  }));
  if (!written.trim() && !steps.some((step) => step.work)) return "There is nothing to hand in yet: do a step first.";
  if (!name) return "Write your name first, so that your teacher knows whose work it is.";
  const now = new Date();
  const date = new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 19);
  const data = {
    name,
    date,
    lessons: [{ name: lesson.name, title: lesson.title, steps, open_question: lesson.openQuestion, written }],
  };

  const sheet = new DOMParser().parseFromString(lesson.sheet, "text/html");
  sheet.title = `${name}: perchlab hand-in`;
  const sections = await Promise.all(
    steps.map((step, index) => sectionOf(lesson.steps[index], index + 1, step.work, (stops) => runAt(index, stops))),
  );
  const answer = [
    element("h3", {}, lesson.openQuestion),
    element("p", { class: "written" }, written || "Not answered."),
  ];
  sheet.querySelector("main")?.append(
    element("h1", {}, name),
    element("p", { class: "muted" }, `A hand-in from perchlab, saved on ${date.slice(0, 16).replace("T", " at ")}.`),
    element("h2", {}, lesson.title),
    ...sections,
    ...(lesson.openQuestion ? answer : []),
    element("div", { hidden: "", "data-perchlab-hand-in": `${lesson.handInFormat}.${await encoded(data)}` }),
  );
  const [student, title] = [name, lesson.title].map((text) => text.match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 40));
  const file = `perchlab-${student ?? "hand-in"}-${title ?? "lesson"}.html`;
  saveText(`<!doctype html>\n${sheet.documentElement.outerHTML}\n`, file, "text/html");
  return `Saved as ${file}. Give that file to your teacher.`;
}
