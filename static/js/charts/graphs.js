/** Keeps in step with Plotly: the moving layer and the axes after each redraw, and clicks on maps. */

import { all, one } from "../dom.js";
import { act } from "../page/session.js";
import { drawChart, measure } from "../stage.js";
import { align, rangesOf, zoomTo } from "./axes.js";
import "./picking.js";

/** @typedef {HTMLElement & { layout: any, on: (event: string, handle: (data: any) => void) => void }} Graph */

/** @type {WeakSet<Function>} */
const followed = new WeakSet();

/**
 * @param {HTMLElement} chart
 * @param {Graph} graph
 */
function follow(chart, graph) {
  const redrawn = () => {
    measure(chart);
    if (!chart.dataset.layer) return;
    drawChart(chart);
    // A new figure is fitted before it is seen. A zoom is announced just after its redraw.
    const isNew = JSON.stringify(rangesOf(graph)) === JSON.stringify(graph.layout.meta);
    (isNew ? requestAnimationFrame : setTimeout)(align);
  };
  graph.on("plotly_afterplot", redrawn);
  graph.on("plotly_relayout", (changes) => {
    if ("xaxis.range[0]" in changes || "yaxis.range[0]" in changes) zoomTo(rangesOf(graph));
  });
  graph.on("plotly_click", ({ points: [point] }) => {
    /** @type {[string, [key: string, offset: number, sign: number]][]} */
    const axes = Object.entries(JSON.parse(chart.dataset.opens ?? "{}"));
    const numbers = Object.fromEntries(axes.map(([axis, [key, offset, sign]]) => [key, offset + sign * point[axis]]));
    if (axes.length) act({ do: "open_state", numbers });
    else if (chart.dataset.opens && point.customdata) act(JSON.parse(point.customdata));
  });
  redrawn();
}

/** Call this whenever Plotly may have set up a graph. */
export function followGraphs() {
  for (const chart of all("[data-chart]")) {
    const graph = /** @type {Graph | null} */ (one(".js-plotly-plot", chart));
    if (!graph?.on || followed.has(graph.on)) continue;
    followed.add(graph.on);
    follow(chart, graph);
  }
}
