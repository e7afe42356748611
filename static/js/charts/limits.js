/** One model's limits and meeting point, and the gaps between the two models' limits. */

import { number } from "../live.js";
import { polyline } from "./canvas.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").Scene} Scene */
/** @typedef {{ names: string[], x: number, y: number, m: number }} Marker One limit, or SBI and EBI in one place. */

export const LIMITS = ["I", "P", "W", "SBI", "EBI"];

/**
 * @param {Pick<Canvas, "plot">} canvas
 * @param {Frame} frame
 * @param {string} name
 */
export function pointOf({ plot }, frame, name) {
  return { x: plot.x(frame(`${name}.m`)), y: plot.y(frame(`${name}.kmh`)) };
}

/**
 * A tip's line on where a point lies.
 * @param {Scene} scene
 * @param {number} m
 * @param {number} kmh
 */
export function placeText({ words, origin }, m, kmh) {
  const figures = { m: number(m, 0, "abs"), position: number(origin - m), kmh: number(kmh, 1, "trim") };
  return (m < -0.5 ? words.beyond : words.before).replace(/\{(m|position|kmh)\}/g, (_, /** @type {"m"} */ name) => figures[name]);
}

/**
 * The attributes by which a limit explains itself, and is picked out.
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {string} model
 * @param {string} name
 * @returns {import("../dom.js").Attributes}
 */
export function about(scene, frame, model, name) {
  const [m, kmh, seconds, passed] = ["m", "kmh", "s", "passed"].map((part) => frame(`${model}.${name}.${part}`));
  const ahead = Number.isFinite(seconds) ? scene.words.to_go.replace("{s}", number(seconds, 1)) : scene.words.not_reached;
  const isLimit = LIMITS.includes(name);
  const lines = [scene.tips[name], placeText(scene, m, kmh), ...(isLimit ? [passed ? scene.words.passed : ahead] : [])];
  return { "data-tip": lines.join("\n"), ...(isLimit ? { "data-limit": name } : {}) };
}

/**
 * The markers that are in sight, from left to right; they have no labels yet.
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {string} model
 * @param {boolean} shared Whether the other model is in the same chart.
 * @returns {Marker[]}
 */
export function drawLimits(canvas, scene, frame, model, shared) {
  const { plot } = canvas;
  const framed = model === "proposed";
  const at = (/** @type {string} */ name) => pointOf(canvas, frame, `${model}.${name}`);
  const m = (/** @type {string} */ name) => frame(`${model}.${name}.m`);
  const more = (/** @type {string} */ name) => ({
    ...about(scene, frame, model, name),
    "data-part": `${model}.${name}`,
    "data-m": m(name).toFixed(2),
  });

  const chain = [...LIMITS, "meeting"].map(at).filter((point) => Number.isFinite(point.x + point.y));
  chain.sort((a, b) => a.x - b.x);
  if (chain.length && (!scene.run || scene.targets.every((target) => target.stop))) {
    canvas.line(polyline(chain), "muted", 1, { "stroke-dasharray": "3 3" });
  }
  if (canvas.marker("meeting", "ink", at("meeting"), { more: more("meeting") }) && !(shared && framed)) {
    const beside = { x: at("meeting").x + 1.6 * plot.unit, y: at("meeting").y };
    canvas.label(frame(`${model}.meeting.on_sbd`) ? "SBD" : "EBD", beside, { optional: true, gap: 0 });
  }

  const seen = LIMITS.filter((name) => plot.holds(at(name).x, at(name).y));
  for (const name of seen) {
    // The style sheet shows this while the limit is pointed at, here or elsewhere.
    const [{ x, y }, r] = [at(name), 0.85 * plot.unit];
    const ring = `M${x} ${plot.bottom}V${y + r}a${r} ${r} 0 1 1 0.01 0`;
    canvas.line(ring, "blue", 1.6, { visibility: "hidden", "data-halo": name });
  }
  // All frames go under all markers, so that close limits do not hide each other.
  for (const name of framed ? seen : []) canvas.marker(name, "blue", at(name), { framed, more: { "data-part": "frame" } });
  const together = Math.abs(m("SBI") - m("EBI")) < 0.5;
  for (const name of seen) canvas.marker(name, name, at(name), { size: together && name === "EBI" ? 0.6 : 1, more: more(name) });
  return seen
    .filter((name) => !(together && name === "EBI"))
    .map((name) => ({ names: together && name === "SBI" ? ["SBI", "EBI"] : [name], ...at(name), m: m(name) }))
    .sort((a, b) => a.x - b.x);
}

