/** Keeps in step with Plotly: the moving layer after each redraw, one zoom for both charts, clicks on maps. */

import { all, on, one } from "../dom.js";
import { act } from "../page/session.js";
import { drawChart, measure } from "../stage.js";

/** @typedef {{ x: number[], y: number[] }} Ranges */
/** @typedef {HTMLElement & { layout: any, on: (event: string, handle: (data: any) => void) => void }} Graph */

/** @type {WeakSet<Function>} */
const followed = new WeakSet();
/** @type {{ home: string, ranges: Ranges } | null} */
let zoom = null;

const graphs = () => /** @type {Graph[]} */ (all("[data-zoomable] .js-plotly-plot")).filter((g) => g.layout?.meta);
/** @param {Graph} graph */
const rangesOf = ({ layout }) => ({ x: layout.xaxis.range, y: layout.yaxis.range });

/** A zoom lasts as long as the axes' own ranges stay the same. */
function align() {
  for (const graph of graphs()) {
    const zoomed = zoom?.home === JSON.stringify(graph.layout.meta) ? zoom.ranges : null;
    const wanted = zoomed ?? graph.layout.meta;
    graph.closest(".card")?.toggleAttribute("data-zoomed", Boolean(zoomed));
    if (JSON.stringify(rangesOf(graph)) !== JSON.stringify(wanted)) {
      Plotly.relayout(graph, { "xaxis.range": [...wanted.x], "yaxis.range": [...wanted.y] });
    }
  }
}

/**
 * @param {Graph} graph
 * @param {Ranges | null} ranges
 */
function zoomTo(graph, ranges) {
  zoom = ranges && { home: JSON.stringify(graph.layout.meta), ranges: structuredClone(ranges) };
  align();
}

/**
 * @param {HTMLElement} chart
 * @param {Graph} graph
 */
function follow(chart, graph) {
  const redrawn = () => {
    measure(chart);
    if (!chart.dataset.layer) return;
    drawChart(chart);
    // A zoom is announced just after its redraw.
    setTimeout(align);
  };
  graph.on("plotly_afterplot", redrawn);
  graph.on("plotly_relayout", (changes) => {
    if ("xaxis.range[0]" in changes || "yaxis.range[0]" in changes) zoomTo(graph, rangesOf(graph));
  });
  graph.on("plotly_click", ({ points: [point] }) => {
    /** @type {[string, [key: string, offset: number, sign: number]][]} */
    const axes = Object.entries(JSON.parse(chart.dataset.opens ?? "{}"));
    const numbers = Object.fromEntries(axes.map(([axis, [key, offset, sign]]) => [key, offset + sign * point[axis]]));
    if (axes.length) act({ do: "open_state", numbers });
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

const reset = () => graphs().slice(0, 1).forEach((graph) => zoomTo(graph, null));
on("click", "[data-local=reset-zoom]", reset);
on("dblclick", "[data-zoomable]", reset);
on("keydown", "[data-zoomable]", (chart, event) => {
  const graph = /** @type {Graph} */ (one(".js-plotly-plot", chart));
  const { x, y } = rangesOf(graph);
  const width = x[1] - x[0];
  /** @type {Record<string, number[]>} */
  const moves = { "+": [0.15, -0.15], "-": [-0.2, 0.2], "<": [-0.2, -0.2], ">": [0.2, 0.2] };
  const move = moves[event.key];
  if (event.ctrlKey || event.metaKey) return;
  if (move) zoomTo(graph, { x: [x[0] + move[0] * width, x[1] + move[1] * width], y });
  else if (event.key === "0") reset();
});
