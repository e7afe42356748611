/** One tooltip for hover and focus, always wholly inside the window. */

import { html } from "../dom.js";

const MARGIN = 8;
const box = html("div", { id: "tip", role: "tooltip", hidden: "" });
/** @type {Element | null} */
let owner = null;

function hide() {
  owner?.removeAttribute("aria-describedby");
  [owner, box.hidden] = [null, true];
}

/** @param {Event} event */
function offer({ target }) {
  if (target === box) return;
  const element = target instanceof Element ? target.closest("[data-tip]") : null;
  hide();
  if (!element) return;
  (element.closest("dialog") ?? document.querySelector("main") ?? document.body).append(box);
  [owner, box.hidden, box.textContent] = [element, false, element.getAttribute("data-tip")];
  element.setAttribute("aria-describedby", "tip");
  Object.assign(box.style, { left: "0", top: "0" });
  const [at, own] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  const left = Math.min(at.left + (at.width - own.width) / 2, document.documentElement.clientWidth - own.width - MARGIN);
  const above = at.top - own.height - MARGIN;
  box.style.left = `${Math.max(MARGIN, left)}px`;
  box.style.top = `${above >= MARGIN ? above : at.bottom + MARGIN}px`;
}

document.addEventListener("pointerover", offer);
document.addEventListener("focusin", (event) => {
  if (event.target instanceof Element && event.target.matches(":focus-visible, abbr, li")) offer(event);
});
document.addEventListener("focusout", hide);
document.addEventListener("wheel", hide, { passive: true });
document.addEventListener("click", ({ target }) => target instanceof Element && target.closest("button") && hide());
document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
