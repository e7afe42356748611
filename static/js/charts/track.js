/** The line under the train: its targets, and the figures on the gradient strip. */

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
export function drawSlopes(canvas, { slopes }) {
  const { plot } = canvas;
  const size = 0.8 * plot.unit;
  const halo = { stroke: plot.colours.paper, "stroke-width": 2.5, "stroke-linejoin": "round", "paint-order": "stroke" };
  for (const [from, to, permille] of slopes) {
    const [left, right] = [Math.max(plot.left, plot.x(from)), Math.min(plot.right, plot.x(to))];
    if (right - left < 2 * size) continue;
    const text = `${permille > 0 ? "+" : ""}${number(permille, 1, "trim")} ‰`;
    const place = { x: (left + right) / 2, y: (plot.bottom + plot.floor) / 2 + 0.55 * size, "text-anchor": "middle" };
    if (textWidth(text, size) < right - left) canvas.inset(svg("text", { ...place, "font-size": size, fill: plot.colours.ink, ...halo }, text));
  }
}
