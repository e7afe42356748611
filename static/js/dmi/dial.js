/** The speed dial (8.2.1.1). Its centre is the origin; angles run clockwise from the top. */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { figure } from "./draw.js";

const RADIUS = 125; // 6.3.1.2 a
const SHORT_LINE = 15; // 8.2.1.1.6
const LONG_LINE = 25; // 8.2.1.1.7
const RANGES_KMH = [140, 180, 250, 400]; // 8.2.1.1.3

/** @param {number} top_kmh */
export function rangeFor(top_kmh) {
  return RANGES_KMH.find((range) => range >= top_kmh) ?? 400;
}

/**
 * The angle of a speed [°], held at the ends of the dial: 8.2.1.1.11 to 8.2.1.1.14.
 * @param {number} range_kmh
 * @param {number} speed_kmh
 */
export function angleOf(range_kmh, speed_kmh) {
  const speed = Math.min(Math.max(speed_kmh, 0), range_kmh);
  if (range_kmh < 400) return -144 + (288 * speed) / range_kmh;
  return speed <= 200 ? -144 + (192 * speed) / 200 : 48 + (96 * (speed - 200)) / 200;
}

/**
 * @param {number} radius
 * @param {number} degrees
 */
export function polar(radius, degrees) {
  const angle = (degrees * Math.PI) / 180;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)].map((at) => Number(at.toFixed(2)));
}

/**
 * @param {number} range_kmh
 * @param {number} speed_kmh
 */
function scaleNumber(range_kmh, speed_kmh) {
  // 5.1.2.2.3 a asks for 16 cells, at which the numbers of the 250 km/h dial run together.
  const height = range_kmh === 250 ? 13 : 16;
  const angle = angleOf(range_kmh, speed_kmh);
  const [sin, cos] = polar(1, angle).map(Math.abs);
  const halfWidth = 0.39 * height * String(speed_kmh).length;
  const toEdge = Math.min(halfWidth / sin, height / 2 / cos);
  const [x, y] = polar(RADIUS - LONG_LINE - 4 - toEdge, angle);
  return figure(height, { x, y }, speed_kmh);
}

/** @param {number} range_kmh */
export function drawDial(range_kmh) {
  const numbers = svg("g", { fill: COLOUR.white, "text-anchor": "middle" });
  let lines = "";
  for (let speed = 0; speed <= range_kmh; speed += 10) {
    const long = speed % (range_kmh === 400 ? 50 : 20) === 0;
    const angle = angleOf(range_kmh, speed);
    lines += `M${polar(RADIUS, angle)}L${polar(RADIUS - (long ? LONG_LINE : SHORT_LINE), angle)}`;
    // 8.2.1.1.11.3: 250 and 350 km/h have a long line but no number.
    if (long && speed !== 250 && speed !== 350) numbers.append(scaleNumber(range_kmh, speed));
  }
  return svg("g", {}, svg("path", { d: lines, stroke: COLOUR.white }), numbers);
}