/**
 * @param {Canvas} canvas
 * @param {Marker[]} markers
 * @param {string} model
 * @param {boolean} shared
 */
export function labelLimits(canvas, markers, model, shared) {
  const colour = canvas.plot.colours[shared && model === "proposed" ? "blue" : "ink"];
  for (const marker of markers) {
    canvas.label(marker.names.join(" = "), marker, { colour, below: shared ? model === "proposed" : marker.names[0] === "P" });
  }
}

/**
 * Where today's ETCS would really intervene: its limit recedes while the train slows.
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Frame} frame
 */
export function drawReached(canvas, scene, frame) {
  const [m, kmh] = [frame("current.reached.SBI.m"), frame("current.reached.SBI.kmh")];
  if (frame("current.SBI.passed") || !(Math.abs(m - frame("current.SBI.m")) >= 1)) return;
  const point = pointOf(canvas, frame, "current.reached.SBI");
  const more = { "data-tip": `${scene.tips.reached}\n${placeText(scene, m, kmh)}`, "data-part": "reached", "data-m": m.toFixed(2) };
  if (canvas.marker("cross", "SBI", point, { size: 1.1, more })) {
    canvas.label(scene.words.reached, point, { colour: canvas.plot.colours.risk, below: true, lean: -1 });
  }
}

/**
 * The gap between each limit's two places, as a dimension line in metres, and lowest the gain on the approach.
 * @param {Canvas} canvas
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {boolean} shared Whether both models are in the chart; the proposal's alone gets only that gain.
 */
export function drawGaps(canvas, scene, frame, shared) {
  const { plot } = canvas;
  // A low chart has room only for the two that the sentence names.
  const names = plot.bottom - plot.top > 14 * plot.unit ? LIMITS : ["I", "SBI"];
  const gaps = (shared ? names : []).map((name) => ({ name, gain: frame(`gain.${name}.m`), text: `${name} {m} m`, colour: "ink" }));
  const reached = frame("approach.SBI.m");
  const wide = Math.abs(plot.x(reached) - plot.x(0)) > 1.5 * plot.unit;
  if (wide && Math.abs(frame("current.reached.SBI.m") - frame("current.SBI.m")) >= 1 && !frame("current.SBI.passed")) {
    gaps.push({ name: "reached.SBI", gain: reached, text: scene.words.on_approach, colour: "blue" });
  }
  const { balises, slippery, inhibitions } = scene.track;
  const lowest = balises.length || inhibitions.length ? 2.9 : slippery.length ? 1.2 : 0.45;
  gaps.forEach(({ name, gain, text, colour }, row) => {
    const [now, then] = ["current", "proposed"].map((model) => pointOf(canvas, frame, `${model}.${name}`));
    const y = plot.bottom - (lowest + 1.55 * (gaps.length - 1 - row)) * plot.unit;
    const middle = (Math.max(plot.left, now.x) + Math.min(plot.right, then.x)) / 2;
    if (!(Math.abs(gain) >= 0.5) || !plot.holds(middle, y)) return;
    const barb = 0.45 * plot.unit * Math.sign(gain);
    canvas.line(`M${now.x} ${now.y}V${y + 3}M${then.x} ${then.y}V${y + 3}`, "faint", 0.7);
    const arrow = `M${now.x} ${y}H${then.x}m${-barb} ${-barb / 2}l${barb} ${barb / 2}l${-barb} ${barb / 2}`;
    canvas.line(arrow, colour, colour === "ink" ? 1.2 : 2.4);
    canvas.labels.take({ left: Math.min(now.x, then.x), right: Math.max(now.x, then.x), top: y - 1, bottom: y + 1 });
    canvas.label(text.replace("{m}", number(gain, 0, "+")), { x: middle, y }, { gap: 0.12, colour: plot.colours[colour] });
  });
}
