/** The server's two answers, from what webapp/page/workshop.py has stored. The link holds the step, the moment and the moved slider. */

import { all, on, one } from "../dom.js";
import { framesOf, nearest } from "../frames.js";
import { number } from "../live.js";

/** @typedef {import("../types.js").Packed} Packed */
/** @typedef {import("../types.js").Reply & { sweeps: Record<string, Packed> }} Step */
/** @typedef {{ id: number, link: string, actions: import("../types.js").Action[], known: string[], slider: string }} Request */

/** @type {{ steps: Step[], attachments: Record<string, unknown> }} */
let stored = { steps: [], attachments: {} };

/** @param {typeof stored} content */
export const load = (content) => (stored = content);

/** @param {number} wanted */
const existing = (wanted) => Math.max(1, Math.min(stored.steps.length, Math.round(wanted) || 1));
/** @param {URLSearchParams} keys */
const stepOf = (keys) => stored.steps[existing(Number(keys.get("step"))) - 1];

/**
 * The one frame of a sweep that is closest to `value`.
 * @param {Packed} sweep
 * @param {number} value
 * @returns {Packed}
 */
function frameAt(sweep, value) {
  const [frames, names] = [framesOf(sweep), Object.keys(sweep.lengths)];
  const numbers = Float32Array.from(names, frames.at(nearest(frames.column("slider"), value)));
  return { lengths: Object.fromEntries(names.map((name) => [name, 1])), data: btoa(String.fromCharCode(...new Uint8Array(numbers.buffer))) };
}

/**
 * A copy of `tree` in which the slider for `path`, and its field, stand at `value`.
 * @param {Step["tree"]} tree
 * @param {string} path
 * @param {number} value
 */
function withSlider(tree, path, value) {
  /** @type {(key: string, each: any) => unknown} */
  const moved = (key, each) => {
    if (key === "data-range") return JSON.stringify({ ...JSON.parse(each), value });
    return key === "data-value" ? number(value, 3, "plain") : each;
  };
  return JSON.parse(JSON.stringify(tree), (_, each) => (each?.["data-slider"] === path ? JSON.parse(JSON.stringify(each), moved) : each));
}

/** @param {Request} request */
export function answerPage({ id, link, actions, known }) {
  let keys = new URLSearchParams(link);
  for (const action of actions) {
    const now = existing(Number(keys.get("step")));
    const next = action.do === "turn" ? existing(now + (action.value === "back" ? -1 : 1)) : now;
    if (next !== now) keys = new URLSearchParams({ step: String(next) });
    if (action.do === "slide") keys = new URLSearchParams({ step: String(now), slider: action.name ?? "", value: String(action.value) });
  }
  const { sweeps, ...reply } = stepOf(keys);
  const [path, value, { scene }] = [keys.get("slider") ?? "", Number(keys.get("value")), reply];
  if (scene && Object.hasOwn(sweeps, path)) {
    const frames = frameAt(sweeps[path], value);
    [reply.scene, reply.tree] = [{ ...scene, frames }, withSlider(reply.tree, path, framesOf(frames).at(0)("slider"))];
  } else if (scene?.run && keys.has("t")) {
    reply.scene = { ...scene, run: { ...scene.run, time_s: Number(keys.get("t")) } };
  }
  const attachments = Object.entries(stored.attachments).map(([key, content]) => [key, known.includes(key) ? null : content]);
  return { ...reply, id, link: String(keys), ui: {}, attachments: Object.fromEntries(attachments) };
}

/** @param {Request} request */
export function answerFrames({ id, link, slider }) {
  return { id, frames: stepOf(new URLSearchParams(link)).sweeps[slider] ?? null };
}

/** @param {string} path The settings with which the step has this slider and its field. */
function ownSettings(path) {
  /** @type {Record<string, string>} */
  const found = {};
  const note = (/** @type {string} */ key, /** @type {any} */ each) => (found[key] = each);
  JSON.stringify(stepOf(new URLSearchParams(location.hash.slice(1))).tree, (_, each) => {
    if (each?.["data-slider"] === path) JSON.stringify(each, note);
    return each;
  });
  return found;
}

// A sweep holds the other sliders at the step's values, so they must show those from the first move on.
on("input", "[data-slider]", (moving) => {
  const moved = new URLSearchParams(location.hash.slice(1)).get("slider");
  for (const group of all("[data-slider]").filter((each) => each !== moving && each.dataset.slider === moved)) {
    const own = ownSettings(moved ?? "");
    Object.assign(one("[type=range]", group) ?? {}, JSON.parse(own["data-range"]));
    Object.assign(one("[data-path]", group) ?? {}, { value: own["data-value"] });
  }
});
