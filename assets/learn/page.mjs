// The Learn page: the list of lessons, a lesson beside the live figures, or one fish.

import { button, byId, element } from "../shell/dom.mjs";
import { ask, reporting } from "../shell/server.mjs";
import { LessonView } from "./lesson.mjs";
import { OneFish } from "./one-fish.mjs";

const FINISHED = "perchlab-lessons";

function finished() {
  try {
    return JSON.parse(localStorage.getItem(FINISHED)) ?? [];
  } catch {
    return []; // storage may be switched off
  }
}

export class LearnPage {
  needsRun = true;
  #entered = false;
  #lesson = null;

  constructor(main, shell) {
    this.shell = shell;
    this.fish = new OneFish(main, shell);
    this.ready = reporting(async () => Object.assign(this, await ask("learn/catalogue", {})));
  }

  async show(run) {
    const isArriving = !this.#entered;
    [this.run, this.#entered] = [run, true];
    await this.ready;
    if (!this.#entered || !this.lessons) return;
    if (isArriving) this.#turnTo(Object.fromEntries(new URLSearchParams(location.hash.slice(1))), true);
    else this.#update();
  }

  controlsShown() {
    this.#lesson?.showSliders();
  }

  leave() {
    this.#entered = false;
    this.#lesson?.close();
    this.#lesson = null;
  }

  #update() {
    this.#lesson?.show(this.run);
    if (this.#mode === "fish") reporting(() => this.fish.show(this.run));
  }

  get #mode() {
    return document.querySelector(".page").dataset.learning;
  }

  #turnTo({ lesson: name, step = 1, view }, isArriving = false) {
    this.#lesson?.close();
    const lesson = this.lessons.find((each) => each.name === name);
    const number = lesson?.steps[step - 1] ? Number(step) : 1;
    const mode = lesson ? "lesson" : view === "fish" ? "fish" : "list";
    document.querySelector(".page").dataset.learning = mode;
    const fragment = { lesson: `#${new URLSearchParams({ lesson: name, step: number })}`, fish: "#view=fish", list: "" }[mode];
    history[isArriving ? "replaceState" : "pushState"](null, "", location.search + fragment);
    byId("lesson-after").replaceChildren();
    const back = button("‹ All lessons", () => this.#turnTo({}), { class: "link" });
    const next = () => (number < lesson.steps.length ? this.#turnTo({ lesson: name, step: number + 1 }) : this.#finish(name));
    this.#lesson = lesson ? new LessonView(this.shell, { lesson, number, glossary: this.glossary, back, next }) : null;
    if (this.#lesson) this.#lesson.open();
    else byId("lesson-before").replaceChildren(...(mode === "fish" ? [back] : this.#list()));
    if (!isArriving) byId("lesson-before").querySelector("button").focus();
    document.querySelector(".page > aside").scrollTop = 0;
    if (mode === "fish") this.#update();
  }

  #finish(name) {
    try {
      localStorage.setItem(FINISHED, JSON.stringify([...new Set([...finished(), name])]));
    } catch {
      // The tick is only a convenience.
    }
    this.#turnTo({});
  }

  #list() {
    const entry = (title, note, place) => button(element("span", {}, element("b", {}, title), element("small", {}, note)), () => this.#turnTo(place), { class: "entry" });
    const done = finished();
    return [
      element("h3", {}, "Lessons"),
      element("p", {}, "In each step you make a prediction, try it on a living lake, and find out why. A lesson takes about ten minutes."),
      ...this.lessons.map(({ name, title, steps }, index) => entry(`${index + 1}. ${title}`, `${steps.length} steps${done.includes(name) ? " · ✓ finished" : ""}`, { lesson: name })),
      entry("One fish", "What a fish can do at each length", { view: "fish" }),
    ];
  }
}
