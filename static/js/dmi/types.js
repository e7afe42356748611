/** What the driver's display is told. It draws these values and works out none of its own. */

/** @typedef {[from_m: number, value: number]} Row */

/**
 * @typedef {object} Setup
 * @property {number} top_kmh The highest speed that the dial has to show.
 * @property {string} label The display's accessible name.
 * @property {Row[]} gradients In ‰, sorted. The line is level before the first row.
 * @property {Row[]} speeds In km/h, sorted. The first row holds from minus infinity.
 */

/**
 * @typedef {object} Frame
 * @property {number} position_m
 * @property {number | null} eoa_m
 * @property {number} speed_kmh
 * @property {number} permitted_kmh
 * @property {number} intervention_kmh
 * @property {"NoS" | "IndS" | "OvS" | "WaS" | "IntS"} status
 * @property {"CSM" | "TSM" | "RSM"} monitoring
 * @property {number | null} target_kmh
 * @property {number | null} target_distance_m
 * @property {number | null} release_kmh
 * @property {number | null} indication_m The indication marker's distance ahead of the train.
 * @property {boolean} brake Whether a brake command is applied.
 */

/** @typedef {{ node: SVGElement, show: (frame: Frame) => void }} Part */

export {};
