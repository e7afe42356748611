/** What a design or a reduction adds to the proposal's chart. webapp/views/compare/extras.py lists it. */

import { filled } from "../live.js";
import { textWidth } from "./labels.js";
import { pointOf } from "./limits.js";
import { DASHES } from "./ramps.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("./canvas.js").Point} Point */
/**
 * @typedef {object} Extra
 * @property {"arc" | "line" | "shift"} kind A quadratic Bézier curve, a polyline, or an arrow.
 * @property {string} name
 * @property {string[]} points Each has the columns `.m` and `.kmh`.
 * @property {string} colour
 * @property {string} dash
 * @property {string} label A template.
 * @property {number} [row] An arrow's place above the distance axis.
 * @property {number} [side] 1 if its label is to the right.
 */

/** @param {Point[]} points */
const joined = (points) => points.map(({ x, y }) => `${x} ${y}`).join(" ");

/**
 * A dimension line above the distance axis, with a thin line up to each of its two points.
 * @param {Canvas} canvas
 * @param {Extra} extra
 * @param {Point[]} points
 * @param {string} label
 */
function drawShift(canvas, { name, colour, dash, row = 0, side = 0 }, [from, to], label) {
  const { plot, labels } = canvas;
  const y = plot.bottom - (0.9 + 1.2 * row - 0.2 * side) * plot.unit;
  if (!/[1-9]/.test(label) || !plot.holds(to.x, y)) return;
  const barb = 0.4 * plot.unit * Math.sign(to.x - from.x);
  canvas.line(`M${from.x} ${from.y}V${y}M${to.x} ${to.y}V${y}`, colour, 0.7, { opacity: 0.35 });
  canvas.line(`M${from.x} ${y}H${to.x}`, colour, 2, { "stroke-dasharray": DASHES[dash], "data-part": name });
  canvas.line(`M${to.x - barb} ${y - barb / 2}l${barb} ${barb / 2}l${-barb} ${barb / 2}`, colour, 1.6);
  const away = textWidth(label, labels.size) / 2 + 0.4 * plot.unit;
  const x = side ? Math.max(from.x, to.x) + away : Math.min(from.x, to.x) - away;
  canvas.label(label, { x, y: y + 0.6 * labels.size }, { colour: plot.colours[colour], gap: 0 });
}

/**
 * @param {Canvas} canvas
 * @param {Extra[]} extras
 * @param {import("../types.js").Frame} frame
 */
export function drawExtras(canvas, extras, frame) {
  const { plot } = canvas;
  for (const extra of extras) {
    const points = extra.points.map((name) => pointOf(canvas, frame, name));
    const label = filled(extra.label, frame);
    if (extra.kind === "shift") {
      drawShift(canvas, extra, points, label);
      continue;
    }
    const [first, ...others] = points.filter(({ x, y }) => Number.isFinite(x + y));
    if (!others.length) continue;
    const style = { "stroke-dasharray": DASHES[extra.dash], "data-part": extra.name };
    canvas.line(`M${joined([first])}${extra.kind === "arc" ? "Q" : "L"}${joined(others)}`, extra.colour, 2, style);
    // An arc is named a quarter of the way along, a line near its top.
    const along = (/** @type {"x" | "y"} */ c) => (9 * first[c] + 6 * others[0][c] + others[1][c]) / 16;
    const named = extra.kind === "arc" ? { x: along("x"), y: along("y") } : others.filter(({ x, y }) => plot.holds(x, y)).at(-2);
    if (named && plot.holds(named.x, named.y)) canvas.label(label, named, { colour: plot.colours[extra.colour] });
  }
}
