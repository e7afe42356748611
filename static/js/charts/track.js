/** The line under the train: its targets, and what lies along the track. */

import { svg } from "../dom.js";
import { number } from "../live.js";
import { textWidth } from "./labels.js";
import { placeText } from "./limits.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("../types.js").Scene} Scene */

/**
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {number[]} governing
 */
export function drawTargets(canvas, scene, governing) {
  const { plot } = canvas;
  const targets = scene.targets.filter(({ m }) => plot.holds(plot.x(m), plot.top));
  const stops = targets.filter((target) => target.stop);
  const several = scene.targets.some((target) => !target.stop);
  for (const target of targets) {
    const point = { x: plot.x(target.m), y: plot.y(target.kmh) };
    const governs = several && governing.includes(target.number);
    const stands = scene.run ? governs : target.in_question;
    const offered = !scene.run && !target.in_question && target.kind !== "svl";
    const lines = [scene.tips[target.kind], placeText(scene, target.m, target.kmh), offered && scene.tips.choose];
    const more = {
      "data-tip": lines.filter(Boolean).join("\n"),
      "data-part": "target",
      ...(offered ? { "data-choose": target.position } : {}),
    };
    if (governs) canvas.marker("ring", "ink", point, { size: 1.5, more: { "data-part": "governing" } });
    if (!canvas.marker("circle", stands || !several ? "ink" : "faint", point, { size: several ? 0.7 : 0.5, more })) continue;
    if (!target.stop) {
      canvas.label(target.label, point, { below: true, optional: !stands, colour: plot.colours[stands ? "ink" : "muted"] });
      continue;
    }
    canvas.line(`M${point.x} ${plot.top + 1.2 * plot.unit}V${plot.bottom}`, "muted", 1, { "stroke-dasharray": "2 3" });
    const together = stops.filter((stop) => Math.abs(plot.x(stop.m) - point.x) < 2.2 * plot.unit);
    if (together[0] === target) {
      const style = { below: true, gap: 0, colour: plot.colours.muted };
      canvas.label([...new Set(together.map((stop) => stop.label))].join(", "), { x: point.x, y: plot.top }, style);
    }
  }
}

/**
 * Each slope's figure, in the middle of its part in sight, if it fits there.
 * @param {Canvas} canvas
 * @param {Scene} scene
 */
function drawSlopes(canvas, { track }) {
  const { plot } = canvas;
  const size = 0.8 * plot.unit;
  const halo = { stroke: plot.colours.paper, "stroke-width": 2.5, "stroke-linejoin": "round", "paint-order": "stroke" };
  for (const [from, to, permille] of track.slopes) {
    const [left, right] = [Math.max(plot.left, plot.x(from)), Math.min(plot.right, plot.x(to))];
    if (right - left < 2 * size) continue;
    const text = `${permille > 0 ? "+" : ""}${number(permille, 1, "trim")} ‰`;
    const place = { x: (left + right) / 2, y: (plot.bottom + plot.floor) / 2 + 0.55 * size, "text-anchor": "middle" };
    if (textWidth(text, size) < right - left) canvas.inset(svg("text", { ...place, "font-size": size, fill: plot.colours.ink, ...halo }, text));
  }
}

/**
 * The position error as a saw-tooth along the bottom, with its size at the target and at each peak that has room.
 * @param {Canvas} canvas
 * @param {Scene} scene
 */
function drawErrors(canvas, { track }) {
  const { plot } = canvas;
  const seen = (/** @type {number} */ n) => plot.x(track.errors[n + 1]?.[0] ?? -Infinity) >= plot.left && plot.x(track.errors[n - 1]?.[0] ?? Infinity) <= plot.right;
  const corners = track.errors.filter((_, n) => seen(n));
  if (corners.length < 2) return;
  const scale = (1.3 * plot.unit) / Math.max(1, ...corners.map(([, error]) => error));
  const points = corners.map(([m, error]) => ({ x: plot.x(m), y: plot.bottom - scale * error }));
  const outline = `M${points[0].x} ${plot.bottom}${points.map(({ x, y }) => `L${x} ${y}`).join("")}V${plot.bottom}z`;
  canvas.line(outline, "blue", 0, { fill: plot.colours.blue, opacity: 0.18, "data-part": "errors" });
  points.forEach((point, n) => {
    const isPeak = corners[n][1] > (corners[n + 1]?.[1] ?? Infinity) || corners[n][0] === 0;
    if (isPeak && plot.holds(point.x, point.y)) canvas.label(`±${number(corners[n][1])} m`, point, { colour: plot.colours.blue, optional: true, gap: 0.1, lean: -1.5 });
  });
}

/**
 * Sections and balise groups, along the top of the strip.
 * @param {Canvas} canvas
 * @param {Scene} scene
 */
export function drawTrack(canvas, scene) {
  const [{ plot }, { track, tips, words }] = [canvas, scene];
  drawSlopes(canvas, scene);
  drawErrors(canvas, scene);
  /** @type {["slippery" | "inhibitions", string, string, number][]} */
  const kinds = [["slippery", "teal", "3 3", 0.55], ["inhibitions", "violet", "none", 0.15]];
  for (const [kind, colour, dashes, height] of kinds) {
    for (const [from, to] of track[kind]) {
      const [left, right, y] = [Math.max(plot.left, plot.x(from)), Math.min(plot.right, plot.x(to)), plot.bottom - height * plot.unit];
      if (left >= right) continue;
      canvas.line(`M${left} ${y}H${right}`, colour, 4, { "stroke-dasharray": dashes, "data-part": kind, "data-tip": tips[kind] });
      if (words[kind]) canvas.label(words[kind], { x: (left + right) / 2, y }, { colour: plot.colours[colour], optional: true, gap: 0.25 });
    }
  }
  for (const m of track.balises) {
    const more = { "data-part": "balise", "data-tip": `${tips.balises}\n${number(scene.origin - m)} m` };
    canvas.marker("balise", "I", { x: plot.x(m), y: plot.bottom }, { size: 0.9, more });
  }
}
