/** The distance to target in area A, as a bar (8.2.2.1) and a figure (8.2.2.2). */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { box, figure, reveal, update, write } from "./draw.js";

const A2_MIDDLE = 54 + 30 / 2; // 6.3.1.1
const A3_TOP = 54 + 30;
const LINES = [185, 152, 105, 79, 59, 45, 32, 22, 13, 6, -1]; // Table 12: 0 to 1000 m by 100 m
const BAR = { x: 29, bottom: 186, width: 10 }; // 8.2.2.1.6
const DIGITS = 10; // 5.1.2.2.3 e
const RIGHT = 54 - 10; // 8.2.2.2.4
const LARGEST_M = 99_990; // 8.2.2.2.4: five digits

/**
 * The top of the bar: linear to 100 m, then logarithmic to 1000 m (8.2.2.1.4).
 * @param {number} distance_m
 */
function barTop(distance_m) {
  const [at100, at1000] = [LINES[1], LINES[10]];
  if (distance_m <= 100) return BAR.bottom + ((at100 - BAR.bottom) * distance_m) / 100;
  return at100 + (at1000 - at100) * Math.log10(Math.min(distance_m, 1000) / 100);
}

/** @returns {import("./types.js").Part} */
export function createDistance() {
  const lines = LINES.map((y, index) => (index % 5 ? box(16, y, 9, 1) : box(12, y, 13, 2)));
  const bar = svg("path", { "data-part": "distance-bar" });
  const scale = svg("g", { transform: `translate(0 ${A3_TOP})` }, bar);
  scale.append(svg("path", { d: lines.join("") }));
  const digital = figure(DIGITS, {
    "data-part": "distance",
    x: RIGHT,
    y: A2_MIDDLE,
    "text-anchor": "end",
  });
  return {
    node: svg("g", { fill: COLOUR.grey }, scale, digital),
    show({ monitoring, target_distance_m }) {
      const shown = monitoring !== "CSM" && target_distance_m !== null; // Tables 13 and 14
      const distance = Math.min(Math.max(target_distance_m ?? 0, 0), LARGEST_M);
      const top = barTop(distance);
      reveal(scale, shown);
      reveal(bar, shown);
      update(bar, { d: box(BAR.x, top, BAR.width, BAR.bottom - top) });
      write(digital, shown ? 10 * Math.round(distance / 10) : null); // 8.2.2.2.6
    },
  };
}
