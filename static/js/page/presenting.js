/** Full screen, the keys that turn a story, and the offer of the tour. */

import { on, one } from "../dom.js";
import { act } from "./session.js";

const root = document.documentElement;
const SEEN = "etcs-tour-offered";
/** @type {Record<string, string>} */
const TURNS = { ArrowRight: "", ArrowDown: "", PageDown: "", ArrowLeft: "back", ArrowUp: "back", PageUp: "back" };

const leave = () => root.hasAttribute("data-present") && act({ do: "option", name: "present", value: false });

/** @param {boolean} on */
export function setPresenting(on) {
  const was = root.hasAttribute("data-present");
  root.toggleAttribute("data-present", on);
  if (was && !on && document.fullscreenElement) document.exitFullscreen();
}

on("click", "#present", () => root.requestFullscreen?.().catch(() => {}));
document.addEventListener("fullscreenchange", () => document.fullscreenElement || leave());

// Before a slider hears the key: a clicker must work wherever the focus is.
addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (one("dialog") || !one("#story-bar") || event.altKey || event.ctrlKey || event.metaKey) return;
  if (key === "Escape") leave();
  const edits = target instanceof Element && target.matches("input, select, textarea");
  const scrolls = /Up|Down/.test(key) && !root.hasAttribute("data-present");
  if (!(key in TURNS) || (key.startsWith("Arrow") && (edits || scrolls))) return;
  event.preventDefault();
  event.stopPropagation();
  act({ do: "turn", value: TURNS[key] });
}, true);

// Where the browser keeps nothing, every visit is a first one.
try {
  root.toggleAttribute("data-returning", localStorage.getItem(SEEN) !== null);
} catch {}
on("click", "#tour-offer button", () => {
  root.toggleAttribute("data-returning", true);
  try {
    localStorage.setItem(SEEN, "");
  } catch {}
});
