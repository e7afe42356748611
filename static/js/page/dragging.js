/**
 * Dragging in a chart: the train sets distance and speed, the parabola the deceleration.
 * All on show is one swept state, so no formula is needed here, and the release lands on that state.
 */

import { pointOf } from "../charts/limits.js";
import { coursePoints } from "../charts/train.js";
import { on, one } from "../dom.js";
import { framesOf, nearest } from "../frames.js";
import { plotIn, show, stage } from "../stage.js";
import { act } from "./session.js";
import { TRAIN, prepare, setDragging, setOutdated, showValue, slide, sweptFrames } from "./sweeps.js";

/** @typedef {import("../charts/canvas.js").Point} Point */
/** @typedef {import("../charts/plot.js").Plot} Plot */
/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {{ values: Record<string, number>, frame?: Frame } | null} Found The sliders' values by path, and their frame. */

/** A press that moves less is a click, and changes nothing. */
const SLACK_PX = 3;
const COARSE = 12;
const root = document.documentElement;

/**
 * @typedef {object} Drag
 * @property {string} name "train" or "deceleration".
 * @property {number} pointer
 * @property {HTMLElement} chart
 * @property {HTMLElement | null} ring The train's handle, if that is dragged.
 * @property {Point} pressed
 * @property {Point} offset From the pointer to what it holds.
 * @property {Point | null} at Null until it has moved.
 * @property {boolean} released A parabola that is let go before its frames have come waits for them.
 */
/** @type {Drag | null} */
let drag = null;

export const isDragged = () => Boolean(drag?.at);

/**
 * The closest whole number within a slider's range.
 * @param {string} path
 * @param {number} value
 */
function allowed(path, value) {
  const { min, max } = stage.scene?.sliders?.[path] ?? { min: -Infinity, max: Infinity };
  return Math.max(min, Math.min(max, Math.round(value)));
}

/**
 * The swept state nearest to the pointer. Until those have come there is no frame, only values to let go at.
 * @param {Plot} plot
 * @param {Point} at
 * @returns {Found}
 */
function trainAt(plot, at) {
  const [wanted, frames] = [[plot.m(at.x), plot.kmh(at.y)], sweptFrames("train")];
  if (!frames) return { values: Object.fromEntries(TRAIN.map((path, n) => [path, allowed(path, wanted[n])])) };
  const columns = TRAIN.map((path) => frames.column(`slider.${path}`));
  const closest = columns.map((column, n) => column[nearest(column, wanted[n])]);
  // The grid has every pair of a distance and a speed. A column of one entry holds for all frames.
  let index = 0;
  while (columns.some((column, n) => column.length > 1 && column[index] !== closest[n]) && index < frames.count) index++;
  return { values: Object.fromEntries(TRAIN.map((path, n) => [path, closest[n]])), frame: frames.at(index) };
}

/**
 * @param {Point} point
 * @param {Point[]} line
 */
function distanceTo({ x, y }, line) {
  let least = Infinity;
  for (let n = 1; n < line.length; n++) {
    const [from, dx, dy] = [line[n - 1], line[n].x - line[n - 1].x, line[n].y - line[n - 1].y];
    const share = Math.max(0, Math.min(1, ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, (from.x + share * dx - x) ** 2 + (from.y + share * dy - y) ** 2);
  }
  return least;
}

/**
 * The swept parabola that passes closest to the pointer.
 * @param {Plot} plot
 * @param {Point} at
 * @returns {Found}
 */
function parabolaThrough(plot, at) {
  const frames = sweptFrames("deceleration");
  if (!frames) return null;
  // At or behind the train all parabolas are equally close.
  const ahead = { x: Math.max(at.x, pointOf({ plot }, frames.at(0), "current.train").x + plot.unit), y: at.y };
  const closest = (/** @type {number} */ first, /** @type {number} */ last, /** @type {number} */ step) => {
    const tried = Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, n) => first + n * step);
    const gaps = tried.map((n) => distanceTo(ahead, coursePoints({ plot }, frames.at(n), "current")));
    return tried[gaps.indexOf(Math.min(...gaps))];
  };
  // The parabolas fan out in order, so a coarse pass finds the neighbourhood.
  const near = closest(0, frames.count - 1, COARSE);
  const frame = frames.at(closest(Math.max(0, near - COARSE), Math.min(frames.count - 1, near + COARSE), 1));
  return { values: { deceleration: Number(frame("slider").toFixed(4)) }, frame };
}

