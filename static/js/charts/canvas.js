/** One frame's drawing over a chart: lines that are clipped to the axes, markers, and their labels. */

import { set, svg } from "../dom.js";
import { Labels, font } from "./labels.js";
import { symbol } from "./symbols.js";

/** @typedef {{ x: number, y: number }} Point */

/**
 * The path of straight lines through the points.
 * @param {Point[]} points
 */
export const polyline = (points) => `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}`;

export class Canvas {
  #markers = svg("g");
  /** @type {Parameters<Labels["place"]>[]} */
  #wanted = [];

  /** @param {import("./plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
    this.labels = new Labels(plot);
    const [x, y, width, height] = [plot.left, plot.top, plot.right - plot.left, plot.bottom - plot.top + 1];
    this.lines = svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}`, fill: "none" });
  }

  /**
   * @param {string} d
   * @param {string} colour
   * @param {number} width
   * @param {import("../dom.js").Attributes} [more]
   */
  line(d, colour, width, more = {}) {
    if (d.includes("NaN")) return;
    const stroke = { stroke: this.plot.colours[colour], "stroke-width": (width * this.plot.unit) / 14 };
    this.lines.append(svg("path", { d, ...stroke, ...more }));
  }

  /**
   * Whether the point is in sight, and so was drawn.
   * @param {string} shape
   * @param {string} colour
   * @param {Point} point
   * @param {{ size?: number, framed?: boolean, more?: import("../dom.js").Attributes }} [style]
   */
  marker(shape, colour, { x, y }, { size = 1, framed = false, more = {} } = {}) {
    if (!this.plot.holds(x, y)) return false;
    const radius = 0.39 * size * this.plot.unit;
    this.#markers.append(set(symbol(shape, colour, { x, y, radius, colours: this.plot.colours, framed }), more));
    this.labels.keepClear(x, y, Math.min(1.3 * radius, 0.66 * this.plot.unit));
    return true;
  }

  /**
   * A finished drawing, on top and not clipped.
   * @param {Element} drawing
   * @param {import("./labels.js").Box} [box] Labels keep off it.
   */
  inset(drawing, box) {
    this.#markers.append(drawing);
    if (box) this.labels.take(box);
  }

  /**
   * Labels are placed last, once all markers are known, and optional ones after the others.
   * @param {string} text
   * @param {Point} point
   * @param {Parameters<Labels["place"]>[3]} [style]
   */
  label(text, { x, y }, style = {}) {
    this.#wanted.push([text, x, y, style]);
  }

  finish() {
    this.#wanted.sort((a, b) => Number(a[3]?.optional ?? false) - Number(b[3]?.optional ?? false));
    for (const label of this.#wanted) this.labels.place(...label);
    const { width, height } = this.plot;
    const { leaders, texts } = this.labels;
    return svg("svg", { width, height, "font-family": font() }, this.lines, leaders, this.#markers, texts);
  }
}
