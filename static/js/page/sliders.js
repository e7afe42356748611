/**
 * The three main sliders. While one moves, the page follows it from frames that were asked for in advance.
 * They are the browser's own range inputs, so that a drag costs Dash nothing until it ends.
 */

import { keepInSight, refit } from "../charts/axes.js";
import { all, html, on, one } from "../dom.js";
import { nearest } from "../frames.js";
import { show } from "../stage.js";
import { refreshDock } from "./dock.js";
import { isDragged } from "./dragging.js";
import { inUse } from "./patch.js";
import { isBusy } from "./session.js";
import { prepare, renewSweep, setDragging, setOutdated, showValue, slide, sweptFrames } from "./sweeps.js";
import "./travelling.js";

/** The group whose slider has moved and has not been let go. @type {HTMLElement | null} */
let moving = null;
let keyHeld = false;

const rangeOf = (/** @type {HTMLElement} */ group) => /** @type {HTMLInputElement} */ (one("[type=range]", group));
const fieldOf = (/** @type {HTMLElement} */ group) => /** @type {HTMLInputElement} */ (one("[data-path]", group));
const groupOf = (/** @type {HTMLElement} */ range) => /** @type {HTMLElement} */ (range.closest("[data-slider]"));
const pathOf = (/** @type {HTMLElement} */ group) => group.dataset.slider ?? "";

function follow() {
  if (!moving) return;
  const [value, frames] = [rangeOf(moving).valueAsNumber, sweptFrames(pathOf(moving))];
  showValue(pathOf(moving), value);
  setOutdated(!frames);
  if (!frames) return;
  show(frames.at(nearest(frames.column("slider"), value)));
  keepInSight();
}

function letGo() {
  if (!moving || keyHeld) return;
  const group = moving;
  moving = null;
  setDragging(null);
  inUse.delete(fieldOf(group).id);
  slide(pathOf(group), rangeOf(group).valueAsNumber);
}

/** @param {import("../types.js").Action[] | null} actions Null for a link just opened. */
export function afterReply(actions) {
  refit(Boolean(actions?.every((action) => action.do === "slide")));
  renewSweep(actions);
}

export function refreshSliders() {
  refreshDock();
  for (const place of all("[data-range]")) {
    if (!place.firstChild) place.append(html("input", { type: "range" }));
    if (groupOf(place) !== moving && !isBusy() && !isDragged()) Object.assign(rangeOf(place), JSON.parse(place.dataset.range ?? ""));
  }
}

const RANGE = "[data-range] input";
on("pointerover", "[data-slider]", (group) => prepare(pathOf(group)));
on("focusin", RANGE, (range) => prepare(pathOf(groupOf(range))));
on("input", RANGE, (range) => {
  moving = groupOf(range);
  inUse.add(fieldOf(moving).id);
  setDragging({ name: pathOf(moving), follow });
});
on("keydown", RANGE, () => (keyHeld = true));
on("change", RANGE, letGo);
// A drag that ends where it began is no change to the browser.
for (const end of ["pointerup", "keyup", "focusout"]) {
  document.addEventListener(end, () => {
    keyHeld = false;
    letGo();
  });
}
