/** What the server sends. The browser draws these values and works out none of its own. */

/** @typedef {{ type: string, props: Record<string, any> }} Component */
/** @typedef {{ unit: number, colours: Record<string, string> }} Look */
/** @typedef {{ lengths: Record<string, number>, data: string }} Packed */
/** @typedef {(column: string) => number} Frame NaN stands for what is not there. */

/**
 * @typedef {object} Action
 * @property {string} do
 * @property {string} [name]
 * @property {string | boolean} [value]
 * @property {string} [file]
 * @property {Record<string, number>} [numbers]
 */

/**
 * @typedef {object} Scene
 * @property {number} origin The position from which distances are counted.
 * @property {Packed} frames
 * @property {{ number: number, m: number, kmh: number, label: string, stop: boolean }[]} targets
 * @property {number[][]} ebd Its distances and its speeds, roughly.
 * @property {number[][]} sbd Its distances and its speeds.
 * @property {Record<string, string>} tips
 * @property {string} place A tip's second line, with {m} and {kmh}.
 * @property {Record<string, string[]>} notes By model, chosen by the column `note`.
 * @property {Record<string, string[]>} [ramps] Each build-up line's dash and colour.
 * @property {Packed} [also] The same state with other decelerations.
 * @property {Packed} [pin]
 * @property {{ m: number, label: string }} [pre_indication]
 * @property {Run} [run]
 */

/**
 * @typedef {object} Run
 * @property {number} per_second
 * @property {number} time_s
 * @property {string} overrun
 * @property {Omit<import("./dmi/types.js").Setup, "label"> & { release_kmh: number | null }} line
 */

/** @typedef {{ figure: any, title: string, keys: string, layer: string }} ChartSpec */

/**
 * @typedef {object} Download
 * @property {string} name
 * @property {string} text
 * @property {Record<string, ChartSpec>} [charts]
 * @property {Scene | null} scene
 * @property {Look} look
 * @property {string} subtitle
 */

/**
 * @typedef {object} Reply
 * @property {number} id
 * @property {string} [refused]
 * @property {boolean} [busy] The server has no room for this request just now.
 * @property {string} release
 * @property {string} link
 * @property {{ open: string[] }} ui
 * @property {string} title
 * @property {string} language
 * @property {Look & { dark: boolean, variables: Record<string, string> }} look
 * @property {boolean} present
 * @property {Record<string, unknown>} attachments Null for one that the browser holds.
 * @property {boolean} again Whether a slow study has more steps to take.
 * @property {Component[]} tree
 * @property {Scene | null} [scene]
 * @property {Download} [download]
 */

export {};
