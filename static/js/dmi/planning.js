/** The planning area D (8.3): the line ahead of the train, up to the first stop. */

import { svg } from "../dom.js";
import { COLOUR } from "./colours.js";
import { box, reveal, update } from "./draw.js";
import { createGradients } from "./planning-gradients.js";
import { D7, RANGE_M, drawScale, yOf } from "./planning-scale.js";
import { createSpeedMarks, profileOutline } from "./planning-speeds.js";
import { ahead, changes } from "./steps.js";

/** @import { Part, Row, Setup } from "./types.js" */

const D8_WIDTH = 6; // 6.3.1.4 f
const MARKER = 2; // 8.3.8.2

/**
 * The speeds in view, ending with the first at zero if there is one (8.3.6.2, 8.3.7.2).
 * @param {Row[]} table
 * @param {number} position_m
 * @param {number | null} eoa_m
 */
function speedsInView(table, position_m, eoa_m) {
  const toEoa = Math.max(0, (eoa_m ?? Infinity) - position_m);
  const rows = ahead(table, position_m, Math.min(toEoa, RANGE_M));
  if (toEoa <= RANGE_M) rows.push([toEoa, 0]);
  const stop = rows.findIndex(([, speed_kmh]) => speed_kmh === 0);
  if (stop < 0) return { rows, reach_m: RANGE_M };
  return { rows: rows.slice(0, stop + 1), reach_m: rows[stop][0] };
}

/**
 * @param {Setup} setup
 * @returns {Part}
 */
export function createPlanning({ gradients, speeds }) {
  const speedTable = changes(speeds[0]?.[1] ?? Infinity, speeds);
  const gradientTable = changes(
    0,
    gradients.map(([from_m, slope]) => [from_m, Math.sign(slope) * Math.round(Math.abs(slope))]),
  );

  const ground = svg("path", { d: box(D7.x, 15, D7.width + D8_WIDTH, 270), fill: COLOUR.paspDark });
  const profile = svg("path", { "data-part": "speed-profile", fill: COLOUR.paspLight });
  const slopes = createGradients();
  const marks = createSpeedMarks();
  const marker = svg("rect", {
    "data-part": "indication",
    ...D7,
    height: MARKER,
    fill: COLOUR.yellow,
  });

  return {
    node: svg("g", {}, ground, profile, drawScale(), slopes.node, marker, marks.node),
    show(frame) {
      const { position_m, eoa_m, indication_m } = frame;
      const { rows, reach_m } = speedsInView(speedTable, position_m, eoa_m);
      update(profile, { d: profileOutline(rows, reach_m) });
      marks.show(rows, frame);
      slopes.show(ahead(gradientTable, position_m, reach_m), reach_m);

      const inView = indication_m !== null && indication_m >= 0 && indication_m <= RANGE_M;
      reveal(marker, inView);
      if (inView) update(marker, { y: (yOf(indication_m) - MARKER).toFixed(1) }); // 8.3.8.3
    },
  };
}
