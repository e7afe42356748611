/**
 * The page's HTML as few Dash components, since Dash tells every component of every change of its store.
 * Only graphs, and the elements around them, are components of their own.
 */

/** @typedef {import("../types.js").Component} Component */
/** @typedef {Record<string, any>} Props */

const NAMESPACE = "etcs_components";
/** How to change each element with an id that Dash does not know. @type {Map<string, (changes: Props) => void>} */
const setters = new Map();
/** @type {WeakMap<Component, number>} */
const serials = new WeakMap();
let made = 0;

/**
 * @param {Component | string} node
 * @returns {boolean}
 */
const holdsId = (node) => typeof node !== "string" && (Boolean(node.props.id) || (node.props.children ?? []).some(holdsId));

/**
 * An input keeps what is typed; `refreshControls` applies `data-value`.
 * @param {string} type
 * @param {Props} props
 * @returns {unknown}
 */
function element(type, { children, disable_n_clicks, ...props }) {
  if (type !== "Input") return React.createElement(type.toLowerCase(), props, children?.length ? children.map(child) : null);
  const value = props["data-value"];
  const start = props.type === "checkbox" ? { defaultChecked: value === "true" } : { defaultValue: value };
  return React.createElement("input", { ...props, ...start });
}

/**
 * An element with an id lasts, and so do those around it. Any other is made anew, since scripts fill some.
 * @param {Component | string} node
 * @param {number} place
 */
function child(node, place) {
  if (typeof node === "string") return node;
  if (node.props.id) return React.createElement(Named, { node, key: `${node.type}#${node.props.id}` });
  if (!serials.has(node)) serials.set(node, ++made);
  return element(node.type, { ...node.props, key: holdsId(node) ? `at ${place}` : serials.get(node) });
}

/** @param {{ node: Component }} props */
function Named({ node }) {
  const [changed, setChanged] = React.useState({ node, props: node.props });
  React.useLayoutEffect(() => {
    const set = (/** @type {Props} */ changes) =>
      setChanged((old) => ({ node, props: { ...(old.node === node ? old : node).props, ...changes } }));
    setters.set(node.props.id, set);
    return () => setters.get(node.props.id) === set && setters.delete(node.props.id);
  }, [node]);
  return element(node.type, (changed.node === node ? changed : node).props);
}

/** @param {{ nodes: (Component | string)[] }} props */
const Markup = ({ nodes }) => nodes.map(child);

/**
 * Whether Dash has no part in drawing it. `main` is Dash's even without graphs, so that the page's frame lasts.
 * @param {Component | string} node
 * @returns {boolean}
 */
export function isPlain(node) {
  if (typeof node === "string") return true;
  const isHtml = node.namespace === "dash_html_components" || node.namespace === NAMESPACE;
  return isHtml && node.type !== "Main" && (node.props.children ?? []).every(isPlain);
}

/**
 * `nodes` with each stretch of plain HTML as one component.
 * @param {(Component | string)[]} nodes
 * @returns {Component[]}
 */
function compacted(nodes) {
  /** @type {Component[]} */
  const parts = [];
  for (const node of nodes) {
    const last = parts.at(-1);
    if (typeof node !== "string" && !isPlain(node)) {
      const { children } = node.props;
      parts.push(children ? { ...node, props: { ...node.props, children: compacted(children) } } : node);
    } else if (last?.type === "Markup") last.props.nodes.push(node);
    else parts.push({ type: "Markup", namespace: NAMESPACE, props: { nodes: [node] } });
  }
  return parts;
}

/**
 * Change the node with this id, whoever draws it.
 * @param {string} id
 * @param {Props} changes
 */
export function change(id, changes) {
  const set = setters.get(id);
  if (!set) dash_clientside.set_props(id, changes.children ? { ...changes, children: compacted(changes.children) } : changes);
  else ReactDOM.flushSync(() => set(changes));
}

Object.assign(window, { [NAMESPACE]: { Markup } });
