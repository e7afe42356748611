/** The shapes of markers, for charts and legends alike. Each limit has its own. */

import { all, svg } from "../dom.js";

/** Each within the square from −1 to 1. */
const CIRCLE = "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0z";
/** @type {Record<string, string>} */
const SHAPES = {
  I: CIRCLE,
  P: "M0-1.15L1.15.9H-1.15z",
  W: "M0-1.2L1.1 0L0 1.2L-1.1 0z",
  SBI: "M-.9-.9H.9V.9H-.9z",
  EBI: "M0 1.2L1.15-.9H-1.15z",
  circle: CIRCLE,
  triangle: "M0-1L1 .8H-1z",
  square: "M-.8-.8H.8V.8H-.8z",
  cross: "M-1-.6l.4-.4l.6.6l.6-.6l.4.4l-.6.6l.6.6l-.4.4l-.6-.6l-.6.6l-.4-.4l.6-.6z",
  star: "M0-1.25L.37-.4L1.2-.35L.56.25L.76 1.1L0 .63L-.76 1.1L-.56.25L-1.2-.35L-.37-.4z",
  balise: "M-1.1-.55h2.2v1.1h-2.2z",
  area: "M-1.5-.9h3v1.8h-3z",
};
/** @type {Record<string, string>} */
const DASHES = { solid: "none", dash: "1.3 .7", dot: ".4 .5", dashdot: "1.3 .5 .4 .5" };
const OUTLINE = "#18212e";
/** @type {WeakMap<Element, string>} */
const painted = new WeakMap();

/**
 * @param {string} shape
 * @param {string} fill
 * @param {Record<string, string>} colours
 * @param {boolean} framed
 * @returns {Element[]}
 */
function parts(shape, fill, colours, framed) {
  const path = (/** @type {import("../dom.js").Attributes} */ attributes) =>
    svg("path", { d: SHAPES[shape] ?? CIRCLE, "stroke-linejoin": "round", ...attributes });
  if (shape in DASHES) {
    return [path({ d: "M-2 0h4", stroke: fill, "stroke-width": 0.45, "stroke-dasharray": DASHES[shape] })];
  }
  if (shape === "current") return parts("I", colours.paper, colours, false);
  if (shape === "proposed") return [...parts("I", fill, colours, true), ...parts("current", fill, colours, false)];
  if (shape === "train") return [path({ fill, stroke: colours.paper, "stroke-width": 0.35 })];
  if (shape === "path") return [colours.muted, fill].map((stroke, n) => path({ d: "M-2 0h4", stroke, "stroke-width": 1.1 - 0.3 * n }));
  if (shape === "fronts") {
    return [path({ d: "M-1.3-1h2.6v2h-2.6z", fill, opacity: 0.18 }), path({ d: "M-1.3-1v2M1.3-1v2", stroke: fill, "stroke-width": 0.22 })];
  }
  if (shape === "ring") return [path({ fill: "none", stroke: fill, "stroke-width": 0.22 })];
  if (shape === "meeting") {
    return [path({ fill: colours.paper, stroke: fill, "stroke-width": 0.5, transform: "scale(.7)" })];
  }
  if (framed) return [path({ fill, stroke: fill, "stroke-width": 1.1 }), path({ stroke: colours.paper, "stroke-width": 0.35 })];
  return [path({ fill, stroke: fill === colours.paper || shape === "area" ? colours.muted : OUTLINE, "stroke-width": 0.15 })];
}

/**
 * @param {string} shape
 * @param {string} colour A name of the palette, or a CSS colour.
 * @param {{ x: number, y: number, radius: number, colours: Record<string, string>, framed?: boolean }} at
 */
export function symbol(shape, colour, { x, y, radius, colours, framed = false }) {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${radius})`;
  return svg("g", { transform }, ...parts(shape, colours[colour] ?? colour, colours, framed));
}

/**
 * Fill the places that legends and tables keep for a symbol.
 * @param {ParentNode} root
 * @param {Record<string, string>} colours
 */
export function paintSymbols(root, colours) {
  for (const place of all("[data-symbol]", root)) {
    const [shape, colour] = (place.dataset.symbol ?? "").split(" ");
    const key = `${shape} ${colour} ${colours.paper}`;
    if (painted.get(place) === key) continue;
    painted.set(place, key);
    const drawn = symbol(shape, colour, { x: 0, y: 0, radius: 1, colours });
    place.replaceChildren(svg("svg", { viewBox: "-2 -1.6 4 3.2", "aria-hidden": "true" }, drawn));
  }
}
