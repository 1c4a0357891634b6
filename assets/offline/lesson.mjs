// @ts-check
// A lesson that is saved as one file: see app/pages/learn/saved_lesson.py, which has judged every run beforehand.

import { Explorer } from "../explore/explorer.mjs";
import { Run } from "../explore/run.mjs";
import { built } from "../shell/components.mjs";
import { element } from "../shell/dom.mjs";
import { find } from "../shell/find.mjs";
import { unpacked } from "../shell/packing.mjs";
import "../shell/panels.mjs";
import { saveHandIn } from "./hand-in.mjs";
import { Work } from "./work.mjs";

/** @type {Data} */
const lesson = JSON.parse(find("#lesson").textContent ?? "");
const work = new Work(lesson);

const darkness = matchMedia("(prefers-color-scheme: dark)");
darkness.onchange = () => (document.documentElement.dataset.mantineColorScheme = darkness.matches ? "dark" : "light");
darkness.dispatchEvent(new Event("change"));
find("#frame").append(built(lesson.results));
const explorer = new Explorer();

/** @type {(index: number, stops: string) => Promise<Run>} the run at a place of a step's sliders, such as "3,0" */
async function runAt(index, stops) {
  const bytes = Uint8Array.from(atob(lesson.steps[index].runs[stops].run), (letter) => letter.charCodeAt(0));
  const answer = unpacked(
    await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer(),
  );
  const run = new Run(answer.setup);
  run.add(answer);
  return run;
}

/** @type {(label: string, press: () => void, attributes?: Data) => HTMLElement} */
function button(label, press, attributes = {}) {
  const made = element("button", { class: "button", ...attributes }, label);
  made.addEventListener("click", press);
  return made;
}

/** @type {(tag: string, attributes: Data, field: "name" | "written") => HTMLElement} a box whose text is kept as it is typed */
function keptBox(tag, attributes, field) {
  const box = Object.assign(element(tag, attributes), { value: work.done[field] });
  box.addEventListener("input", () => work.update((done) => (done[field] = box.value)));
  addEventListener("storage", () => (box.value = work.done[field]));
  return box;
}

/** One step in the sidebar: predict, try, and then understand. */
class Step {
  #sliders;
  #readings = element("dl", { id: "step-readings" });
  #status = element("span", { id: "step-status", role: "status" });
  #steps = element("div", { id: "step-list", class: "row tabs", role: "group", "aria-label": "Steps" });
  #why = element("div");

  /** @param {number} index */
  constructor(index) {
    this.index = index;
    /** @type {Data} */
    this.step = lesson.steps[index];
    const own = work.onStep(index);
    const stops = this.step.runs[own?.stops]?.run ? own?.stops : this.#stopsAt("start");
    this.#sliders = /** @type {Data[]} */ (this.step.sliders).map(({ label, texts }, place) => {
      const input = element("input", {
        type: "range",
        max: texts.length - 1,
        value: stops.split(",")[place],
        "aria-label": label,
      });
      input.addEventListener("input", () => this.#follow());
      input.addEventListener("change", () => this.#follow({ isATry: true }));
      return { input, label, texts, words: element("b") };
    });
    history.replaceState(null, "", `#step=${index + 1}`);
    find("#page-sidebar").replaceChildren(
      element("h2", {}, `Step ${index + 1} of ${lesson.steps.length}`),
      this.#steps,
      ...(index === 0 && !own ? [built(lesson.introduction)] : []),
      element("h3", {}, "Predict"),
      built(this.step.texts.question),
      ...(own ? this.#trial(own) : [this.#choices()]),
      this.#why,
      ...handing(),
    );
    this.#showProgress();
    explorer.set({ pinned: null, chosen: null, pointer: null, range: this.step.range, only: this.step.panels });
    this.#follow();
    if (own) runAt(index, this.#stopsAt("start")).then((pinned) => present === this && explorer.set({ pinned }));
  }

  /** @param {"start" | "solution"} which */
  #stopsAt(which) {
    return /** @type {Data[]} */ (this.step.sliders).map((slider) => slider[which]).join();
  }

  get #stops() {
    return this.#sliders.map(({ input }) => input.value).join();
  }

