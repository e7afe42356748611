/**
 * The three main sliders. While one moves, the page follows it from frames that were asked for in advance.
 * They are the browser's own range inputs, so that a drag costs Dash nothing until it ends.
 */

import { all, html, on, one } from "../dom.js";
import { framesOf, nearest } from "../frames.js";
import { number } from "../live.js";
import { show } from "../stage.js";
import { inUse } from "./patch.js";
import { act, isBusy, post } from "./session.js";

/** @type {{ path: string, id: number, frames?: import("../frames.js").Frames } | null} */
let sweep = null;
/** The group whose slider has moved and has not been let go. @type {HTMLElement | null} */
let moving = null;
let [requests, keyHeld] = [0, false];

const rangeOf = (/** @type {HTMLElement} */ group) => /** @type {HTMLInputElement} */ (one("[type=range]", group));
const fieldOf = (/** @type {HTMLElement} */ group) => /** @type {HTMLInputElement} */ (one("[data-path]", group));
const groupOf = (/** @type {HTMLElement} */ range) => /** @type {HTMLElement} */ (range.closest("[data-slider]"));

/** @param {HTMLElement} group */
function prepare(group) {
  const path = group.dataset.slider ?? "";
  if (sweep?.path === path || isBusy() || !one("#view-compare") || (moving && moving !== group)) return;
  sweep = { path, id: ++requests };
  post("frames", { id: sweep.id, slider: path });
}

function follow() {
  if (!moving) return;
  const value = rangeOf(moving).valueAsNumber;
  fieldOf(moving).value = number(value, 3, "plain");
  const frames = sweep?.path === moving.dataset.slider && sweep?.frames;
  if (frames) show(frames.at(nearest(frames.column("slider"), value)));
}

function letGo() {
  if (!moving || keyHeld) return;
  const group = moving;
  moving = null;
  inUse.delete(fieldOf(group).id);
  // A fourth decimal keeps 1.005 from being read as a thousand and five.
  act({ do: "slide", name: group.dataset.slider, value: rangeOf(group).value.replace(/\.\d{3}$/, "$&0") });
}

/**
 * Frames stay good as long as only their own slider moves.
 * @param {import("../types.js").Action[] | null} actions
 */
export function afterReply(actions) {
  if (!actions?.every((action) => action.do === "slide" && action.name === sweep?.path)) sweep = null;
  const next = moving ?? one("[data-slider]:hover");
  if (next) prepare(next);
  follow();
}

export function refreshSliders() {
  for (const place of all("[data-range]")) {
    if (!place.firstChild) place.append(html("input", { type: "range" }));
    if (groupOf(place) !== moving && !isBusy()) Object.assign(rangeOf(place), JSON.parse(place.dataset.range ?? ""));
  }
}

document.addEventListener("frames-reply", (event) => {
  const reply = JSON.parse(/** @type {CustomEvent<string | null>} */ (event).detail ?? "{}");
  if (!sweep || reply.id !== sweep.id || !reply.frames) return;
  sweep.frames = framesOf(reply.frames);
  follow();
});

const RANGE = "[data-range] input";
on("pointerover", "[data-slider]", prepare);
on("focusin", RANGE, (range) => prepare(groupOf(range)));
on("input", RANGE, (range) => {
  moving = groupOf(range);
  inUse.add(fieldOf(moving).id);
  prepare(moving);
  follow();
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
