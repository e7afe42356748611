/** Hands Dash only what has changed in the page, so that the rest keeps its focus, its zoom and its speed. */

import { unwrapped } from "./attachments.js";
import { change, isPlain } from "./components.js";

/** @typedef {import("../types.js").Component} Component */

/** The ids of the controls that the reader is in the middle of changing. */
export const inUse = new Set();
/** @type {Component} */
let shown = { type: "Div", props: { id: "root" } };

/**
 * The children down to the next nodes with an id, and those nodes.
 * @param {Component} node
 */
function outline(node) {
  /** @type {Component[]} */
  const inner = [];
  const text = JSON.stringify(node.props.children, (_, value) => {
    if (!value?.props?.id) return value;
    inner.push(value);
    // A node that gains or loses its graphs passes between Dash and components.js, so it has to be made anew.
    return `${value.type}#${value.props.id}#${isPlain(value)}`;
  });
  return { text, inner };
}

/**
 * @param {Component} before
 * @param {Component} after
 */
function update(before, after) {
  const { id } = after.props;
  /** @type {Record<string, unknown>} */
  const changes = {};
  for (const name of Object.keys({ ...before.props, ...after.props })) {
    if (name === "children" || JSON.stringify(before.props[name]) === JSON.stringify(after.props[name])) continue;
    changes[name] = unwrapped(after.props[name]) ?? null;
  }
  const [old, next] = [outline(before), outline(after)];
  if (old.text === next.text) next.inner.forEach((node, n) => update(old.inner[n], node));
  else changes.children = unwrapped(after.props.children ?? []);
  if (Object.keys(changes).length) change(id, changes);
}

/** @param {Component[]} children */
export function patch(children) {
  const before = shown;
  shown = { type: "Div", props: { id: "root", children } };
  update(before, shown);
}
