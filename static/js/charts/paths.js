/** A run in the chart: the path driven, coloured by status, its events, the other model's path, and an overrun. */

import { number } from "../live.js";
import { pointOf } from "./limits.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("./canvas.js").Point} Point */
/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("./types.js").Path} Path */

const through = (/** @type {Point[]} */ points) => `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

/**
 * The points in sight, and one more to either side.
 * @param {Canvas} canvas
 * @param {Path} path
 */
function inSight({ plot }, { m, kmh, s, status }) {
  const first = Math.max(0, m.findLastIndex((each) => plot.x(each) < plot.left));
  const beyond = m.findIndex((each) => plot.x(each) > plot.right);
  return m
    .slice(first, beyond < 0 ? m.length : beyond + 1)
    .map((each, n) => ({ x: plot.x(each), y: plot.y(kmh[first + n]), s: s[first + n], status: status[first + n] }));
}

/**
 * Each status as a line of its colour, on a dark one, against which even yellow shows.
 * @param {Canvas} canvas
 * @param {(Point & { status: number })[]} points
 * @param {boolean} driven What is still to come is thinner and paler.
 */
function drawStatuses(canvas, points, driven) {
  if (points.length < 2) return;
  const joined = { "stroke-linejoin": "round" };
  let first = 0;
  points.forEach(({ status }, n) => {
    if (status === points[first].status && n < points.length - 1) return;
    const [code, d] = [points[first].status, through(points.slice(first, n + 1))];
    first = n;
    // A recording has no status across a hole.
    if (code < 0) return;
    canvas.line(d, driven ? "muted" : "faint", driven ? 6.4 : 4, joined);
    canvas.line(d, `status-${code}`, driven ? 4.8 : 2.8, { ...joined, "data-part": driven ? "driven" : "to-come", "data-status": code });
  });
}

/**
 * @param {Canvas} canvas
 * @param {import("./types.js").Run} run
 * @param {Frame} frame
 * @param {string} model
 */
function drawOverrun(canvas, run, frame, model) {
  const svl = run.paths[model].svl_m ?? NaN;
  const metres = svl - frame(`${model}.train.m`);
  if (!(metres >= 0.05)) return;
  const { plot } = canvas;
  const [from, to] = [plot.x(svl), plot.x(svl - metres)];
  const band = { fill: plot.colours.EBI, opacity: 0.35, "data-part": "overrun" };
  canvas.line(`M${from} ${plot.top}H${to}V${plot.bottom}H${from}z`, "risk", 1, band);
  const text = run.overrun.replace("{m}", number(metres, 1));
  canvas.label(text, { x: from, y: plot.top + 0.25 * (plot.bottom - plot.top) }, { colour: plot.colours.risk, lean: -1 });
}

/**
 * @param {Canvas} canvas
 * @param {import("../types.js").Scene} scene
 * @param {Frame} frame
 * @param {string} model
 */
export function drawPaths(canvas, { run }, frame, model) {
  if (!run) return;
  const { plot } = canvas;
  drawOverrun(canvas, run, frame, model);
  for (const [name, path] of Object.entries(run.paths)) {
    const points = inSight(canvas, path);
    canvas.labels.avoid(points);
    if (name !== model && points.length) {
      canvas.line(through(points), "faint", 1.6, { "stroke-dasharray": "2 3", "data-part": "other-path" });
    }
  }
  const [points, now] = [inSight(canvas, run.paths[model]), frame("time")];
  const driven = points.filter(({ s }) => s <= now);
  const train = { ...pointOf(canvas, frame, `${model}.train`), status: driven.at(-1)?.status ?? 0 };
  const own = plot.holds(train.x, plot.top) ? [train] : [];
  drawStatuses(canvas, [...own, ...points.slice(driven.length)], false);
  drawStatuses(canvas, [...driven, ...own], true);

  const named = new Set();
  for (const { kind, m, kmh, symbol, colour, label, tip } of run.paths[model].events) {
    const point = { x: plot.x(m), y: plot.y(kmh) };
    const more = { "data-tip": tip, "data-part": `event.${kind}`, "data-m": m.toFixed(2) };
    if (canvas.marker(symbol, colour, point, { size: kind === "release" ? 1.9 : 1.15, more }) && !named.has(kind)) {
      named.add(kind);
      // All curves end at a trip's left, and below it.
      const side = kind === "trip" ? { below: false, lean: 1.5 } : { below: true, lean: -1 };
      canvas.label(label, point, { colour: plot.colours[colour], ...side, optional: Boolean(run.stretch_m) || kind === "brake_revoked" });
    }
  }
}
