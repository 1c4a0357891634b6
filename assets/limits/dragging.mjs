// @ts-check
// Watching the sliders of Size limits in the page, since Dash tells of a move only when the slider is let go.

import { find } from "../shell/find.mjs";

const LAST_MOVE_MS = 150; // a slider takes its place a frame or two after the press that moves it

/** @param {() => import("./limits.mjs").Limits | null} current the page, while it is open */
export function followRuleSliders(current) {
  /** @type {HTMLElement | null} the one that the user is moving; any other is being moved by us */
  let held = null;
  let [isDown, timer] = [false, 0];
  for (const kind of ["keydown", "pointerdown"]) {
    document.addEventListener(kind, (event) => {
      if (event instanceof KeyboardEvent && !/^(Arrow|Home|End|Page)/.test(event.key)) return;
      clearTimeout(timer);
      held = /** @type {Element} */ (event.target).closest(".rule-slider");
      isDown = true;
    }, true);
  }
  const letGo = () => {
    isDown = false;
    clearTimeout(timer);
    timer = setTimeout(() => (held = null), LAST_MOVE_MS);
    current()?.release();
  };
  for (const kind of ["keyup", "pointerup", "pointercancel"]) document.addEventListener(kind, letGo, true);
  addEventListener("blur", letGo);

  new MutationObserver((moves) => {
    const [page, slider] = [current(), held];
    if (!page || !slider || !moves.some(({ target }) => slider.contains(target))) return;
    const value = [...slider.querySelectorAll("[role=slider]")].map((thumb) => Number(thumb.ariaValueNow));
    page.drag({ field: slider.dataset.field ?? "", value });
    if (!isDown) page.release();
  }).observe(find("aside"), { subtree: true, attributeFilter: ["aria-valuenow"] });
}
