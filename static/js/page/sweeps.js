/** The frames that a drag follows. They are asked for when the pointer comes near, so the drag itself makes no request. */

import { rangesShown } from "../charts/axes.js";
import { all, one } from "../dom.js";
import { framesOf } from "../frames.js";
import { number } from "../live.js";
import { stage } from "../stage.js";
import { act, isBusy, post } from "./session.js";

/** The sliders that a drag of the train moves at once. */
export const TRAIN = ["distance", "state.speed_kmh"];

/** @type {{ name: string, axes: string, id: number, frames?: import("../frames.js").Frames, failed?: boolean } | null} */
let sweep = null;
let requests = 0;
/** The drag in progress: the sweep that it needs, how it draws, and what it does if it cannot do without frames.
 * @type {{ name: string, follow: () => void, giveUp?: () => void } | null} */
let dragging = null;

/** @param {string} name A slider's path, or "train". */
export function prepare(name) {
  if (!stage.scene || isBusy() || !one("#view-compare") || (dragging && dragging.name !== name)) return;
  // The train's states fill what the chart shows, so a zoom makes them finer.
  const axes = name === "train" ? rangesShown(stage.scene, "current") : undefined;
  if (sweep?.name === name && sweep.axes === JSON.stringify([axes])) return;
  sweep = { name, axes: JSON.stringify([axes]), id: ++requests };
  post("frames", { id: sweep.id, slider: name, axes: axes && { x: axes.x, y: axes.y } });
}

/** @param {string} name */
export const sweptFrames = (name) => (sweep?.name === name ? sweep.frames : undefined);

/**
 * Fade the results while a field names another state than theirs.
 * @param {boolean} outdated
 */
export const setOutdated = (outdated) => document.documentElement.toggleAttribute("data-outdated", outdated);

/**
 * A sentence or table that grows by a line must not move the chart under the pointer.
 * @param {boolean} held
 */
function holdLayout(held) {
  const parts = all(held ? ".view > :not([data-held])" : "[data-held]");
  const heights = parts.map((part) => (held ? `${part.getBoundingClientRect().height}px` : ""));
  parts.forEach((part, n) => {
    part.toggleAttribute("data-held", held);
    part.style.height = heights[n];
  });
}

/** @param {typeof dragging} drag Null when it has ended. */
export function setDragging(drag) {
  dragging = drag;
  holdLayout(drag !== null);
  if (!drag) return;
  prepare(drag.name);
  if (sweep?.name === drag.name && sweep.failed && drag.giveUp) drag.giveUp();
  else drag.follow();
}

/**
 * Show a value in its field while it is dragged.
 * @param {string} path
 * @param {number} value
 */
export function showValue(path, value) {
  const field = /** @type {HTMLInputElement | null} */ (one(`[data-slider="${path}"] [data-path]`));
  if (field) field.value = number(value, 3, "plain");
}

/**
 * @param {string} path
 * @param {number} value
 */
export function slide(path, value) {
  // A fourth decimal keeps 1.005 from being read as a thousand and five.
  act({ do: "slide", name: path, value: String(value).replace(/\.\d{3}$/, "$&0") });
}

/**
 * Frames stay good as long as only what they sweep has moved.
 * @param {import("../types.js").Action[] | null} actions
 */
export function renewSweep(actions) {
  setOutdated(false);
  const swept = sweep?.name === "train" ? TRAIN : [sweep?.name];
  if (!actions?.every((action) => action.do === "slide" && swept.includes(action.name ?? ""))) sweep = null;
  const pointed = one("[data-slider]:hover, [data-drag]:hover")?.dataset;
  if (pointed && !dragging) prepare(pointed.slider ?? pointed.drag ?? "");
  setDragging(dragging);
}

document.addEventListener("frames-reply", (event) => {
  const reply = JSON.parse(/** @type {CustomEvent<string | null>} */ (event).detail ?? "{}");
  if (!sweep || reply.id !== sweep.id) return;
  if (reply.frames) sweep.frames = framesOf(reply.frames);
  else sweep.failed = true;
  setDragging(dragging);
});
