/** Copies the link when Share is pressed. */

import { on, one } from "../dom.js";

let wanted = false;

/** A page served over plain HTTP to the room has no clipboard interface. */
function copySelected(/** @type {HTMLElement} */ element) {
  getSelection()?.selectAllChildren(element);
  return document.execCommand("copy");
}

async function copy() {
  const [url, status] = [one("#share-url"), one(".copied")];
  if (!url || !status) return;
  const written = navigator.clipboard?.writeText(url.textContent ?? "") ?? Promise.reject();
  const done = await written.then(() => true, () => copySelected(url));
  status.textContent = status.dataset[done ? "done" : "failed"] ?? "";
}

export function copyIfWanted() {
  if (!wanted || !one("#share-url")) return;
  wanted = false;
  copy();
}

on("click", "[data-copy]", () => (wanted = true));
on("click", "[data-local=copy]", copy);
