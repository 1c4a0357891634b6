// @ts-check
// Size limits: sending each edit in its turn, following a dragged slider, and pulling the answer a step at a time.
// The server makes every decision, in app/pages/limits.

import { keepSettings } from "../shell/address.mjs";
import { saveText } from "../shell/dom.mjs";
import { find } from "../shell/find.mjs";
import { showNotice } from "../shell/notice.mjs";
import { ask, Latest, pause, Refusal, reporting } from "../shell/server.mjs";
import { Screen } from "./screen.mjs";

/** @typedef {{ field: string, value: unknown }} Edit */

export class Limits {
  #link = "";
  /** @type {Record<string, string>} those of the address's fragment */
  #settings = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  #pulls = new Latest();
  #drags = new Latest();
  /** @type {Promise<boolean> | null} the edits that are under way, and whether the last was taken */
  editing = null;
  /** @type {{ latest: Edit, sent: Edit | null } | null} */
  #drag = null;
  #isOpen = true;

  /**
   * @param {Setup} setup
   * @param {(link: string, gesture: string) => Promise<unknown>} open puts a link in the address, and calls `show`
   */
  constructor(setup, open) {
    this.open = open;
    this.model = setup.scenario.model;
    this.screen = new Screen(setup.figures.templates, (rule) => this.edit({ field: "dot", value: rule }));
    this.#showView();
  }

  close() {
    this.#isOpen = false;
    this.#pulls.next();
    this.#drags.next();
    this.screen.close();
  }

  /** @param {string} state */
  set #state(state) {
    find("#limits").dataset.state = state;
  }

  get #question() {
    return { link: this.#link, settings: this.#settings };
  }

  /** @param {Setup} setup of the lake that is now in the address */
  show({ link, scenario }) {
    this.model = scenario.model;
    if (this.editing || this.#drag) return;
    this.#link = link;
    this.#pull();
  }

  /** @param {Edit} edit */
  edit(edit) {
    this.#pulls.next();
    this.#state = find("#limits").dataset.state === "dragging" ? "working" : "starting";
    const taken = (this.editing ?? Promise.resolve()).then(async () => {
      const address = await reporting(() => ask("limits/edit", { ...this.#question, ...edit }));
      if (address) await this.#adopt(address, edit.field);
      if (address?.notice) showNotice(address.notice);
      if (this.editing === taken) {
        this.editing = null;
        if (this.#isOpen && !this.#drag) this.#pull({ keepsBoxes: !address });
      }
      return Boolean(address);
    });
    this.editing = taken;
  }

  /** @type {(address: Data, gesture: string) => Promise<void>} */
  async #adopt({ link, settings }, gesture) {
    if (!this.#isOpen) return;
    this.#link = link;
    Object.assign(this.#settings, settings);
    await this.open(link, gesture);
    this.#writeSettings();
  }

  #writeSettings() {
    const given = Object.entries(this.#settings).filter(([, value]) => value);
    if (this.#isOpen) keepSettings(String(new URLSearchParams(given)), this.model);
  }

  /**
   * A slider has moved, and is still held. One request is under way at a time, for its newest place.
   * @param {Edit} edit
   */
  async drag(edit) {
    this.screen.forget(`limits-${edit.field}-slider`);
    if (this.#drag) return void (this.#drag.latest = edit);
    const [drag, signal] = [this.#drag = { latest: edit, sent: /** @type {Edit | null} */ (null) }, this.#drags.next()];
    this.#pulls.next();
    this.#state = "dragging";
    if (this.editing) await this.editing;
    while (this.#drag === drag && this.#isOpen) {
      if (drag.sent === drag.latest) {
        await pause(4);
        continue;
      }
      const sent = (drag.sent = drag.latest);
      const answer = await reporting(() => ask("limits/try", { ...this.#question, ...sent }, signal));
      if (answer) this.screen.show(answer);
    }
  }

  release() {
    if (!this.#drag) return;
    const { latest } = this.#drag;
    this.#drag = null;
    this.#drags.next();
    this.edit(latest);
  }

  /** @param {{ keepsBoxes?: boolean }} how what the user got wrong stays in its box, for them to put right */
  async #pull({ keepsBoxes = false } = {}) {
    const signal = this.#pulls.next();
    if (find("#limits").dataset.state !== "working") this.#state = "starting";
    try {
      const { boxes, opens, settings, ...sidebar } = await ask("limits/sidebar", this.#question, signal);
      this.screen.show(keepsBoxes ? sidebar : { boxes, ...sidebar });
      if (opens) return await this.#moveOn(opens);
      Object.assign(this.#settings, settings);
      for (let progress, wasSettled = false; progress !== null;) {
        const answer = await ask("limits/answer", { ...this.#question, progress }, signal);
        if (answer.opens) return await this.#moveOn(answer.opens);
        this.screen.show(answer);
        progress = answer.progress;
        this.#state = progress === null ? "done" : answer.isSettled ? "settled" : "working";
        if (answer.isSettled && !wasSettled) this.#showView();
        wasSettled = answer.isSettled;
      }
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      this.#state = "refused";
      this.screen.show({ parts: { "limits-headline": error.message, "limits-note": "", "limits-status": "" } });
    }
  }

  /** @param {Data} address that the page has chosen itself, which is no step of the browser's history */
  async #moveOn(address) {
    const moved = this.#adopt(address, "address").then(() => {
      if (this.editing === moved) {
        this.editing = null;
        if (this.#isOpen && !this.#drag) this.#pull();
      }
      return true;
    });
    await (this.editing = moved);
  }

  /** @param {string} view which is closed again if it is the open one */
  toggle(view) {
    this.#settings.view = view === this.#settings.view ? "" : view;
    this.#writeSettings();
    this.#showView();
    if (this.#settings.view) find("#limits > .more").scrollIntoView({ block: "start" });
  }

  get #isSettled() {
    return ["settled", "done"].includes(find("#limits").dataset.state ?? "");
  }

  #showView() {
    const view = this.#settings.view ?? "";
    for (const button of document.querySelectorAll("#limits [data-view]")) {
      button.ariaExpanded = String(/** @type {HTMLElement} */ (button).dataset.view === view);
    }
    const isOpen = Boolean(document.querySelector("#limits [data-view][aria-expanded=true]"));
    find("#limits").dataset.open = isOpen ? view : "";
    if (isOpen && this.#isSettled) {
      dash_clientside.set_props("limits-settled", { data: structuredClone(this.#question) });
    }
  }

  /** @param {string} name of a file, which is made once the page has its final answer */
  async download(name) {
    const waiting = "The file will be saved as soon as it is worked out…";
    if (this.editing && !(await this.editing)) return;
    if (find("#limits").dataset.state === "refused") return showNotice(find("#limits-headline").innerText);
    showNotice(waiting);
    while (this.#isOpen && !this.#isSettled && find("#limits").dataset.state !== "refused") await pause(50);
    const file = this.#isOpen && await reporting(() => ask("limits/file", { ...this.#question, name }));
    showNotice("", [waiting]);
    if (file) saveText(file.content, file.name, file.type);
  }
}
