/** Everything that moves over a chart of speed against distance, for one frame. */

import { framesOf } from "../frames.js";
import { filled, number } from "../live.js";
import { Canvas, polyline } from "./canvas.js";
import { drawExtras } from "./extras.js";
import { textWidth } from "./labels.js";
import { drawGaps, drawLimits, drawReached, labelLimits } from "./limits.js";
import { magnify } from "./magnifier.js";
import { drawOverview } from "./overview.js";
import { drawPaths } from "./paths.js";
import { drawRamps } from "./ramps.js";
import { drawTargets, drawTrack } from "./track.js";
import { drawCourse, drawFronts, drawGhost, drawTrain } from "./train.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").Scene} Scene */

/**
 * @param {import("./plot.js").Plot} plot
 * @param {number[][][]} parts Of a curve, as distances and speeds.
 */
function partsInSight(plot, parts) {
  return parts
    .filter((part) => part.length && plot.x(part[0][0]) <= plot.right && plot.x(part[part.length - 1][0]) >= plot.left)
    .map((part) => part.map(([m, kmh]) => ({ x: plot.x(m), y: plot.y(kmh) })));
}

/**
 * Why a chart has no limits, in as many lines as its width needs, where it covers least.
 * @param {Canvas} canvas
 * @param {string} text
 */
function drawNote(canvas, text) {
  const { plot, labels } = canvas;
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    const fits = lines.length && textWidth(longer, labels.size) < Math.max(0.42 * (plot.right - plot.left), 11 * plot.unit);
    lines.splice(fits ? -1 : lines.length, 1, fits ? longer : word);
  }
  const [widths, height] = [lines.map((line) => textWidth(line, labels.size)), 1.25 * labels.size];
  const { box } = labels.emptiest(Math.max(...widths) + 4, height * lines.length);
  labels.take(box);
  lines.forEach((line, row) => labels.write(line, box.left + 2 + widths[row] / 2, box.top + height * (row + 0.5), plot.colours.ink));
}

/**
 * @param {import("./plot.js").Plot} plot
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {string} names The models to draw, with a space between; "overview"; or "ramps" and a build-up chart's name.
 */
export function drawLayer(plot, scene, frame, names) {
  if (names.startsWith("ramps")) return drawRamps(plot, scene, frame, names);
  if (names === "overview") return drawOverview(plot, scene, frame);
  const canvas = new Canvas(plot);
  const models = names.split(" ");
  const last = models[models.length - 1];
  const note = filled(scene.notes[last][frame(`${last}.note`)] ?? "", frame);

  for (const part of partsInSight(plot, scene.ebd)) canvas.labels.avoid(part);
  for (const part of models.some((model) => frame(`${model}.on_sbd`)) ? partsInSight(plot, scene.sbd) : []) {
    canvas.line(polyline(part), "ink", 1.6, { "stroke-dasharray": "7 4", "data-part": "sbd" });
  }
  if (scene.pre_indication && models.includes("current")) {
    const point = { x: plot.x(scene.pre_indication.m), y: plot.y(frame("current.train.kmh")) };
    if (canvas.marker("meeting", "muted", point)) canvas.label(scene.pre_indication.label, point, { optional: true });
  }
  const others = scene.also && framesOf(scene.also);
  for (let n = 0; others && n < others.count; n++) {
    drawGhost(canvas, others.at(n), last, `${number(others.at(n)("deceleration"), 3, "trim")} m/s²`);
  }
  for (const model of models) if (scene.pin) drawGhost(canvas, framesOf(scene.pin).at(0), model);

  const shared = models.length > 1;
  drawTrack(canvas, scene);
  drawPaths(canvas, scene, frame, last);
  drawFronts(canvas, scene, frame, last);
  if (last === "proposed") drawExtras(canvas, scene.extras ?? [], frame);
  drawCourse(canvas, frame, last, !scene.run);
  drawTargets(canvas, scene, models.map((model) => frame(`${model}.governing`)));
  // The train is the larger marker, so it still shows under a limit that it is passing.
  drawTrain(canvas, frame, last);
  // Once ETCS brakes the train, its limits would only hide where that ends.
  const markers = models.map((model) => (frame(`${model}.braked`) ? [] : drawLimits(canvas, scene, frame, model, shared)));
  drawReached(canvas, scene, frame);
  // The reductions' arrows need the same room.
  const shifted = scene.extras?.some(({ kind }) => kind === "shift");
  if (last === "proposed" && !shifted) drawGaps(canvas, scene, frame, shared);
  if (note) drawNote(canvas, note);
  const magnified = shared || shifted ? [] : magnify(canvas, scene, frame, last, markers[0]);
  models.forEach((model, n) => labelLimits(canvas, markers[n].filter((marker) => !magnified.includes(marker)), model, shared));
  return canvas.finish();
}
