/** On a phone the sliders lie far below the charts. While a chart is in view, one of them stays at the bottom edge. */

import { all, on, one } from "../dom.js";

const narrow = matchMedia("(max-width: 820px)");
/** @type {Set<Element>} */
const inView = new Set();
let chosen = "deceleration";

function arrange() {
  const groups = all("[data-slider]");
  const docked = narrow.matches && inView.size > 0 && groups.length > 0 && !("present" in document.documentElement.dataset);
  one("#sliders")?.toggleAttribute("data-docked", docked);
  const shown = groups.find((group) => group.dataset.slider === chosen) ?? groups[0];
  for (const group of groups) group.toggleAttribute("data-chosen", group === shown);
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
  // In Drive, the transport bar has that place.
  for (const chart of all(".view:not(.drive) .chart:not(.low)")) watcher.observe(chart);
  arrange();
}

narrow.addEventListener("change", arrange);
// There the labels are tabs; they must not open the keyboard.
on("click", "[data-docked] [data-slider] > label", (label, event) => {
  event.preventDefault();
  chosen = label.parentElement?.dataset.slider ?? chosen;
  arrange();
});
