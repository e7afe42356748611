/** The train, its safe fronts and its parabola. */

import { number } from "../live.js";
import { LIMITS, pointOf } from "./limits.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("./canvas.js").Point} Point */
/** @typedef {import("../types.js").Frame} Frame */

const COURSE_PIECES = 60;

/**
 * The engine gives the parabola as a quadratic Bézier curve.
 * @param {Pick<Canvas, "plot">} canvas
 * @param {Frame} frame
 * @param {string} model
 */
function bezier(canvas, frame, model) {
  return ["train", "control", "end"].map((name) => pointOf(canvas, frame, `${model}.${name}`));
}

/** @param {Point[]} points */
function parabola([start, control, end]) {
  return `M${start.x} ${start.y}Q${control.x} ${control.y} ${end.x} ${end.y}`;
}

/**
 * Points along the parabola as it is drawn, from the train on.
 * @param {Pick<Canvas, "plot">} canvas
 * @param {Frame} frame
 * @param {string} model
 */
export function coursePoints(canvas, frame, model) {
  const [start, control, end] = bezier(canvas, frame, model);
  return Array.from({ length: COURSE_PIECES + 1 }, (_, n) => {
    const t = n / COURSE_PIECES;
    const at = (/** @type {"x" | "y"} */ c) => (1 - t) ** 2 * start[c] + 2 * t * (1 - t) * control[c] + t ** 2 * end[c];
    return { x: at("x"), y: at("y") };
  });
}

/**
 * @param {Canvas} canvas
 * @param {Frame} frame
 * @param {string} model
 * @param {boolean} draggable In a run it is not, and is thin beside the path driven.
 */
export function drawCourse(canvas, frame, model, draggable) {
  const d = parabola(bezier(canvas, frame, model));
  canvas.line(d, "blue", draggable ? 2.6 : 1.5, { "data-part": "parabola" });
  if (draggable) canvas.line(d, "blue", 14, { opacity: 0, "data-drag": "deceleration" });
  canvas.labels.avoid(coursePoints(canvas, frame, model));
}

/**
 * A bracket from the min to the max safe front, where they differ from the estimated one.
 * @param {Canvas} canvas
 * @param {import("../types.js").Scene} scene
 * @param {Frame} frame
 * @param {string} model
 */
export function drawFronts(canvas, scene, frame, model) {
  const { plot } = canvas;
  const [rear, own, ahead] = ["min_front", "train", "max_front"].map((name) => frame(`${model}.${name}.m`));
  if (!(rear - ahead >= 0.05)) return;
  const [from, to, y, half] = [plot.x(rear), plot.x(ahead), plot.y(frame(`${model}.train.kmh`)), 0.85 * plot.unit];
  const tip = scene.words.fronts.replace("{behind}", number(rear - own)).replace("{ahead}", number(own - ahead));
  const more = { "data-part": "fronts", "data-tip": tip, "data-m": (rear - ahead).toFixed(2) };
  canvas.line(`M${from} ${y - half}H${to}V${y + half}H${from}z`, "blue", 0, { fill: plot.colours.blue, opacity: 0.18, ...more });
  canvas.line(`M${from} ${y - half}v${2 * half}M${to} ${y - half}v${2 * half}`, "blue", 1.2);
}

/**
 * @param {Canvas} canvas
 * @param {Frame} frame
 * @param {string} model
 */
export function drawTrain(canvas, frame, model) {
  const point = pointOf(canvas, frame, `${model}.train`);
  if (canvas.marker("train", "blue", point, { size: 1.45, more: { "data-part": "train" } })) {
    const text = `${number(frame(`${model}.train.kmh`))} km/h`;
    canvas.label(text, point, { colour: canvas.plot.colours.blue, below: true, optional: true });
  }
}

/**
 * A faint reference: the pinned result, or the same state with another deceleration.
 * @param {Canvas} canvas
 * @param {Frame} frame
 * @param {string} model
 * @param {string} [label]
 */
export function drawGhost(canvas, frame, model, label) {
  canvas.line(parabola(bezier(canvas, frame, model)), "blue", 1.4, { opacity: 0.5, "data-part": "ghost" });
  for (const name of LIMITS) {
    const point = pointOf(canvas, frame, `${model}.${name}`);
    canvas.marker(name, name, point, { size: 0.75, more: { opacity: label ? 0.75 : 0.4, "data-part": "ghost" } });
  }
  if (!label) return;
  const candidates = ["proposed.meeting", `${model}.end`].map((name) => pointOf(canvas, frame, name));
  const point = candidates.find(({ x, y }) => canvas.plot.holds(x, y));
  if (point) canvas.label(label, { x: point.x + 2.2 * canvas.plot.unit, y: point.y }, { colour: canvas.plot.colours.blue, gap: 0 });
}
