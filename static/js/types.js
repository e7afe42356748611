/** What the server sends. The browser draws these values and works out none of its own. */

/** @typedef {{ type: string, namespace?: string, props: Record<string, any> }} Component */
/** @typedef {{ unit: number, colours: Record<string, string> }} Look */
/** @typedef {{ lengths: Record<string, number>, data: string }} Packed */
/** @typedef {(column: string) => number} Frame NaN stands for what is not there. */

/**
 * @typedef {object} Action
 * @property {string} do
 * @property {string} [name]
 * @property {string | boolean} [value]
 * @property {Record<string, number>} [numbers]
 */

/** @typedef {import("./charts/types.js").Approach & Content} Scene */

/**
 * @typedef {object} Content What a view adds to the line's own scene.
 * @property {Packed} frames
 * @property {Record<string, string[]>} notes By model, chosen by the column `note`.
 * @property {Record<string, import("./charts/ramps.js").Sketch>} [ramps] By the name of the build-up chart.
 * @property {import("./charts/extras.js").Extra[]} [extras]
 * @property {Packed} [also] The same state with other decelerations.
 * @property {Packed} [pin]
 * @property {{ m: number, label: string }} [pre_indication]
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
