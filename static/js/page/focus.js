/** Gives the focus back to its control when the page has been drawn anew around it, or a dialog has closed. */

import { one } from "../dom.js";

/** @type {string[]} */
let places = [];

document.addEventListener("focusin", ({ target }) => {
  if (!(target instanceof HTMLElement)) return;
  const { action } = target.dataset;
  const own = target.id ? `#${CSS.escape(target.id)}` : action && `[data-action="${CSS.escape(action)}"]`;
  const group = target.closest("fieldset[id]");
  const before = target.closest("dialog") ? places.filter((place) => !place.startsWith("dialog")) : [];
  const within = (/** @type {string} */ selector) => (target.closest("dialog") ? `dialog ${selector}` : selector);
  places = [...(own ? [within(own)] : []), ...(group ? [`#${CSS.escape(group.id)} .buttons button`] : []), ...before];
});
document.addEventListener("pointerdown", ({ target }) => {
  if (target instanceof Element && !target.closest("dialog")) places = [];
});

export function restoreFocus() {
  if (document.activeElement !== document.body) return;
  const found = places.map((selector) => one(selector)).find(Boolean);
  found?.focus({ preventScroll: true });
}
