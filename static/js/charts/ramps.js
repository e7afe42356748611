/** The lines and marks of a build-up chart, for one frame. webapp/views/compare/build_up_charts.py lists them. */

import { filled } from "../live.js";
import { Canvas, polyline } from "./canvas.js";

/** @typedef {number | string} Coordinate A number, or the name of a column. */
/** @typedef {{ name: string, x: Coordinate[], y: Coordinate[], dash: string, colour: string, width: number }} Line */
/** @typedef {{ x: Coordinate, y: Coordinate, label: string, colour: string, dot: boolean, below: boolean }} Mark */
/** @typedef {{ lines: Line[], marks: Mark[] }} Sketch */

/** @type {Record<string, string>} */
export const DASHES = { solid: "none", dash: "8 6", dot: "3 3" };

/**
 * @param {import("./plot.js").Plot} plot
 * @param {import("../types.js").Scene} scene
 * @param {import("../types.js").Frame} frame
 * @param {string} layer "ramps", and the chart's name.
 */
export function drawRamps(plot, scene, frame, layer) {
  const canvas = new Canvas(plot);
  const { lines = [], marks = [] } = scene.ramps?.[layer.split(" ")[1]] ?? {};
  const read = (/** @type {Coordinate} */ given) => (typeof given === "string" ? frame(given) : given);
  const pointAt = (/** @type {Coordinate} */ x, /** @type {Coordinate} */ y) => ({ x: plot.x(read(x)), y: plot.y(read(y)) });
  for (const { name, x, y, dash, colour, width } of lines) {
    const points = x.map((each, n) => pointAt(each, y[n]));
    const style = { "stroke-dasharray": DASHES[dash], "data-part": name };
    canvas.line(polyline(points), colour, width, style);
  }
  for (const { x, y, label, colour, dot, below } of marks) {
    const point = pointAt(x, y);
    if (!plot.holds(point.x, point.y)) continue;
    if (dot) canvas.marker("circle", colour, point, { size: 0.65 });
    canvas.label(filled(label, frame), point, { colour: plot.colours[colour], below, gap: dot ? 0.45 : 0.15 });
  }
  return canvas.finish();
}
