/** The axes of the charts of speed against distance: fitted to the scene, or zoomed by the reader, both charts alike. */

import { all, on, one } from "../dom.js";
import { drawChart, stage } from "../stage.js";
import { fits, fitted, followed } from "./fit.js";

/** @typedef {import("./fit.js").Ranges} Ranges */
/** @typedef {{ whole: string, ranges: Ranges } | null} Choice It lasts as long as the whole stretch stays the same. */
/** @typedef {HTMLElement & { layout: any }} Graph */

/** @type {Choice} */
let zoom = null;
/** @type {Choice} */
let fit = null;

const key = (/** @type {Ranges | undefined} */ ranges) => String([ranges?.x, ranges?.y]);
const choice = (/** @type {Ranges} */ ranges) => ({ whole: key(stage.scene?.whole), ranges: structuredClone(ranges) });
const valid = (/** @type {Choice} */ chosen) => (chosen?.whole === key(stage.scene?.whole) ? chosen.ranges : null);

/** @param {Graph} graph */
export const rangesOf = ({ layout }) => ({ x: layout.xaxis.range, y: layout.yaxis.range });

/**
 * What a chart of these models shows now.
 * @param {import("../types.js").Scene} scene
 * @param {string} models With a space between.
 */
export function rangesShown(scene, models) {
  return valid(zoom) ?? followed(scene, stage.frame, models.split(" ")[0]) ?? valid(fit) ?? fitted(scene);
}

/** Bring each chart that belongs to the scene to the ranges that it should show. */
export function align() {
  const { scene } = stage;
  for (const chart of all("[data-zoomable]")) {
    const graph = /** @type {Graph | null} */ (one(".js-plotly-plot", chart));
    if (!scene || !graph?.layout?.meta || key(graph.layout.meta) !== key(scene.whole)) continue;
    const wanted = rangesShown(scene, chart.dataset.layer ?? "");
    const card = chart.closest(".card");
    card?.toggleAttribute("data-zoomed", Boolean(valid(zoom)));
    card?.toggleAttribute("data-fitted", !valid(zoom) && key(wanted) !== key(scene.whole));
    if (key(rangesOf(graph)) !== key(wanted)) {
      // After a relayout, Dash would copy these axes, titles and all, into a new figure that it has yet to draw.
      Plotly.update(graph, {}, { "xaxis.range": [...wanted.x], "yaxis.range": [...wanted.y] }).catch((error) => {
        // Plotly fails if Dash takes the graph away before it has finished.
        if (graph.isConnected && graph.layout) throw error;
      });
    }
  }
}

/** @param {Ranges | null} ranges Null returns to the fitted ones. */
export function zoomTo(ranges) {
  zoom = ranges && choice(ranges);
  align();
  all("[data-layer=overview]").forEach(drawChart);
}

/**
 * Fit the axes to a new scene.
 * @param {boolean} dragged Whether it comes from a drag, after which the axes hold still if they can.
 */
export function refit(dragged) {
  const [{ scene }, held] = [stage, valid(fit)];
  if (scene?.whole && !(dragged && held && !scene.run && fits(scene, stage.frame, held))) fit = choice(fitted(scene));
  align();
}

/** Widen fitted axes, once, when a slider takes the train or a limit out of them. */
export function keepInSight() {
  const [{ scene }, held] = [stage, valid(fit)];
  if (!scene || !held || fits(scene, stage.frame, held)) return;
  fit = choice(scene.whole);
  align();
}

on("click", "[data-local=reset-zoom]", () => zoomTo(null));
on("click", "[data-local=show-whole]", () => zoomTo(stage.scene?.whole ?? null));
on("dblclick", "[data-zoomable]", () => zoomTo(null));
on("keydown", "[data-zoomable]", (chart, event) => {
  const { x, y } = rangesOf(/** @type {Graph} */ (one(".js-plotly-plot", chart)));
  const width = x[1] - x[0];
  /** @type {Record<string, number[]>} */
  const moves = { "+": [0.15, -0.15], "-": [-0.2, 0.2], "<": [-0.2, -0.2], ">": [0.2, 0.2] };
  const move = moves[event.key];
  if (event.ctrlKey || event.metaKey) return;
  if (move) zoomTo({ x: [x[0] + move[0] * width, x[1] + move[1] * width], y });
  else if (event.key === "0") zoomTo(null);
});
