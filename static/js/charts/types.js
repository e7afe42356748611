/** What the charts get from the server besides frames; webapp/charts/scene.py writes it. Distances count to the origin. */

/**
 * @typedef {object} Target
 * @property {number} number
 * @property {"speed_limit" | "eoa" | "svl"} kind
 * @property {number} position
 * @property {number} m
 * @property {number} kmh
 * @property {string} label
 * @property {boolean} stop
 * @property {boolean} in_question
 */

/**
 * @typedef {object} Track
 * @property {number[][]} slopes Each one's two ends and its gradient.
 * @property {number[][]} slippery Each section's two ends.
 * @property {number[][]} inhibitions Likewise.
 * @property {number[]} balises
 * @property {number[][]} errors The corners of the position error, as distances and metres.
 */

/**
 * @typedef {object} Approach
 * @property {number} origin The position from which distances are counted.
 * @property {import("./fit.js").Ranges} whole The axes before they are fitted or zoomed.
 * @property {Target[]} targets
 * @property {Track} track
 * @property {number[][][]} ebd In parts, each of points with a distance and a speed.
 * @property {number[][][]} sbd Likewise.
 * @property {Record<string, string>} tips
 * @property {Record<string, string>} words Texts with places for numbers, such as {m}.
 * @property {Record<string, { min: number, max: number, value: number }>} [sliders] By path, if the train can be dragged.
 * @property {{ places: number[][] }} [overview] A long line's targets and halts, as positions and speeds.
 * @property {Run} [run]
 */

/**
 * @typedef {object} Path
 * @property {number[]} s
 * @property {number[]} m
 * @property {number[]} kmh
 * @property {number[]} status
 * @property {number | null} svl_m The SvL that the run ends at or before.
 * @property {{ kind: string, m: number, kmh: number, symbol: string, colour: string, label: string, tip: string }[]} events
 */

/**
 * @typedef {object} Run
 * @property {number} time_s
 * @property {number | null} stretch_m How much of a journey a chart shows at a time.
 * @property {string} overrun
 * @property {Record<string, Path>} paths By model.
 * @property {Omit<import("../dmi/types.js").Setup, "label">} line
 */

export {};
