// One step of a lesson: predict, try, and then understand.

import { button, byId, element, explained } from "../shell/dom.mjs";
import { Latest, ask, reporting } from "../shell/server.mjs";

/** A paragraph in which each technical term explains itself, the first time that it comes. */
function paragraph(text, glossary, attributes = {}) {
  const terms = Object.keys(glossary).sort((a, b) => b.length - a.length);
  const seen = new Set();
  const parts = text.replace(/\s+/g, " ").split(new RegExp(`\\b((?:${terms.join("|")})(?:s|es)?)\\b`, "i"));
  return element("p", attributes, ...parts.map((part, index) => {
    const term = index % 2 && terms.find((each) => part.toLowerCase().startsWith(each.toLowerCase()));
    if (!term || seen.has(term)) return part;
    seen.add(term);
    return explained(part, glossary[term]);
  }));
}

export class LessonView {
  #requests = new Latest();
  #prediction = null;
  #reached = false;

  constructor({ session, explorer }, { lesson, number, glossary, back, next }) {
    Object.assign(this, { session, explorer, lesson, number, back, next, step: lesson.steps[number - 1] });
    this.say = (text, attributes) => paragraph(text, glossary, attributes);
  }

  open() {
    const { lesson, number, step } = this;
    this.choices = element("div", { class: "choices", role: "group", "aria-label": "Your prediction" }, ...step.choices.map((text, index) => button(text, () => this.#predict(index + 1))));
    this.task = element("div", { hidden: "" }, element("h4", {}, "Try it"), this.say(step.task));
    this.introduction = number === 1 ? this.say(lesson.introduction) : element("span");
    const title = element("h3", {}, lesson.title, element("small", {}, `Step ${number} of ${lesson.steps.length}`));
    byId("lesson-before").replaceChildren(this.back, title, this.introduction, element("h4", {}, "Predict"), this.say(step.question), this.choices, this.task);
    this.showSliders();
    this.explorer.set({ pinned: null, chosen: null, pointer: null, range: null });
    this.session.showLink(step.lake, "address");
  }

  close() {
    this.#requests.next();
    this.explorer.set({ pointer: null });
    for (const control of document.querySelectorAll(".taught")) control.classList.remove("taught");
  }

  showSliders() {
    for (const control of document.querySelectorAll("[data-parameter]")) {
      const isTaught = this.#prediction !== null && this.step.sliders.includes(control.dataset.parameter);
      control.classList.toggle("taught", isTaught);
      if (isTaught) control.closest("details")?.setAttribute("open", "");
    }
  }

  show(run) {
    if (this.#prediction === null || !run.summary || run.link === this.judged) return;
    const isFirst = !this.judged;
    this.judged = run.link;
    if (isFirst) return;
    this.explorer.set({ pointer: null });
    reporting(async () => {
      const { met, pointer } = await ask("learn/judge", { lesson: this.lesson.name, step: this.number, scenario: run.scenario }, this.#requests.next());
      if (met) this.#explain(pointer);
      else this.status.textContent = this.#reached ? "This run does not meet the goal, but do go on exploring." : "Not yet. Keep trying.";
    });
  }

  #predict(choice) {
    if (this.#prediction !== null) return;
    this.#prediction = choice;
    this.choices.replaceChildren(element("p", { class: "predicted" }, `You predict: ${this.step.choices[choice - 1]}`));
    this.introduction.hidden = true;
    this.task.hidden = false;
    this.status = element("span", { role: "status" }, "Your goal is judged from your own run.");
    const solve = button("Show me", () => this.session.edit(({ parameters }) => Object.assign(parameters, this.step.solution)));
    byId("lesson-after").replaceChildren(element("div", { class: "row goal" }, this.status, solve));
    this.showSliders();
    this.show(this.session.run);
    document.querySelector(".taught [role=slider]")?.focus();
  }

  #explain(pointer) {
    const { step, lesson, number } = this;
    this.status.textContent = "✓ Goal reached.";
    this.explorer.set({ pointer: pointer && { ...pointer, label: step.label } });
    if (pointer) this.explorer.moveCursor(pointer.time);
    if (this.#reached) return;
    this.#reached = true;
    const isLast = number === lesson.steps.length;
    const verdict = this.#prediction === step.answer ? "Your prediction was right." : `The answer: ${step.choices[step.answer - 1]}`;
    const why = element("div", { class: "why" }, element("h4", {}, "Why"), element("p", {}, element("b", {}, verdict)), this.say(step.explanation));
    if (isLast) why.append(element("h4", {}, "To take away"), this.say(lesson.conclusion));
    why.append(button(isLast ? "Finish" : "Next step", this.next, { class: "button primary" }));
    byId("lesson-after").append(why);
  }
}
