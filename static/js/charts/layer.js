/** Everything that moves over a chart of speed against distance, for one frame. */

import { framesOf } from "../frames.js";
import { filled, number } from "../live.js";
import { Canvas } from "./canvas.js";
import { textWidth } from "./labels.js";
import { drawRamps } from "./ramps.js";
import { drawCourse, drawGaps, drawGhost, drawLimits, drawTrain } from "./train.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").Scene} Scene */

/**
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {number[]} governing
 */
function drawTargets(canvas, scene, governing) {
  const { plot } = canvas;
  const stops = scene.targets.filter((target) => target.stop);
  const several = scene.targets.length > stops.length;
  for (const target of scene.targets) {
    const point = { x: plot.x(target.m), y: plot.y(target.kmh) };
    const governs = several && governing.includes(target.number);
    const place = scene.place.replace("{m}", number(target.m)).replace("{kmh}", number(target.kmh));
    const more = { "data-tip": scene.tips[target.label] ?? place, "data-part": "target" };
    if (governs) canvas.marker("ring", "ink", point, { size: 1.5, more: { "data-part": "governing" } });
    if (!canvas.marker("circle", "ink", point, { size: 0.5, more })) continue;
    if (!target.stop) {
      canvas.label(target.label, point, { below: true, optional: !governs, colour: plot.colours[governs ? "ink" : "muted"] });
      continue;
    }
    canvas.line(`M${point.x} ${plot.top + 1.2 * plot.unit}V${plot.bottom}`, "muted", 1, { "stroke-dasharray": "2 3" });
    const same = stops.filter((stop) => stop.m === target.m);
    if (same[0] === target) {
      const style = { below: true, gap: 0, colour: plot.colours.muted };
      canvas.label(same.map((stop) => stop.label).join(", "), { x: point.x, y: plot.top }, style);
    }
  }
}

/**
 * Why a chart has no limits, in as many lines as its width needs.
 * @param {Canvas} canvas
 * @param {string} text
 */
function drawNote(canvas, text) {
  const { plot, labels } = canvas;
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    const fits = lines.length && textWidth(longer, labels.size) < 0.62 * (plot.right - plot.left);
    lines.splice(fits ? -1 : lines.length, 1, fits ? longer : word);
  }
  lines.forEach((line, row) => {
    const y = plot.bottom - 0.6 * plot.unit - 1.25 * labels.size * (lines.length - 1 - row);
    canvas.label(line, { x: plot.left + plot.unit + textWidth(line, labels.size) / 2, y }, { gap: 0 });
  });
}

/**
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {string} model
 */
function drawOverrun(canvas, scene, frame, model) {
  const svl = scene.targets.find((target) => target.label === "SvL");
  const metres = (svl?.m ?? NaN) - frame(`${model}.train.m`);
  if (!scene.run || !svl || !(metres >= 0.05)) return;
  const { plot } = canvas;
  const [from, to] = [plot.x(svl.m), plot.x(svl.m - metres)];
  const band = { fill: plot.colours.EBI, opacity: 0.35, "data-part": "overrun" };
  canvas.line(`M${from} ${plot.top}H${to}V${plot.bottom}H${from}z`, "risk", 1, band);
  const text = scene.run.overrun.replace("{m}", number(metres, 1));
  canvas.label(text, { x: from, y: (plot.top + plot.bottom) / 2 }, { colour: plot.colours.risk });
}

/**
 * @param {import("./plot.js").Plot} plot
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {string} names The models to draw, with a space between; or "ramps" and a build-up chart's name.
 */
export function drawLayer(plot, scene, frame, names) {
  if (names.startsWith("ramps")) return drawRamps(plot, scene, frame, names);
  const canvas = new Canvas(plot);
  const models = names.split(" ");
  const last = models[models.length - 1];
  const note = filled(scene.notes[last][frame(`${last}.note`)] ?? "", frame);
  if (note) drawNote(canvas, note);

  canvas.labels.avoid(scene.ebd[0].map((m, n) => ({ x: plot.x(m), y: plot.y(scene.ebd[1][n]) })));
  if (scene.sbd.length && models.some((model) => frame(`${model}.on_sbd`))) {
    const points = scene.sbd[0].map((m, n) => `${plot.x(m)} ${plot.y(scene.sbd[1][n])}`);
    if (points.length) canvas.line(`M${points.join("L")}`, "ink", 1.6, { "stroke-dasharray": "7 4", "data-part": "sbd" });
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

  drawOverrun(canvas, scene, frame, last);
  drawCourse(canvas, frame, last);
  for (const model of models) drawLimits(canvas, scene, frame, model, models.length > 1);
  drawTrain(canvas, frame, last);
  if (models.length > 1) drawGaps(canvas, frame);
  drawTargets(canvas, scene, models.map((model) => frame(`${model}.governing`)));
  return canvas.finish();
}
