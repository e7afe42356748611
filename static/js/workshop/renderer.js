/** Turns Dash's components into elements, as far as the page uses them. Controls that need the server are disabled. */

import { all, html } from "../dom.js";

/** @typedef {import("../types.js").Component} Component */

/** @type {Record<string, string>} */
const ATTRIBUTES = { className: "class", htmlFor: "for" };
/** @type {WeakMap<Element, object>} */
const configs = new WeakMap();
const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) if (target.clientWidth) Plotly.Plots.resize(target);
});

/**
 * @param {HTMLElement} graph
 * @param {Record<string, any>} props
 */
function plot(graph, { figure, config }) {
  if (config) configs.set(graph, { ...config, responsive: false });
  const canvas = graph.firstElementChild ?? graph.appendChild(html("div", { style: "height: 100%" }));
  // Plotly measures the element, which has no size until it is in the page.
  queueMicrotask(async () => {
    await Plotly.react(canvas, { ...figure, config: configs.get(graph) });
    if (canvas.isConnected) resizing.observe(canvas);
  });
}

/**
 * @param {HTMLElement} element
 * @param {Record<string, string> | null} styles By React's names.
 */
function style(element, styles) {
  element.removeAttribute("style");
  for (const [name, value] of Object.entries(styles ?? {})) {
    element.style.setProperty(name.startsWith("--") ? name : name.replace(/[A-Z]/g, "-$&").toLowerCase(), value);
  }
}

/**
 * @param {HTMLElement} element
 * @param {Record<string, any>} props
 */
function apply(element, props) {
  for (const [name, value] of Object.entries(props)) {
    if (name === "children") {
      for (const canvas of all(".js-plotly-plot", element)) resizing.unobserve(canvas);
      element.replaceChildren(...(value ?? []).flatMap(built));
    } else if (name === "figure") plot(element, props);
    else if (name === "style") style(element, value);
    else if (value === null) element.removeAttribute(ATTRIBUTES[name] ?? name);
    else if (typeof value !== "object" && typeof value !== "boolean") element.setAttribute(ATTRIBUTES[name] ?? name, value);
  }
  const { action, path } = element.dataset;
  if (path || (action && JSON.parse(action).do !== "turn")) element.toggleAttribute("disabled", true);
}

/**
 * @param {Component | string} node
 * @returns {(HTMLElement | string)[]}
 */
function built(node) {
  if (typeof node === "string") return [node];
  if (node.type === "Markup") return node.props.nodes.flatMap(built);
  const element = node.type === "Graph" ? html("div", { class: "dash-graph" }) : html(node.type.toLowerCase());
  apply(element, node.props);
  return [element];
}

/**
 * @param {string} id
 * @param {Record<string, any>} changes
 */
export function update(id, changes) {
  const element = document.getElementById(id);
  if (element) apply(element, changes);
}
