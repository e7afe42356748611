/** The speed pointer (8.2.1.2) and the digital speed in its hub (8.2.1.3). */

import { svg } from "../dom.js";
import { COLOUR, needleColour } from "./colours.js";
import { angleOf } from "./dial.js";
import { figure, update, write } from "./draw.js";

const HUB_RADIUS = 25; // 6.3.1.2 b
const DIGITS = 18; // 5.1.2.2.3 b
const BLADE = "M-4.5 0V-82L-1.5-90V-105h3V-90L4.5-82V0z";

/**
 * @param {number} range_kmh
 * @returns {import("./types.js").Part}
 */
export function createNeedle(range_kmh) {
  const blade = svg("path", { d: BLADE });
  const needle = svg("g", { "data-part": "needle" }, blade, svg("circle", { r: HUB_RADIUS }));
  // 8.2.1.3.4: fewer than three digits keep to the right.
  const speed = figure(DIGITS, { "data-part": "speed", x: 21, "text-anchor": "end" });
  return {
    node: svg("g", {}, needle, speed),
    show(frame) {
      const fill = needleColour(frame);
      update(needle, { fill });
      update(blade, { transform: `rotate(${angleOf(range_kmh, frame.speed_kmh).toFixed(2)})` });
      update(speed, { fill: fill === COLOUR.red ? COLOUR.white : COLOUR.black }); // 8.2.1.3.5
      write(speed, Math.round(frame.speed_kmh));
    },
  };
}