  #choices() {
    /** @type {string[]} */
    const choices = [...this.step.choices];
    for (let last = choices.length - 1; this.step.shuffle && last > 0; last--) {
      choices.push(...choices.splice(Math.floor(Math.random() * (last + 1)), 1));
    }
    const predict = (/** @type {string} */ choice) => () => {
      work.predict(this.index, choice);
      open(this.index);
      find(".saved-slider input").focus();
    };
    const buttons = choices.map((choice) => button(choice, predict(choice)));
    return element("div", { class: "choices", role: "group", "aria-label": "Your prediction" }, ...buttons);
  }

  /** @param {Data} own */
  #trial(own) {
    const showMe = button("Show me", () => {
      this.#sliders.forEach(({ input }, place) => (input.value = this.step.sliders[place].solution));
      this.#follow({ isATry: true, wasShown: true });
    });
    return [
      element("p", { class: "predicted" }, `You predict: ${own.prediction}`),
      element("h3", {}, "Try it"),
      built(this.step.texts.task),
      ...this.#sliders.map(({ label, words, input }) =>
        element("div", { class: "saved-slider" }, element("span", {}, label), words, input)
      ),
      this.#readings,
      element("div", { class: "row goal" }, this.#status, showMe),
    ];
  }

  /** Show the run at the sliders' place. It is judged once they are let go. */
  async #follow({ isATry = false, wasShown = false } = {}) {
    const [stops, isAtTheStart] = [this.#stops, this.#stops === this.#stopsAt("start")];
    const judged = this.step.runs[stops];
    for (const { input, words, texts } of this.#sliders) input.ariaValueText = words.textContent = texts[input.value];
    if (judged.refusal) return void (this.#status.textContent = judged.refusal);
    const run = await runAt(this.index, stops);
    if (isATry && !isAtTheStart) work.record(this.index, stops, run.link, wasShown);
    if (present !== this || stops !== this.#stops) return;
    explorer.show(run);
    const isReached = work.onStep(this.index)?.is_reached;
    this.#status.textContent = isReached && !judged.is_met && !isAtTheStart ? lesson.goingOn : judged.status;
    this.#readings.replaceChildren(
      ...judged.readings.flatMap((
        /** @type {string[]} */ [label, text],
      ) => [element("dt", {}, label), element("dd", {}, text)]),
    );
    if (judged.pointer && isReached) explorer.pointAt({ ...judged.pointer, link: run.link });
    if (isATry) this.#showProgress();
  }

  #showProgress() {
    const tabs = /** @type {Data[]} */ (lesson.steps).map((_, index) =>
      button(`Step ${index + 1}${work.onStep(index)?.is_reached ? " ✓" : ""}`, () => open(index), {
        "aria-pressed": index === this.index,
      })
    );
    this.#steps.replaceChildren(...tabs);
    const own = work.onStep(this.index);
    if (!own?.is_reached || this.#why.hasChildNodes()) return;
    const verdict = own.prediction === this.step.answer
      ? "Your prediction was right."
      : `The answer is “${this.step.answer}”`;
    const isLast = this.index === lesson.steps.length - 1;
    const onward = isLast ? ending() : [button("Next step", () => open(this.index + 1), { class: "button primary" })];
    this.#why.append(
      element(
        "div",
        { class: "why" },
        element("h3", {}, "Why"),
        element("p", {}, element("b", {}, verdict)),
        built(this.step.texts.explanation),
        ...onward,
      ),
    );
  }
}

function ending() {
  const written = [
    element("h3", {}, "In your own words"),
    element("label", { for: "step-written" }, lesson.openQuestion),
    keptBox("textarea", { id: "step-written", rows: 5, maxlength: lesson.limits.answer }, "written"),
  ];
  return [element("h3", {}, "To take away"), built(lesson.conclusion), ...(lesson.openQuestion ? written : [])];
}

function handing() {
  const said = element("p", { id: "hand-in-status", role: "status" });
  const afresh = () => {
    if (!confirm("This erases your name and your work on this lesson. Have you saved your hand-in?")) return;
    work.update((done) => Object.assign(done, { name: "", written: "", steps: {} }));
    open(0);
  };
  return [
    element("h3", {}, "Hand in"),
    element("label", { for: "student" }, "Your name"),
    keptBox("input", { id: "student", maxlength: lesson.limits.name, autocomplete: "off" }, "name"),
    element(
      "div",
      { class: "row" },
      button("Save my hand-in", async () => (said.textContent = await saveHandIn(work, runAt))),
      button("Start afresh", afresh),
    ),
    said,
  ];
}

/** @type {Step} */
let present;

/** @param {number} index */
function open(index) {
  const hadFocus = find("#page-sidebar").contains(document.activeElement);
  present = new Step(index);
  if (hadFocus) find("#step-list [aria-pressed=true]").focus();
}

open(Math.min(Math.max(Number(location.hash.match(/step=(\d+)/)?.[1] ?? 1), 1), lesson.steps.length) - 1);
