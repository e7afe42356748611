/**
 * The browser's own input as a Dash component: Dash's HTML components have none, and dcc.Input takes no
 * `data-` or `aria-` attributes. The browser keeps what is typed; `refreshControls` applies `data-value`.
 */

/** @param {Record<string, any>} props */
function Input({ setProps, ...props }) {
  const value = props["data-value"];
  const start = props.type === "checkbox" ? { defaultChecked: value === "true" } : { defaultValue: value };
  return React.createElement("input", { ...props, ...start });
}

Object.assign(window, { etcs_components: { Input } });
