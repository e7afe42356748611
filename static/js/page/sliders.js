/** While a main slider moves, the page follows it from frames that were asked for in advance. */

import { on, one } from "../dom.js";
import { framesOf, nearest } from "../frames.js";
import { number } from "../live.js";
import { show } from "../stage.js";
import { inUse } from "./patch.js";
import { act, isBusy, post } from "./session.js";

/** @typedef {{ path: string, id: number, frames?: import("../frames.js").Frames }} Sweep */

/** Mantine reports the last move of a drag a frame or so after its end. */
const AFTERMATH_MS = 200;
const KEYS = /^(Arrow|Home|End|Page)/;

/** @type {Sweep | null} */
let sweep = null;
/** @type {{ group: HTMLElement, value: string, ids: string[], until: number } | null} */
let drag = null;
let requests = 0;

const valueOf = (/** @type {HTMLElement} */ group) => one("[role=slider]", group)?.ariaValueNow ?? "";
const isHeld = () => drag?.until === Infinity;

/** @param {HTMLElement} group */
function prepare(group) {
  const path = group.dataset.slider ?? "";
  if (sweep?.path === path || isBusy() || !one("#view-compare") || (isHeld() && drag?.group !== group)) return;
  sweep = { path, id: ++requests };
  post("frames", { id: sweep.id, slider: path });
}

function follow() {
  if (!drag) return;
  const { group } = drag;
  const value = Number(valueOf(group));
  const field = /** @type {HTMLInputElement} */ (one("input[data-path]", group));
  field.value = number(value, 3, "plain");
  const frames = sweep?.path === group.dataset.slider && sweep?.frames;
  if (frames) show(frames.at(nearest(frames.column("slider"), value)));
  group.toggleAttribute("data-moved", true);
}

function commit() {
  if (!drag || (valueOf(drag.group) === drag.value && !drag.group.hasAttribute("data-moved"))) return;
  drag.value = valueOf(drag.group);
  drag.group.removeAttribute("data-moved");
  // A fourth decimal keeps 1.005 from being read as a thousand and five.
  act({ do: "slide", name: drag.group.dataset.slider, value: drag.value.replace(/\.\d{3}$/, "$&0") });
}

/** @param {HTMLElement} track */
function grab(track) {
  if (isHeld()) return;
  const group = /** @type {HTMLElement} */ (track.closest("[data-slider]"));
  const field = one("input[data-path]", group)?.id ?? "";
  drag = { group, value: valueOf(group), ids: [field, `slider-${field}`], until: Infinity };
  drag.ids.forEach((id) => inUse.add(id));
  prepare(group);
}

function release() {
  if (!drag || !isHeld()) return;
  drag.until = performance.now() + AFTERMATH_MS;
  drag.ids.forEach((id) => inUse.delete(id));
  commit();
}

/**
 * Whether a drag decides the frame on show. Frames stay good as long as only their own slider moves.
 * @param {import("../types.js").Action[] | null} actions
 */
export function afterReply(actions) {
  if (!actions?.every((action) => action.do === "slide" && action.name === sweep?.path)) sweep = null;
  if (!isHeld()) drag = null;
  const next = drag?.group ?? one("[data-slider]:hover");
  if (next) prepare(next);
  if (drag?.group.hasAttribute("data-moved")) follow();
}

new MutationObserver(() => {
  if (!drag || performance.now() > drag.until || (valueOf(drag.group) === drag.value && !drag.group.hasAttribute("data-moved"))) return;
  follow();
  if (!isHeld()) commit();
}).observe(document.body, { subtree: true, attributeFilter: ["aria-valuenow"] });

document.addEventListener("frames-reply", (event) => {
  const reply = JSON.parse(/** @type {CustomEvent<string | null>} */ (event).detail ?? "{}");
  if (!sweep || reply.id !== sweep.id || !reply.frames) return;
  sweep.frames = framesOf(reply.frames);
  if (isHeld() && drag?.group.hasAttribute("data-moved")) follow();
});

on("pointerover", "[data-slider]", prepare);
on("focusin", "[role=slider]", (thumb) => prepare(/** @type {HTMLElement} */ (thumb.closest("[data-slider]"))));
on("pointerdown", ".mantine-Slider-root", grab);
document.addEventListener("keydown", (event) => {
  if (KEYS.test(event.key) && event.target instanceof HTMLElement && event.target.matches("[role=slider]")) grab(event.target);
}, true);
for (const end of ["pointerup", "pointercancel", "keyup"]) document.addEventListener(end, release);
