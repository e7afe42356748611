/** The brake intervention symbol (8.2.2.3), and a loudspeaker that stands for the warning tone. */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { reveal } from "./draw.js";

/** A wheel between two brake blocks, directly under area A. */
function drawBrake() {
  return svg(
    "g",
    { "data-part": "brake", transform: "translate(27 315)", stroke: COLOUR.red, "stroke-width": 2 },
    svg("rect", { x: -24, y: -11, width: 48, height: 22, fill: COLOUR.grey }),
    svg("circle", { r: 5.5, fill: COLOUR.red }),
    svg("path", { d: "M-8-7a10.6 10.6 0 0 0 0 14M8-7a10.6 10.6 0 0 1 0 14", fill: "none" }),
    svg("path", { d: "M-11 0h-8M11 0h8" }),
  );
}

/** In the middle of A1, which holds nothing else here. */
function drawLoudspeaker() {
  return svg(
    "g",
    { "data-part": "tone", transform: "translate(27 27)" },
    svg("path", { d: "M-15-5h6l8-7v24l-8-7h-6z", fill: COLOUR.orange }),
    svg("path", {
      d: "M4-5a7 7 0 0 1 0 10M9-10a14 14 0 0 1 0 20",
      fill: "none",
      stroke: COLOUR.orange,
      "stroke-width": 2,
      "stroke-linecap": "round",
    }),
  );
}

/** @returns {import("./types.js").Part} */
export function createSigns() {
  const brake = drawBrake();
  const loudspeaker = drawLoudspeaker();
  return {
    node: svg("g", {}, brake, loudspeaker),
    show(frame) {
      reveal(brake, frame.brake);
      reveal(loudspeaker, frame.status === "WaS"); // 7.2.3.3, 7.4.4.3
    },
  };
}
