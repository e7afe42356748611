/** Places labels so that none covers another, a marker or the chart's edge. */

import { svg } from "../dom.js";

/** @typedef {{ left: number, top: number, right: number, bottom: number }} Box */
/** @typedef {import("./plot.js").Plot} Plot */

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** Sideways, in half widths, and away from the marker, in rows; the nearest first. */
const OFFSETS = [0, 1, 2, 3, 4, 5].flatMap((row) => [0, -0.8, 0.8, -1.6, 1.6].map((side) => [side, row]));
OFFSETS.sort((a, b) => Math.abs(a[0]) * 0.7 + a[1] - (Math.abs(b[0]) * 0.7 + b[1]));
const NEAR = 14;

/**
 * @param {Box} box
 * @param {Box[]} others
 */
const covers = (box, others) =>
  others.some((other) => box.left < other.right && box.right > other.left && box.top < other.bottom && box.bottom > other.top);

export const font = () => document.documentElement.style.getPropertyValue("--font");

/**
 * @param {string} text
 * @param {number} size
 */
export function textWidth(text, size) {
  const wanted = `600 ${size}px ${font()}`;
  if (ruler.font !== wanted) ruler.font = wanted;
  return ruler.measureText(text).width;
}

export class Labels {
  /** @type {Box[]} */
  #taken = [];
  /** @type {Box[]} */
  #avoided = [];
  leaders = svg("g");
  texts = svg("g");

  /** @param {Plot} plot */
  constructor(plot) {
    this.plot = plot;
    this.size = 0.93 * plot.unit;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} radius
   */
  keepClear(x, y, radius) {
    this.take({ left: x - radius, right: x + radius, top: y - radius, bottom: y + radius });
  }

  /** @param {Box} box */
  take(box) {
    this.#taken.push(box);
  }

  /**
   * How many pieces of lines a box would cover; infinite if it would cover a marker or the room for its label.
   * @param {Box} box
   */
  #covered(box) {
    const room = 1.2 * this.size;
    if (covers({ ...box, top: box.top - room, bottom: box.bottom + room }, this.#taken)) return Infinity;
    return this.#avoided.filter((piece) => covers(box, [piece])).length;
  }

  /**
   * The place for a box where it covers least; of equals, the lowest and then the leftmost.
   * @param {number} width
   * @param {number} height
   */
  emptiest(width, height) {
    const { plot } = this;
    const margin = 0.5 * plot.unit;
    const [across, down] = [plot.right - plot.left - width - 2 * margin, plot.bottom - plot.top - height - 2 * margin];
    const places = [1, 0.5, 0].flatMap((y) =>
      [0, 0.25, 0.5, 0.75, 1].map((x) => {
        const [left, top] = [plot.left + margin + x * across, plot.top + margin + y * down];
        const box = { left, top, right: left + width, bottom: top + height };
        return { box, covered: across < 0 || down < 0 ? Infinity : this.#covered(box) };
      }),
    );
    return places.reduce((best, place) => (place.covered < best.covered ? place : best));
  }

  /**
   * A line of short pieces, which a label covers only if it is needed and has no other place near its marker.
   * @param {{ x: number, y: number }[]} points
   */
  avoid(points) {
    points.slice(1).forEach(({ x, y }, n) => {
      const last = points[n];
      const [left, right] = x < last.x ? [x, last.x] : [last.x, x];
      this.#avoided.push({ left, right, top: Math.min(y, last.y), bottom: Math.max(y, last.y) });
    });
  }

  /**
   * Label the point (x, y), on the side asked for if there is room. One that is `optional` gives way.
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {{ colour?: string, below?: boolean, optional?: boolean, gap?: number, lean?: number }} [style]
   *   A `lean` of −1 prefers a place to the left.
   */
  place(text, x, y, { colour = this.plot.colours.ink, below = false, optional = false, gap = 0.68, lean = 0 } = {}) {
    const { plot, size } = this;
    const [half, height] = [textWidth(text, size) / 2 + 2, 1.2 * size];
    const spots = (optional ? OFFSETS.slice(0, 3) : OFFSETS).flatMap(([side, row]) =>
      (below ? [1, -1] : [-1, 1]).map((down) => {
        const cx = Math.max(plot.left + half, Math.min(plot.width - half, x + (side + 0.8 * lean) * (half + 2)));
        const cy = y + down * (gap * plot.unit + height * (row + 0.5));
        return { cx, cy, row, down, left: cx - half, right: cx + half, top: cy - height / 2, bottom: cy + height / 2 };
      }),
    );
    const isFree = (/** @type {Box} */ box) => box.top >= 0 && box.bottom <= plot.bottom && !covers(box, this.#taken);
    // A label with no gap belongs at its very point.
    const near = gap > 0.5 ? spots.slice(0, NEAR) : [];
    const clear = near.find((box) => isFree(box) && !covers(box, this.#avoided));
    const spot = clear ?? (optional && near.length ? undefined : spots.find(isFree));
    if (!spot) return;
    if (spot.row || Math.abs(spot.cx - x) > half + 2) {
      const end = `${Math.max(spot.left + 3, Math.min(spot.right - 3, x))} ${spot.down > 0 ? spot.top : spot.bottom}`;
      this.leaders.append(svg("path", { d: `M${x} ${y}L${end}`, stroke: colour, "stroke-width": 0.8 }));
    }
    this.#taken.push(spot);
    this.write(text, spot.cx, spot.cy, colour);
  }

  /**
   * A text centred on (x, y), whatever lies there.
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {string} fill
   */
  write(text, x, y, fill) {
    const halo = { stroke: this.plot.colours.paper, "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };
    const type = { "font-size": this.size, "font-weight": 600, "text-anchor": "middle", "data-label": "" };
    this.texts.append(svg("text", { x, y: y + 0.35 * this.size, fill, ...type, ...halo }, text));
  }
}
