/** What lies over the overview of a long line: its stops, the part that the charts show, and the train. */

import { rangesShown } from "./axes.js";
import { Canvas } from "./canvas.js";

/**
 * Its axis counts distances to position 0.
 * @param {import("./plot.js").Plot} plot
 * @param {import("../types.js").Scene} scene
 * @param {import("../types.js").Frame} frame
 */
export function drawOverview(plot, scene, frame) {
  const canvas = new Canvas({ ...plot, bottom: plot.floor });
  const x = (/** @type {number} */ m) => plot.x(m - scene.origin);
  const [from, to] = rangesShown(scene, "proposed").x.map(x);
  const shown = { fill: plot.colours.blue, "fill-opacity": 0.14, "data-part": "shown" };
  canvas.line(`M${from} ${plot.top}H${Math.max(to, from + 3)}V${plot.floor}H${from}z`, "blue", 1, shown);
  const stops = (scene.overview?.places ?? []).filter(([, kmh]) => kmh === 0);
  for (const [position] of stops) {
    canvas.marker("square", "ink", { x: plot.x(-position), y: plot.bottom }, { size: 0.6, more: { "data-part": "stop" } });
  }
  const train = { x: x(frame("proposed.train.m")), y: plot.y(frame("proposed.train.kmh")) };
  canvas.marker("train", "blue", train, { size: 0.9 });
  return canvas.finish();
}
