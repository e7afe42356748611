/** The scene on show, and the one frame of it that charts, texts and displays all draw. */

import { placeHandles } from "./charts/handles.js";
import { drawLayer } from "./charts/layer.js";
import { plotOf } from "./charts/plot.js";
import { all, one } from "./dom.js";
import { paintTexts } from "./live.js";

/** @type {{ scene: import("./types.js").Scene | null, look: import("./types.js").Look, frame: import("./types.js").Frame }} */
export const stage = { scene: null, look: { unit: 14, colours: {} }, frame: () => NaN };

/** @type {WeakMap<Element, { width: number, height: number }>} */
const sizes = new WeakMap();

/**
 * Note the size at which Plotly has drawn a chart, so that no frame has to measure it.
 * @param {HTMLElement} chart
 */
export function measure(chart) {
  const drawn = one("svg.main-svg", chart);
  sizes.set(chart, { width: Number(drawn?.getAttribute("width")), height: Number(drawn?.getAttribute("height")) });
}

/**
 * Where a chart's axes lie; null until Plotly has drawn it.
 * @param {HTMLElement} chart
 */
export function plotIn(chart) {
  const layout = /** @type {any} */ (one(".js-plotly-plot", chart))?.layout;
  const size = sizes.get(chart);
  return layout?.xaxis && size?.width ? plotOf(layout, size.width, size.height, stage.look) : null;
}

/** @param {HTMLElement} chart */
export function drawChart(chart) {
  const [{ scene, frame }, plot, layer, names] = [stage, plotIn(chart), one(".layer", chart), chart.dataset.layer ?? ""];
  if (!scene || !plot || !layer) return;
  const [old, drawn] = [one(":scope > svg", layer), drawLayer(plot, scene, frame, names)];
  if (!drawn.isEqualNode(old)) {
    old?.remove();
    layer.prepend(drawn);
  }
  if (scene.sliders && "zoomable" in chart.dataset) placeHandles(layer, plot, scene, frame, names.split(" "));
  else for (const handle of all(".handle", layer)) handle.remove();
}

/** @param {import("./types.js").Frame} [frame] */
export function show(frame = stage.frame) {
  stage.frame = frame;
  if (!stage.scene) return;
  paintTexts(document, frame);
  all("[data-layer]").forEach(drawChart);
}
