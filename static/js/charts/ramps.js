/** The lines of the build-up chart, for one frame. */

import { Canvas } from "./canvas.js";

/** @type {Record<string, string>} */
const DASHES = { solid: "none", dash: "8 6", dot: "3 3" };

/**
 * @param {import("./plot.js").Plot} plot
 * @param {import("../types.js").Scene} scene
 * @param {import("../types.js").Frame} frame
 */
export function drawRamps(plot, scene, frame) {
  const canvas = new Canvas(plot);
  for (const [name, [dash, colour]] of Object.entries(scene.ramps ?? {})) {
    const corners = [0, 1, 2, 3].map((n) => `${plot.x(frame(`${name}.${n}.s`))} ${plot.y(frame(`${name}.${n}.ms2`))}`);
    // The plain ramp is wide, so that it shows under the lines that coincide with it.
    canvas.line(`M${corners.join("L")}`, colour, name === "ramp" ? 5 : 2.2, { "stroke-dasharray": DASHES[dash], "data-part": name });
  }
  return canvas.finish();
}