function end() {
  drag?.ring?.style.removeProperty("--pointer");
  drag = null;
  setDragging(null);
  root.removeAttribute("data-dragging");
}

function follow() {
  const plot = drag && plotIn(drag.chart);
  if (!drag?.at || !plot) return;
  const at = {
    x: Math.max(plot.left, Math.min(plot.right, drag.at.x + drag.offset.x)),
    y: Math.max(plot.top, Math.min(plot.bottom, drag.at.y + drag.offset.y)),
  };
  const found = drag.name === "train" ? trainAt(plot, at) : parabolaThrough(plot, at);
  if (!found) return;
  const { released } = drag;
  // The train goes from state to state, while its ring stays with the pointer.
  drag.ring?.style.setProperty("--pointer", `${at.x}px ${at.y}px`);
  if (released) end();
  else if (!found.frame) return;
  show(found.frame);
  setOutdated(!found.frame);
  for (const [path, value] of Object.entries(found.values)) {
    showValue(path, value);
    const range = /** @type {HTMLInputElement | null} */ (one(`[data-slider="${path}"] [type=range]`));
    if (range) range.valueAsNumber = value;
    if (released) slide(path, value);
  }
}

/**
 * @param {HTMLElement} chart
 * @param {PointerEvent} event
 */
function pointIn(chart, { clientX, clientY }) {
  const { left, top } = chart.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

on("pointerover", "[data-drag]", (handle) => prepare(handle.dataset.drag ?? ""));
on("pointerdown", "[data-drag]", (handle, event) => {
  const chart = /** @type {HTMLElement} */ (handle.closest("[data-layer]"));
  const [name, plot] = [handle.dataset.drag ?? "", plotIn(chart)];
  if (!plot || event.button || !event.isPrimary) return;
  event.preventDefault();
  // The parabola's own line is replaced with each frame, so its handle takes the pointer.
  one(`.handle[data-drag=${name}]`, chart)?.setPointerCapture(event.pointerId);
  const pressed = pointIn(chart, event);
  const held = name === "train" ? pointOf({ plot }, stage.frame, "current.train") : pressed;
  const offset = { x: held.x - pressed.x, y: held.y - pressed.y };
  const ring = name === "train" ? handle : null;
  drag = { name, pointer: event.pointerId, chart, ring, pressed, offset, at: null, released: false };
  setDragging({ name, follow, giveUp: name === "train" ? undefined : abandon });
});
document.addEventListener("pointermove", (event) => {
  if (drag?.pointer !== event.pointerId || drag.released) return;
  const at = pointIn(drag.chart, event);
  if (!drag.at && Math.hypot(at.x - drag.pressed.x, at.y - drag.pressed.y) < SLACK_PX) return;
  drag.at = at;
  root.toggleAttribute("data-dragging", true);
  follow();
});
document.addEventListener("pointerup", (event) => {
  if (drag?.pointer !== event.pointerId) return;
  drag.released = true;
  if (drag.at) one("#tip")?.toggleAttribute("hidden", true);
  root.removeAttribute("data-dragging");
  if (drag.at) follow();
  else end();
});

/** Put back what a drag has changed so far. */
function abandon() {
  if (!drag) return;
  end();
  if (stage.scene) show(framesOf(stage.scene.frames).at(0));
  for (const [path, { value }] of Object.entries(stage.scene?.sliders ?? {})) showValue(path, value);
}

document.addEventListener("pointercancel", abandon);
document.addEventListener("keydown", ({ key }) => key === "Escape" && abandon());
addEventListener("popstate", end);
on("click", "[data-choose]", (target) => act({ do: "set", name: "options.to", value: target.dataset.choose }));
