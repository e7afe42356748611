/** A chart as one SVG that stands alone: Plotly's drawing, the moving layer, and on request a title and legend. */

import { rangesShown } from "../charts/axes.js";
import { font, textWidth } from "../charts/labels.js";
import { drawLayer } from "../charts/layer.js";
import { plotOf } from "../charts/plot.js";
import { symbol } from "../charts/symbols.js";
import { set, svg } from "../dom.js";

/** @typedef {import("../types.js").ChartSpec} ChartSpec */
/** @typedef {import("../types.js").Download} Download */

const [WIDTH, HEIGHT] = [1000, 520];

/**
 * @param {ChartSpec} chart
 * @param {Download} download
 * @param {import("../types.js").Frame} frame
 * @param {number} width
 * @param {number} height
 */
export async function picture(chart, { scene, look }, frame, width, height) {
  const figure = { ...chart.figure, layout: structuredClone(chart.figure.layout) };
  if (scene && figure.layout.meta) {
    const { x, y } = rangesShown(scene, chart.layer);
    [figure.layout.xaxis.range, figure.layout.yaxis.range] = [[...x], [...y]];
  }
  const url = await Plotly.toImage(figure, { format: "svg", width, height });
  const source = decodeURIComponent(url.slice(url.indexOf(",") + 1));
  const drawn = document.importNode(new DOMParser().parseFromString(source, "image/svg+xml").documentElement, true);
  if (scene && chart.layer) drawn.append(drawLayer(plotOf(figure.layout, width, height, look), scene, frame, chart.layer));
  return drawn;
}

/**
 * @param {ChartSpec} chart
 * @param {Download} download
 * @param {import("../types.js").Frame} frame
 * @param {string} status
 */
export async function titledPicture(chart, download, frame, status) {
  const { unit, colours } = download.look;
  const text = (/** @type {string} */ words, /** @type {import("../dom.js").Attributes} */ place) =>
    svg("text", { fill: colours.ink, "font-size": 0.9 * unit, ...place }, words);
  const top = (download.subtitle ? 4 : 2.6) * unit;
  const subtitleSize = Math.min(0.9 * unit, (0.9 * unit * (WIDTH - 2 * unit)) / (textWidth(download.subtitle, 0.9 * unit) || 1));
  const parts = [
    text(chart.title, { x: unit, y: 1.8 * unit, "font-size": 1.2 * unit, "font-weight": 700 }),
    text(status, { x: WIDTH - unit, y: 1.8 * unit, "text-anchor": "end", "font-weight": 600 }),
    text(download.subtitle.replace(/[\0-\x1f\ufffe\uffff]/g, " "), { x: unit, y: 3.3 * unit, "font-size": subtitleSize }),
    set(await picture(chart, download, frame, WIDTH, HEIGHT), { y: top }),
  ];
  let [x, y] = [unit, top + HEIGHT + unit];
  for (const [shape, colour, label] of JSON.parse(chart.keys)) {
    const width = textWidth(label, 0.9 * unit) + 3 * unit;
    if (x + width > WIDTH) [x, y] = [unit, y + 1.6 * unit];
    parts.push(symbol(shape, colour, { x: x + 0.8 * unit, y, radius: 0.4 * unit, colours }));
    parts.push(text(label, { x: x + 1.9 * unit, y: y + 0.3 * unit }));
    x += width;
  }
  const size = { width: WIDTH, height: Math.ceil(y + 1.4 * unit) };
  const paper = svg("rect", { ...size, fill: colours.paper });
  return svg("svg", { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": font() }, paper, ...parts);
}
