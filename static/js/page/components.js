/** The page's own two Dash components. */

/** @typedef {import("../types.js").Component} Component */

const NAMESPACE = "etcs_components";
let made = 0;

/**
 * The browser's own input: Dash's HTML components have none, and dcc.Input takes no `data-` or `aria-`
 * attributes. The browser keeps what is typed; `refreshControls` applies `data-value`.
 * @param {Record<string, any>} props
 */
function Input({ setProps, ...props }) {
  const value = props["data-value"];
  const start = props.type === "checkbox" ? { defaultChecked: value === "true" } : { defaultValue: value };
  return React.createElement("input", { ...props, ...start });
}

/**
 * @param {Component | string} node
 * @returns {unknown}
 */
function element(node) {
  if (typeof node === "string") return node;
  const { children = [], ...props } = node.props;
  return React.createElement(node.type.toLowerCase(), props, ...children.map(element));
}

/**
 * HTML in which nothing has an id. A new `version` makes new elements, since scripts fill some of them.
 * @param {{ nodes: (Component | string)[], version: number }} props
 */
function Markup({ nodes, version }) {
  return React.createElement(React.Fragment, { key: version }, ...nodes.map(element));
}

/**
 * @param {Component | string} node
 * @returns {boolean}
 */
function isPlain(node) {
  if (typeof node === "string") return true;
  return node.namespace === "dash_html_components" && !node.props.id && (node.props.children ?? []).every(isPlain);
}

/**
 * `nodes` with each stretch of plain HTML as one component, since Dash tells every component of every change.
 * @param {(Component | string)[]} nodes
 * @returns {(Component | string)[]}
 */
export function compacted(nodes) {
  if (nodes.every((node) => typeof node === "string")) return nodes;
  /** @type {Component[]} */
  const parts = [];
  for (const node of nodes) {
    const last = parts.at(-1);
    if (typeof node !== "string" && !isPlain(node)) {
      const { children } = node.props;
      parts.push(children ? { ...node, props: { ...node.props, children: compacted(children) } } : node);
    } else if (last?.type === "Markup") last.props.nodes.push(node);
    else parts.push({ type: "Markup", namespace: NAMESPACE, props: { nodes: [node], version: ++made } });
  }
  return parts;
}

Object.assign(window, { [NAMESPACE]: { Input, Markup } });
