/** The circular speed gauge (8.2.1.4) and the release speed (8.2.1.6), about the dial's centre. */

import { svg } from "../dom.js";
import { COLOUR, hookColour, overspeedColour } from "./colours.js";
import { angleOf, polar } from "./dial.js";
import { box, figure, reveal, update, write } from "./draw.js";

const INNER = 128; // 6.3.1.2 c
const OUTER = 137;
const START = -149; // 8.2.1.4.4, in degrees
const HOOK_WIDTH = 6; // 8.2.1.4.7
const HOOK_DEPTH = 20;
const BELOW_RELEASE = 3; // 8.2.1.6.4: what is left of the permitted speed's band
const RELEASE_DIGITS = 17; // 5.1.2.2.3 c
const B6 = { x: 26 - 140, y: 274 - 150 }; // 6.3.1.2 e

/**
 * Path data of the ring from `inner` to the gauge's outer edge, between two angles.
 * @param {number} inner
 * @param {number} from
 * @param {number} to
 */
function band(inner, from, to) {
  if (to <= from) return "";
  const large = Number(to - from > 180);
  return (
    `M${polar(OUTER, from)}A${OUTER} ${OUTER} 0 ${large} 1 ${polar(OUTER, to)}` +
    `L${polar(inner, to)}A${inner} ${inner} 0 ${large} 0 ${polar(inner, from)}z`
  );
}

/**
 * @param {number} range_kmh
 * @returns {import("./types.js").Part}
 */
export function createGauge(range_kmh) {
  const base = svg("path", { fill: COLOUR.darkGrey });
  const target = svg("path", { "data-part": "gauge-target" });
  const overspeed = svg("path", { "data-part": "gauge-overspeed" });
  const hook = svg("path", {
    "data-part": "hook",
    d: box(-HOOK_WIDTH, -OUTER, HOOK_WIDTH, HOOK_DEPTH),
  });
  const releaseGap = svg("path", { fill: COLOUR.background });
  const releaseBand = svg("path", { "data-part": "gauge-release", fill: COLOUR.mediumGrey });
  const release = figure(RELEASE_DIGITS, {
    "data-part": "release",
    ...B6,
    "text-anchor": "middle",
    fill: COLOUR.yellow, // Table 11
  });
  const angle = (/** @type {number} */ speed_kmh) => angleOf(range_kmh, speed_kmh);

  return {
    node: svg("g", {}, base, target, overspeed, hook, releaseGap, releaseBand, release),
    show(frame) {
      const ceiling = frame.monitoring === "CSM";
      const permitted = angle(frame.permitted_kmh);
      const border = ceiling ? permitted : Math.min(angle(frame.target_kmh ?? 0), permitted);
      const fill = hookColour(frame);
      update(base, { d: band(INNER, START, border) });
      update(target, { d: band(INNER, border, permitted), fill });
      reveal(target, !ceiling);
      update(hook, {
        "data-kmh": frame.permitted_kmh,
        transform: `rotate(${permitted.toFixed(2)})`,
        fill,
      });

      const warning = overspeedColour(frame);
      reveal(overspeed, warning !== null);
      if (warning) {
        const d = band(OUTER - HOOK_DEPTH, permitted, angle(frame.intervention_kmh)); // 8.2.1.4.8
        update(overspeed, { d, fill: warning });
      }

      const release_kmh = ceiling ? null : frame.release_kmh;
      const released = angle(release_kmh ?? 0);
      update(releaseGap, { d: band(INNER + BELOW_RELEASE, angle(0), released) });
      update(releaseBand, { d: band(INNER + BELOW_RELEASE + 1, angle(0), released) });
      reveal(releaseBand, release_kmh !== null);
      write(release, release_kmh === null ? null : Math.round(release_kmh));
    },
  };
}
