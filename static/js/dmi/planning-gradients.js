/** The gradient profile in D5 (8.3.5). */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { box, createFigures, update } from "./draw.js";
import { D5, DIGITS, yOf } from "./planning-scale.js";

/** @import { Row } from "./types.js" */

const MIDDLE = D5.x + D5.width / 2;
/** The least height of a rectangle that has room for each. */
const ROOM = { fill: 1, edges: 4, number: 14, signs: 22, signsAndNumber: 36 };

/**
 * Path data of a plus or a minus.
 * @param {number} y
 * @param {boolean} downhill
 */
function sign(y, downhill) {
  return box(MIDDLE - 3.5, y - 0.5, 7, 1) + (downhill ? "" : box(MIDDLE - 0.5, y - 3.5, 1, 7));
}

export function createGradients() {
  // One path a colour, in painting order, however many rows are in view.
  const layers = /** @type {const} */ (["darkGrey", "grey", "white", "black"]);
  const paths = layers.map((colour) => svg("path", { fill: COLOUR[colour] }));
  const numbers = createFigures(DIGITS, { x: MIDDLE, "text-anchor": "middle" });

  /**
   * @param {Row[]} rows Whole ‰ by distance from the train.
   * @param {number} reach_m
   */
  function show(rows, reach_m) {
    const d = { darkGrey: "", grey: "", white: "", black: "" };
    const figures = [];
    let bottom = yOf(0);
    for (const [index, [, permille]] of rows.entries()) {
      const top = yOf(rows[index + 1]?.[0] ?? reach_m);
      const height = bottom - top;
      if (height < ROOM.fill) continue;
      const downhill = permille < 0;
      const ink = downhill ? "white" : "black"; // 8.3.5.8
      const edge = downhill ? "grey" : "white"; // 8.3.5.9, 8.3.5.10
      d[downhill ? "darkGrey" : "grey"] += box(D5.x, top, D5.width, height);
      d[edge] += box(D5.x, top, 1, height);
      if (height >= ROOM.edges) {
        d[edge] += box(D5.x, top, D5.width, 1);
        d.black += box(D5.x, bottom - 1, D5.width, 1); // 8.3.5.11
      }
      if (permille !== 0 && height >= ROOM.signs) {
        d[ink] += sign(top + 6, downhill) + sign(bottom - 6, downhill); // 8.3.5.6
      }
      if (height >= (permille === 0 ? ROOM.number : ROOM.signsAndNumber)) {
        figures.push({ value: Math.abs(permille), y: top + height / 2, fill: COLOUR[ink] });
      }
      bottom = top;
    }
    layers.forEach((colour, index) => update(paths[index], { d: d[colour] }));
    numbers.show(figures);
  }

  return { node: svg("g", { "data-part": "gradients" }, ...paths, numbers.node), show };
}
