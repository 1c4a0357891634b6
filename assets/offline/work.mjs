// @ts-check
// A student's work on a saved lesson. It has the shape of app/lessons/work.py, and is kept in the browser if that allows.

/** @typedef {{ name: string, written: string, steps: Record<string, Data> }} Done */

export class Work {
  /** @type {Done} for a browser that keeps nothing */
  #remembered = { name: "", written: "", steps: {} };

  /** @param {Data} lesson */
  constructor(lesson) {
    this.lesson = lesson;
    this.key = `perchlab-saved-lesson ${lesson.name}`;
  }

  /** @returns {Done} read afresh, since another tab may have added to it */
  get done() {
    try {
      return JSON.parse(localStorage.getItem(this.key) ?? "null") ?? this.#remembered;
    } catch {
      return this.#remembered;
    }
  }

  /** @param {(done: Done) => void} change */
  update(change) {
    change(this.#remembered = this.done);
    try {
      localStorage.setItem(this.key, JSON.stringify(this.#remembered));
    } catch {
      // It then lasts until the tab is closed.
    }
  }

  /** @param {number} index of a step, whose work is of no use if a teacher has since changed its question */
  onStep(index) {
    const [own, step] = [this.done.steps[index], this.lesson.steps[index]];
    return own?.question === step.question && step.choices.includes(own.prediction) ? own : null;
  }

  /** @type {(index: number, prediction: string) => void} the first one stands */
  predict(index, prediction) {
    if (this.onStep(index)) return;
    const begun = {
      question: this.lesson.steps[index].question,
      prediction,
      tried: [],
      tries: 0,
      was_shown: false,
      is_reached: false,
      link: "",
    };
    this.update(({ steps }) => (steps[index] = begun));
  }

  /** @type {(index: number, stops: string, link: string, wasShown: boolean) => void} */
  record(index, stops, link, wasShown) {
    const { tried, is_met } = this.lesson.steps[index].runs[stops];
    this.update(({ steps: { [index]: own } }) => {
      if (own.tried.at(-1) !== tried) {
        own.tried = [...own.tried.slice(0, 10), ...own.tried.slice(10).slice(11 - this.lesson.limits.tried), tried];
        own.tries += 1;
      }
      own.was_shown ||= wasShown && !own.is_reached;
      if (is_met || !own.is_reached) Object.assign(own, { link, stops });
      own.is_reached ||= is_met;
    });
  }
}
