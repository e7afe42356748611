/** While a limit is pointed at, in a chart or in a table, it stands out in all of them. */

import { all, one } from "../dom.js";
import { LIMITS } from "./limits.js";

const limitOfRow = (/** @type {Element | null} */ row) => LIMITS.find((name) => row && one(`[data-cell$=".${name}.m"]`, row));

/** @param {Event} event */
function pick({ target }) {
  if (!(target instanceof Element)) return;
  const name = target.closest("[data-limit]")?.getAttribute("data-limit") ?? limitOfRow(target.closest("tr")) ?? "";
  const { dataset } = document.documentElement;
  if ((dataset.picked ?? "") === name) return;
  dataset.picked = name;
  for (const row of all("main tr")) row.toggleAttribute("data-picked", limitOfRow(row) === name);
}

document.addEventListener("pointerover", pick);
document.addEventListener("focusin", pick);
