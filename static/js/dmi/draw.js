/** Drawing helpers. Lengths are in cells, the specification's unit and the viewBox's. */

import { set, svg } from "../dom.js";

/** @import { Attributes } from "../dom.js" */

/** A digit's height and width as shares of the font size, in Helvetica (5.1.2.1.4). */
const DIGIT_HEIGHT = 0.72;
const DIGIT_WIDTH = 0.556;

/**
 * Set those attributes that differ, so that a part at rest is not painted again.
 * @param {Element} node
 * @param {Attributes} attributes
 */
export function update(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
  }
}

/**
 * @param {Element} node
 * @param {boolean} shown
 */
export function reveal(node, shown) {
  if (shown) node.removeAttribute("display");
  else update(node, { display: "none" });
}

/**
 * A number with digits `height` cells high (5.1.2.2), whose `y` is its vertical middle.
 * @param {number} height
 * @param {Attributes} attributes
 * @param {number} [value]
 */
export function figure(height, attributes, value) {
  const size = (height / DIGIT_HEIGHT).toFixed(1);
  const node = svg("text", { "font-size": size, dy: height / 2, ...attributes });
  if (value !== undefined) write(node, value);
  return node;
}

/**
 * Put a value in a figure, or hide it. The width is fixed because sans-serif fonts vary by more
 * than the areas allow.
 * @param {Element} node
 * @param {number | null} value
 */
export function write(node, value) {
  reveal(node, value !== null);
  const text = String(value ?? "");
  if (node.textContent === text) return;
  node.textContent = text;
  const width = text.length * DIGIT_WIDTH * Number(node.getAttribute("font-size"));
  set(node, { textLength: width.toFixed(1), lengthAdjust: "spacingAndGlyphs" });
}

/**
 * A group of figures whose number varies from frame to frame. Its nodes are reused.
 * @param {number} height
 * @param {Attributes} attributes
 */
export function createFigures(height, attributes) {
  const node = svg("g");
  /** @param {{ value: number, y: number, fill: string }[]} wanted */
  function show(wanted) {
    while (node.children.length < wanted.length) node.append(figure(height, attributes));
    [...node.children].forEach((child, index) => {
      const item = wanted.at(index);
      write(child, item?.value ?? null);
      if (item) update(child, { y: item.y.toFixed(1), fill: item.fill });
    });
  }
  return { node, show };
}

/**
 * Path data of a rectangle.
 * @param {number} x
 * @param {number} y
 * @param {number} width
 * @param {number} height
 */
export function box(x, y, width, height) {
  return `M${x} ${y.toFixed(1)}h${width}v${height.toFixed(1)}h${-width}z`;
}
