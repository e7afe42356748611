/** On a phone the sliders lie far below the charts. While a chart is in view, one of them stays at the bottom edge. */

import { all, on, one } from "../dom.js";

const narrow = matchMedia("(max-width: 820px)");
/** @type {Set<Element>} */
const inView = new Set();
let chosen = "deceleration";

function arrange() {
  const docked = narrow.matches && [...inView].some((chart) => chart.isConnected) && !("present" in document.documentElement.dataset);
  one("#sliders")?.toggleAttribute("data-docked", docked);
  for (const group of all("[data-slider]")) group.toggleAttribute("data-chosen", group.dataset.slider === chosen);
}

const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target, intersectionRatio } of entries) inView[intersectionRatio >= 0.3 ? "add" : "delete"](target);
    arrange();
  },
  { threshold: 0.3 },
);

/** Call this whenever charts or sliders may have come or gone. */
export function refreshDock() {
  for (const chart of inView) if (!chart.isConnected) inView.delete(chart);
  for (const chart of all("#view-compare [data-layer]:not(.low)")) watcher.observe(chart);
  arrange();
}

narrow.addEventListener("change", arrange);
// There the labels are tabs; they must not open the keyboard.
on("click", "[data-docked] [data-slider] > label", (label, event) => {
  event.preventDefault();
  chosen = label.parentElement?.dataset.slider ?? chosen;
  arrange();
});
