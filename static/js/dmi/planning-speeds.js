/** The speed profile in D7 (8.3.7) and the marks at its changes (8.3.6). */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { box, createFigures, update } from "./draw.js";
import { D7, DIGITS, yOf } from "./planning-scale.js";

/** @import { Frame, Row } from "./types.js" */

const MOST_DECREASES = 3; // 8.3.7.5
const INDENT = 11; // 8.3.6.8

/**
 * Path data of the planning area speed profile (PASP).
 * @param {Row[]} rows Speeds by distance from the train.
 * @param {number} reach_m
 */
export function profileOutline(rows, reach_m) {
  const ceiling = rows[0][1];
  let d = `M${D7.x} ${yOf(0)}h${D7.width}`;
  for (let index = 1; index < rows.length && index <= MOST_DECREASES; index++) {
    const [distance_m, speed_kmh] = rows[index];
    if (speed_kmh === 0 || speed_kmh > rows[index - 1][1]) break; // 8.3.7.9
    const quarters = Math.max(1, Math.floor((4 * speed_kmh) / ceiling)); // 8.3.7.7
    d += `V${yOf(distance_m).toFixed(1)}H${D7.x + (D7.width * quarters) / 4}`;
  }
  return `${d}V${yOf(reach_m).toFixed(1)}H${D7.x}z`;
}

/**
 * The row that the indication marker belongs to, if the frame names its target.
 * @param {Row[]} rows
 * @param {Frame} frame
 */
function indicatedRow(rows, { indication_m, target_kmh, target_distance_m }) {
  if (indication_m === null || target_kmh === null || target_distance_m === null) return undefined;
  // Within a metre or a km/h, since a frame's values may be rounded.
  return rows.find(
    ([distance_m, speed_kmh]) =>
      Math.abs(speed_kmh - target_kmh) < 1 &&
      (speed_kmh === 0 || Math.abs(distance_m - target_distance_m) < 1),
  );
}

/**
 * Path data of a line that ends at `y` (8.3.6.5), with an arrowhead up or down.
 * @param {number} y
 * @param {boolean} increase
 */
function symbol(y, increase) {
  const head = increase ? `${(y - 3).toFixed(1)}h10l-5-8z` : `${(y + 1).toFixed(1)}h10l-5 8z`;
  return `${box(D7.x - 10, y - 2, 20, 2)}M${D7.x - 5} ${head}`;
}

export function createSpeedMarks() {
  const grey = svg("path", { fill: COLOUR.grey });
  const yellow = svg("path", { fill: COLOUR.yellow });
  const numbers = createFigures(DIGITS, { x: D7.x + INDENT });

  /**
   * @param {Row[]} rows Speeds by distance from the train.
   * @param {Frame} frame
   */
  function show(rows, frame) {
    const indicated = indicatedRow(rows, frame);
    const marks = rows.slice(1).map((row, before) => {
      const increase = row[1] > rows[before][1];
      const y = yOf(row[0]);
      // 8.3.6.9 gives the order of precedence; the stop goes before other decreases.
      const rank = row === indicated ? 0 : row[1] === 0 ? 1 : increase ? 3 : 2;
      const middle = y + (increase ? -DIGITS : DIGITS) / 2; // 8.3.6.7
      return { row, increase, y, rank, middle };
    });

    const d = { grey: "", yellow: "" };
    /** @type {Parameters<typeof numbers.show>[0]} */
    const figures = [];
    for (const { row, increase, y, middle } of marks.sort((a, b) => a.rank - b.rank)) {
      if (figures.some((other) => Math.abs(other.y - middle) <= DIGITS)) continue;
      const colour = row === indicated ? "yellow" : "grey"; // 8.3.6.4, 8.3.6.6
      d[colour] += symbol(y, increase);
      figures.push({ value: Math.round(row[1]), y: middle, fill: COLOUR[colour] });
    }
    update(grey, { d: d.grey });
    update(yellow, { d: d.yellow });
    numbers.show(figures);
  }

  return { node: svg("g", { "data-part": "speed-marks" }, grey, yellow, numbers.node), show };
}
