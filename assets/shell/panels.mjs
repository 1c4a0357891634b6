// @ts-check
// What holds for every panel and slider: a figure can fill the screen, and a swipe over one scrolls the page.

/** @param {Element | null} panel that is to fill the screen, if any */
function fillWith(panel) {
  for (const button of document.querySelectorAll("[data-full]")) {
    const own = button.closest(".panel");
    own?.classList.toggle("full", own === panel);
    button.ariaPressed = String(own === panel);
  }
}

document.addEventListener("click", ({ target }) => {
  const panel = /** @type {Element} */ (target).closest("[data-full]")?.closest(".panel");
  if (panel) fillWith(panel.classList.contains("full") ? null : panel);
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && fillWith(null));
addEventListener("popstate", () => fillWith(null));

// Plotly and the sliders would take any touch for a drag. Only a slider's thumb is left to them.
document.addEventListener("touchstart", (event) => {
  const touched = /** @type {Element} */ (event.target);
  if (touched.closest(".plot-frame, .slider") && !touched.closest("[role=slider]")) event.stopPropagation();
}, { capture: true, passive: true });
