/** Turns clicks, edits, pastes and chosen files into actions. */

import { all, html, on, one } from "../dom.js";
import { inUse } from "./patch.js";
import { act, isActing } from "./session.js";

/** One byte more than the server takes, so that it is the server that refuses. */
const MOST_BYTES = 10 * 2 ** 20 + 1;
let pasted = "";
/** @type {WeakSet<Element>} */
const filled = new WeakSet();

/** @returns {import("../types.js").Action} */
const actionOf = (/** @type {HTMLElement} */ element) => JSON.parse(element.dataset.action ?? "{}");
const fieldOf = (/** @type {Event} */ event) => /** @type {HTMLInputElement} */ (event.target);

/**
 * @param {import("../types.js").Action} action
 * @param {string} accept
 */
function chooseFile(action, accept) {
  const input = /** @type {HTMLInputElement} */ (html("input", { type: "file", accept }));
  input.addEventListener("change", () => {
    const reader = new FileReader();
    reader.onloadend = () => act({ ...action, file: reader.error ? "?" : (String(reader.result).split(",")[1] ?? "") });
    if (input.files?.length) reader.readAsDataURL(input.files[0].slice(0, MOST_BYTES));
  });
  input.click();
}

on("click", "button[data-action]", (button) => {
  const { file, from } = button.dataset;
  const source = /** @type {HTMLTextAreaElement | null} */ (from ? one(`#${from}`) : null);
  if (file) chooseFile(actionOf(button), file);
  else act(source ? { ...actionOf(button), value: source.value.slice(0, MOST_BYTES) } : actionOf(button));
});

on("input", "input[data-path]:not([type=checkbox]), textarea", (field) => inUse.add(field.id));
on("focusout", "input, textarea", (field) => inUse.delete(field.id));

on("change", "[data-path], [data-action]", (element, event) => {
  const field = fieldOf(event);
  const { path } = element.dataset;
  inUse.delete(field.id);
  const value = field.type === "checkbox" ? field.checked : field.value;
  act({ ...(path ? { do: "set", name: path } : actionOf(element)), value });
});

// Several cells pasted into one go to the import dialog, where the reader sees them before they replace the table.
on("paste", "[data-table]", (table, event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  if (!/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  pasted = text;
  act({ do: "dialog", name: table.dataset.table });
});

document.addEventListener("cancel", (event) => event.target instanceof HTMLDialogElement && act({ do: "dialog" }), true);
on("click", "dialog", (dialog, event) => {
  const { left, right, top, bottom } = dialog.getBoundingClientRect();
  const outside = event.clientX < left || event.clientX > right || event.clientY < top || event.clientY > bottom;
  if (event.target === dialog && outside) act({ do: "dialog" });
});

/** What Dash's elements cannot be told by a property. */
export function refreshControls() {
  for (const field of /** @type {HTMLInputElement[]} */ (all(":is(input, select, textarea)[data-value]:not([data-player])"))) {
    // What the reader has changed stays until the server has answered it.
    if (inUse.has(field.id) || (isActing() && filled.has(field))) continue;
    filled.add(field);
    const value = field.dataset.value ?? "";
    if (field.type === "checkbox") field.checked = value === "true";
    else if (field.value !== value) field.value = value;
  }
  const dialog = /** @type {HTMLDialogElement | null} */ (one("dialog"));
  if (dialog && !dialog.open) dialog.showModal();
  const area = /** @type {HTMLTextAreaElement | null} */ (one("#pasted"));
  if (pasted && area) [area.value, pasted] = [pasted, ""];
}
