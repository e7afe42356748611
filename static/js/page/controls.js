/** Turns clicks and edits into actions. */

import { all, on, one } from "../dom.js";
import { inUse } from "./patch.js";
import { act, isActing } from "./session.js";
import { chooseFile, showPasted } from "./uploads.js";

/** @type {WeakSet<Element>} */
const filled = new WeakSet();

/** @returns {import("../types.js").Action} */
const actionOf = (/** @type {HTMLElement} */ element) => JSON.parse(element.dataset.action ?? "{}");
const fieldOf = (/** @type {Event} */ event) => /** @type {HTMLInputElement} */ (event.target);

on("click", "button[data-action]", (button) => ("file" in button.dataset ? chooseFile : act)(actionOf(button)));

on("input", "input[data-path]:not([type=checkbox]), textarea", (field) => inUse.add(field.id));
on("focusout", "input, textarea", (field) => inUse.delete(field.id));

on("change", "[data-path], [data-action]", (element, event) => {
  const field = fieldOf(event);
  const { path } = element.dataset;
  inUse.delete(field.id);
  const value = field.type === "checkbox" ? field.checked : field.value;
  act({ ...(path ? { do: "set", name: path } : actionOf(element)), value });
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
  showPasted();
}
