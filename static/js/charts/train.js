/** One model's train, parabola, meeting point and limits. */

import { number } from "../live.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").Scene} Scene */

export const LIMITS = ["I", "P", "W", "SBI", "EBI"];
const COURSE_PIECES = 60;

/**
 * @param {Canvas} canvas
 * @param {Frame} frame
 * @param {string} name
 */
export function pointOf({ plot }, frame, name) {
  return { x: plot.x(frame(`${name}.m`)), y: plot.y(frame(`${name}.kmh`)) };
}

/**
 * The engine gives the parabola as a quadratic Bézier curve.
 * @param {Canvas} canvas
 * @param {Frame} frame
 * @param {string} model
 */
function bezier(canvas, frame, model) {
  return ["train", "control", "end"].map((name) => pointOf(canvas, frame, `${model}.${name}`));
}

/** @param {import("./canvas.js").Point[]} points */
function parabola([start, control, end]) {
  return `M${start.x} ${start.y}Q${control.x} ${control.y} ${end.x} ${end.y}`;
}

/**
 * @param {Canvas} canvas
 * @param {Frame} frame
 * @param {string} model
 */
export function drawCourse(canvas, frame, model) {
  const [start, control, end] = bezier(canvas, frame, model);
  canvas.line(parabola([start, control, end]), "blue", 2.6, { "data-part": "parabola" });
  const points = Array.from({ length: COURSE_PIECES + 1 }, (_, n) => {
    const t = n / COURSE_PIECES;
    const at = (/** @type {"x" | "y"} */ c) => (1 - t) ** 2 * start[c] + 2 * t * (1 - t) * control[c] + t ** 2 * end[c];
    return { x: at("x"), y: at("y") };
  });
  canvas.labels.avoid(points);
}

/**
 * @param {Canvas} canvas
 * @param {Frame} frame
 * @param {string} model
 */
export function drawTrain(canvas, frame, model) {
  const point = pointOf(canvas, frame, `${model}.train`);
  if (canvas.marker("train", "blue", point, { size: 1.1, more: { "data-part": "train" } })) {
    const text = `${number(frame(`${model}.train.kmh`))} km/h`;
    canvas.label(text, point, { colour: canvas.plot.colours.blue, below: true, optional: true });
  }
}

/**
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {string} model
 * @param {boolean} shared Whether the other model is in the same chart.
 */
export function drawLimits(canvas, scene, frame, model, shared) {
  const framed = model === "proposed";
  const colour = framed && shared ? canvas.plot.colours.blue : canvas.plot.colours.ink;
  const at = (/** @type {string} */ name) => pointOf(canvas, frame, `${model}.${name}`);
  const about = (/** @type {string} */ name) => {
    const [m, kmh] = [frame(`${model}.${name}.m`), frame(`${model}.${name}.kmh`)];
    const place = scene.place.replace("{m}", number(m)).replace("{kmh}", number(kmh, 1));
    return { "data-tip": `${scene.tips[name]}\n${place}`, "data-part": `${model}.${name}`, "data-m": m.toFixed(2) };
  };

  const chain = [...LIMITS, "meeting"].map(at).filter((point) => Number.isFinite(point.x));
  chain.sort((a, b) => a.x - b.x);
  if (chain.length && scene.targets.every((target) => target.stop)) {
    canvas.line(`M${chain.map((p) => `${p.x} ${p.y}`).join("L")}`, "muted", 1, { "stroke-dasharray": "3 3" });
  }
  if (canvas.marker("meeting", "ink", at("meeting"), { more: about("meeting") }) && !(shared && framed)) {
    const onSbd = scene.targets.some(({ number, label }) => number === frame(`${model}.governing`) && label === "EOA");
    const beside = { x: at("meeting").x + 1.6 * canvas.plot.unit, y: at("meeting").y };
    canvas.label(onSbd ? "SBD" : "EBD", beside, { optional: true, gap: 0 });
  }

  // All frames go under all markers, so that close limits do not hide each other.
  for (const name of framed ? LIMITS : []) canvas.marker(name, "blue", at(name), { framed, more: { "data-part": "frame" } });
  const together = Math.abs(frame(`${model}.SBI.m`) - frame(`${model}.EBI.m`)) < 0.5;
  for (const name of LIMITS) {
    const size = together && name === "EBI" ? 0.6 : 1;
    if (!canvas.marker(name, name, at(name), { size, more: about(name) })) continue;
    if (together && name === "SBI") continue;
    const below = shared ? framed : name === "P";
    canvas.label(together && name === "EBI" ? "SBI = EBI" : name, at(name), { colour, below });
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

/**
 * The gap between each limit's two places, as a dimension line in metres.
 * @param {Canvas} canvas
 * @param {Frame} frame
 */
export function drawGaps(canvas, frame) {
  const { plot } = canvas;
  LIMITS.forEach((name, row) => {
    const [now, then] = ["current", "proposed"].map((model) => pointOf(canvas, frame, `${model}.${name}`));
    const gain = frame(`gain.${name}.m`);
    const y = plot.bottom - (0.45 + 1.55 * (LIMITS.length - 1 - row)) * plot.unit;
    const middle = (Math.max(plot.left, now.x) + Math.min(plot.right, then.x)) / 2;
    if (!(Math.abs(gain) >= 0.5) || !plot.holds(middle, y)) return;
    const barb = 0.45 * plot.unit * Math.sign(gain);
    canvas.line(`M${now.x} ${now.y}V${y + 3}M${then.x} ${then.y}V${y + 3}`, "faint", 0.7);
    canvas.line(`M${now.x} ${y}H${then.x}m${-barb} ${-barb / 2}l${barb} ${barb / 2}l${-barb} ${barb / 2}`, "ink", 1.2);
    canvas.label(`${name} ${number(gain, 0, "+")} m`, { x: middle, y }, { gap: 0.12 });
  });
}
