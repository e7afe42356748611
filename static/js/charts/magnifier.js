/** Limits that lie too close together to tell apart, drawn again in an empty part of the chart, spread out by distance. */

import { set, svg } from "../dom.js";
import { number } from "../live.js";
import { textWidth } from "./labels.js";
import { about } from "./limits.js";
import { symbol } from "./symbols.js";

/** @typedef {import("./canvas.js").Canvas} Canvas */
/** @typedef {import("./labels.js").Box} Box */
/** @typedef {import("./limits.js").Marker} Marker */

/** In units of text size: markers this close touch, and this close hide each other. */
const [TOUCHING, HIDING] = [1.45, 0.44];
const MOST_TOUCHING = 3;
/** How many pieces of the curves the box may cover. */
const MOST_COVERED = 2;
const SHORTEST_M = 3;

/**
 * The longest row of markers that cannot be read; none if all can.
 * @param {Marker[]} markers From left to right.
 * @param {number} unit
 */
function clusterIn(markers, unit) {
  const gap = (/** @type {Marker} */ a, /** @type {Marker} */ b) => Math.hypot(a.x - b.x, a.y - b.y) / unit;
  /** @type {Marker[][]} */
  const rows = [];
  markers.forEach((marker, n) => {
    if (n && gap(marker, markers[n - 1]) < TOUCHING) rows[rows.length - 1].push(marker);
    else rows.push([marker]);
  });
  const unreadable = rows.filter(
    (row) =>
      row[0].m - row[row.length - 1].m >= SHORTEST_M &&
      (row.length > MOST_TOUCHING || row.slice(1).some((marker, n) => gap(marker, row[n]) < HIDING)),
  );
  return unreadable.sort((a, b) => b.length - a.length)[0] ?? [];
}

/**
 * Gives the markers that it has magnified and labelled; none if all can be read, or there is no room.
 * @param {Canvas} canvas
 * @param {import("../types.js").Scene} scene
 * @param {import("../types.js").Frame} frame
 * @param {string} model
 * @param {Marker[]} markers
 */
export function magnify(canvas, scene, frame, model, markers) {
  const { unit, colours } = canvas.plot;
  const cluster = clusterIn(markers, unit);
  if (!cluster.length) return [];
  const size = 0.86 * unit;
  const full = cluster.map(({ names, m }) => [names.join(" = "), `${number(scene.run?.stretch_m ? scene.origin - m : m)} m`]);
  // In a small chart there may be room for the names alone.
  const layouts = [full, full.map(([name]) => [name])].map((captions) => {
    const slot = Math.max(...captions.flat().map((text) => textWidth(text, size))) + 0.6 * unit;
    return { captions, slot, ...canvas.labels.emptiest(slot * cluster.length + 0.5 * unit, (2.2 + 1.05 * captions[0].length) * unit) };
  });
  const layout = layouts.find(({ covered }) => covered <= MOST_COVERED);
  if (!layout) return [];
  const { captions, slot, box } = layout;

  const [first, last] = [cluster[0], cluster[cluster.length - 1]];
  const [from, to, y] = [box.left + 0.25 * unit + slot / 2, box.right - 0.25 * unit - slot / 2, box.top + 0.9 * unit];
  const thin = { stroke: colours.faint, "stroke-width": 0.8, fill: "none" };
  const outline = (/** @type {Box} */ { left, top, right, bottom }, /** @type {string} */ fill) =>
    svg("rect", { ...thin, x: left, y: top, width: right - left, height: bottom - top, rx: 0.4 * unit, fill });
  const [heights, pad] = [cluster.map((marker) => marker.y), 0.75 * unit];
  const source = { left: first.x - pad, right: last.x + pad, top: Math.min(...heights) - pad, bottom: Math.max(...heights) + pad };
  const clamped = (/** @type {Box} */ own, /** @type {Box} */ other) =>
    `${Math.max(own.left, Math.min(own.right, (other.left + other.right) / 2))} ${Math.max(own.top, Math.min(own.bottom, (other.top + other.bottom) / 2))}`;
  canvas.line(`M${clamped(source, box)}L${clamped(box, source)}`, "faint", 0.8);

  const parts = cluster.flatMap(({ names, m }, n) => {
    const [x, under] = [from + ((first.m - m) / (first.m - last.m)) * (to - from), from + n * slot];
    const text = (/** @type {string} */ words, /** @type {number} */ row) =>
      svg("text", { x: under, y: y + (1.95 + 1.05 * row) * unit, fill: colours[row ? "muted" : "ink"], "font-weight": row ? 400 : 600 }, words);
    const shapes = names.map((name, smaller) =>
      set(symbol(name, name, { x, y, radius: (smaller ? 0.25 : 0.42) * unit, colours }), about(scene, frame, model, name)),
    );
    return [svg("path", { ...thin, d: `M${x} ${y}L${under} ${y + 1.1 * unit}` }), ...shapes, ...captions[n].map(text)];
  });
  const ruler = svg("path", { ...thin, d: `M${box.left} ${y}H${box.right}` });
  const style = { "font-size": size, "text-anchor": "middle", "data-part": "magnifier" };
  canvas.inset(svg("g", style, outline(source, "none"), outline(box, colours.paper), ruler, ...parts), box);
  return cluster;
}
