/** The two driver's displays, fed with the frame that the charts and tables show. */

import { createDmi } from "../dmi/dmi.js";
import { all } from "../dom.js";

/** @typedef {import("../dmi/types.js").Frame} DmiFrame */

/** @type {DmiFrame["status"][]} */
const STATUSES = ["NoS", "IndS", "OvS", "WaS", "IntS"];
/** @type {DmiFrame["monitoring"][]} */
const MONITORING = ["CSM", "TSM", "RSM"];
/** @type {WeakMap<Element, { line: object, label: string, dmi: import("../dmi/types.js").Part }>} */
const cabs = new WeakMap();

const known = (/** @type {number} */ value) => (Number.isFinite(value) ? value : null);

/**
 * Draw both displays, and tell whether either sounds its warning.
 * @param {ParentNode} root
 * @param {import("../types.js").Scene} scene
 * @param {import("../types.js").Frame} frame
 */
export function showCabs(root, { run, origin }, frame) {
  let warns = false;
  for (const place of all("[data-dmi]", root)) {
    if (!run) break;
    const { dmi: model, label = "" } = place.dataset;
    let cab = cabs.get(place);
    if (cab?.line !== run.line || cab.label !== label) {
      cab = { line: run.line, label, dmi: createDmi({ ...run.line, label }) };
      cabs.set(place, cab);
      place.replaceChildren(cab.dmi.node);
    }
    const own = (/** @type {string} */ column) => frame(`${model}.${column}`);
    const [target, toIndication] = [known(own("target.m")), own("train.m") - own("I.m")];
    const status = STATUSES[own("status")];
    warns ||= status === "WaS";
    cab.dmi.show({
      position_m: origin - own("train.m"),
      eoa_m: known(origin - own("eoa")),
      speed_kmh: own("train.kmh"),
      permitted_kmh: own("permitted"),
      intervention_kmh: own("intervention"),
      status,
      monitoring: MONITORING[own("monitoring")],
      target_kmh: target === null ? null : own("target.kmh"),
      target_distance_m: target,
      release_kmh: target !== null && own("target.kmh") === 0 ? known(own("release")) : null,
      indication_m: status === "NoS" && toIndication > 0 ? toIndication : null,
      brake: own("braked") === 1,
    });
  }
  return warns;
}
