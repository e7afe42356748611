/**
 * The ETCS driver's display (DMI) in Full Supervision, as one self-contained SVG.
 * Clauses and tables cited in this folder are those of ERA_ERTMS_015560, version 4.0.0.
 */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { drawDial, rangeFor } from "./dial.js";
import { createDistance } from "./distance.js";
import { box } from "./draw.js";
import { createGauge } from "./gauge.js";
import { createNeedle } from "./needle.js";
import { createPlanning } from "./planning.js";
import { createSigns } from "./signs.js";

/** @typedef {import("./types.js").Setup} Setup */
/** @typedef {import("./types.js").Frame} Frame */

const WIDTH = 580;
const HEIGHT = 330;

/** Left, top, width and height: 6.3.1.1, 6.3.1.2 and 6.3.1.4, grouped as in 8.1.1.4 b. */
const AREA = {
  A1: [0, 0, 54, 54],
  A2_A3: [0, 54, 54, 221],
  A4: [0, 275, 54, 25],
  B: [54, 0, 280, 300],
  D: [334, 0, 246, 300],
};

/** 5.1.1.1.2: black on the left and top, shadow on the right and bottom. */
function drawBorders() {
  let [black, shadow] = ["", ""];
  for (const [x, y, width, height] of Object.values(AREA)) {
    black += box(x, y, width, 1) + box(x, y, 1, height);
    shadow += box(x, y + height - 1, width, 1) + box(x + width - 1, y, 1, height);
  }
  return [
    svg("path", { d: black, fill: COLOUR.black }),
    svg("path", { d: shadow, fill: COLOUR.shadow }),
  ];
}

/**
 * A display that scales to its container's width. It is blank until the first `show`.
 * @param {Setup} setup
 * @returns {import("./types.js").Part}
 */
export function createDmi(setup) {
  const range_kmh = rangeFor(setup.top_kmh);
  const distance = createDistance();
  const gauge = createGauge(range_kmh);
  const needle = createNeedle(range_kmh);
  const planning = createPlanning(setup);
  const signs = createSigns();

  const [left, top, width, height] = AREA.B;
  const centre = `translate(${left + width / 2} ${top + height / 2})`;
  const content = svg(
    "g",
    { display: "none" },
    distance.node,
    svg("g", { transform: centre }, drawDial(range_kmh), gauge.node, needle.node),
    svg("g", { transform: `translate(${AREA.D[0]})` }, planning.node),
    signs.node,
  );
  const node = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      width: "100%",
      role: "img",
      "aria-label": setup.label,
      "font-family": "sans-serif",
    },
    svg("rect", { width: WIDTH, height: HEIGHT, fill: COLOUR.background }),
    ...drawBorders(),
    content,
  );

  return {
    node,
    show(frame) {
      for (const part of [distance, gauge, needle, planning, signs]) part.show(frame);
      content.removeAttribute("display");
    },
  };
}
