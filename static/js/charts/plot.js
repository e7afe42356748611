/** Where a chart's axes lie, in pixels. */

/** @typedef {ReturnType<typeof plotOf>} Plot */

/**
 * @param {any} layout Plotly's, with fixed margins and ranges.
 * @param {number} width
 * @param {number} height
 * @param {import("../types.js").Look} look
 */
export function plotOf(layout, width, height, look) {
  const { l, r, t, b } = layout.margin;
  const [left, right, top] = /** @type {number[]} */ ([l, width - r, t]);
  const bottom = height - b - layout.yaxis.domain[0] * (height - t - b);
  const [[x0, x1], [y0, y1]] = [layout.xaxis.range, layout.yaxis.range];
  return {
    ...look,
    width,
    height,
    left,
    right,
    top,
    bottom,
    /** The distance axis. The track strip, if there is one, lies between `bottom` and this. */
    floor: height - b,
    x: (/** @type {number} */ m) => left + ((m - x0) / (x1 - x0)) * (right - left),
    y: (/** @type {number} */ kmh) => bottom - ((kmh - y0) / (y1 - y0)) * (bottom - top),
    m: (/** @type {number} */ x) => x0 + ((x - left) / (right - left)) * (x1 - x0),
    kmh: (/** @type {number} */ y) => y0 + ((bottom - y) / (bottom - top)) * (y1 - y0),
    holds: (/** @type {number} */ x, /** @type {number} */ y) =>
      x >= left - 1 && x <= right + 1 && y >= top - 1 && y <= bottom + 1,
  };
}
