/**
 * The handles by which the train and its parabola are dragged. They are HTML, and outlast the frames under them:
 * a finger keeps its hold only on an element that stays, and not every browser heeds touch-action inside an SVG.
 */

import { html, one } from "../dom.js";
import { coursePoints } from "./train.js";
import { LIMITS, pointOf } from "./limits.js";

/** @typedef {import("./canvas.js").Point} Point */

/**
 * The point of the parabola in sight that is farthest from the train, the markers and the chart's edges.
 * @param {import("./plot.js").Plot} plot
 * @param {import("../types.js").Frame} frame
 * @param {string[]} models
 */
function clearest(plot, frame, models) {
  const names = [...models.flatMap((model) => ["train", "meeting", ...LIMITS].map((name) => `${model}.${name}`)), "current.reached.SBI"];
  const meeting = pointOf({ plot }, frame, `${models[0]}.meeting`);
  const curveLabel = { x: meeting.x + 2.4 * plot.unit, y: meeting.y };
  const markers = [...names.map((name) => pointOf({ plot }, frame, name)), curveLabel].filter(({ x, y }) => plot.holds(x, y));
  const room = (/** @type {Point} */ { x, y }) =>
    Math.min(plot.right - x, 2 * (plot.bottom - y), 2 * (y - plot.top), x - plot.left, ...markers.map((m) => Math.hypot(m.x - x, m.y - y)));
  return coursePoints({ plot }, frame, models[0]).reduce((best, point) => (room(point) > room(best) ? point : best));
}

/**
 * @param {HTMLElement} layer
 * @param {import("./plot.js").Plot} plot
 * @param {import("../types.js").Scene} scene
 * @param {import("../types.js").Frame} frame
 * @param {string[]} models
 */
export function placeHandles(layer, plot, scene, frame, models) {
  const points = { deceleration: clearest(plot, frame, models), train: pointOf({ plot }, frame, `${models[0]}.train`) };
  for (const [name, { x, y }] of Object.entries(points)) {
    const handle = one(`.handle[data-drag=${name}]`, layer) ?? layer.appendChild(html("div", { class: "handle", "data-drag": name }));
    handle.dataset.tip = scene.tips[`drag.${name}`];
    handle.style.translate = `var(--pointer, ${x}px ${y}px)`;
    // A standing train has no parabola to take hold of.
    const onTrain = name !== "train" && Math.hypot(x - points.train.x, y - points.train.y) < plot.unit;
    handle.style.visibility = plot.holds(x, y) && !onTrain ? "" : "hidden";
  }
}
