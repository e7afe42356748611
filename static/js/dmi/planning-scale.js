/** The columns of the planning area (6.3.1.4) and its distance scale for 0 to 4000 m (8.3.3). */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { box, figure } from "./draw.js";

export const D5 = { x: 115, width: 18 };
export const D7 = { x: 147, width: 93 };
export const RANGE_M = 4000;
export const DIGITS = 10; // 5.1.2.2.3 e

/** Tables 16 and 17: each line's distance [m], top and thickness. */
const LINES = [
  [0, 283, 2],
  [100, 250, 1],
  [200, 206, 1],
  [300, 182, 1],
  [400, 164, 1],
  [500, 150, 2],
  [1000, 107, 1],
  [2000, 64, 1],
  [4000, 21, 2],
];

/**
 * Linear to 100 m, then logarithmic (8.3.3.3), through the lines of Table 17.
 * @param {number} distance_m
 */
export function yOf(distance_m) {
  if (distance_m <= 100) return 283 - ((283 - 250) * distance_m) / 100;
  return 250 - ((250 - 21) * Math.log(distance_m / 100)) / Math.log(RANGE_M / 100);
}

export function drawScale() {
  const scale = svg("g", { fill: COLOUR.mediumGrey, "text-anchor": "end" });
  for (const [distance_m, y, thickness] of LINES) {
    const fill = thickness === 2 ? COLOUR.mediumGrey : COLOUR.darkGrey; // 8.3.3.6
    scale.append(svg("path", { d: box(40, y, 200, thickness), fill })); // 8.3.3.5
    if (distance_m % 500 === 0) {
      scale.append(figure(DIGITS, { x: 37, y: y + thickness / 2 }, distance_m));
    }
  }
  return scale;
}
