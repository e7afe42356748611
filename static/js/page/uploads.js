/** Files that are chosen or dropped, and pasted cells. The server keeps nothing, so the last one is held here. */

import { html, on, one } from "../dom.js";
import { act, hold } from "./session.js";

/** @typedef {import("../types.js").Action} Action */

/** Beyond these the server gets only the size, and refuses. */
const [MOST_BYTES, MOST_PACKED_BYTES] = [32 * 2 ** 20, 11 * 2 ** 20];
const MOST_CHARACTERS = 10 * 2 ** 20 + 1;
const TYPING_PAUSE_MS = 250;
let [pasted, timer] = ["", 0];

/** @returns {Promise<string | undefined>} The file as gzip in base64; "" if it cannot be read, as a folder cannot. */
async function packed(/** @type {File} */ file) {
  if (file.size > MOST_BYTES) return undefined;
  const gzip = await new Response(file.stream().pipeThrough(new CompressionStream("gzip"))).blob().catch(() => new Blob());
  if (gzip.size > MOST_PACKED_BYTES) return undefined;
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.readAsDataURL(gzip);
  });
}

/**
 * @param {Action} action
 * @param {File} file
 */
async function openFile(action, file) {
  document.documentElement.toggleAttribute("data-busy", true);
  hold({ name: file.name.slice(0, 200), size: file.size, gzip: await packed(file) });
  act(action);
}

/** Ask for a file, and then do `action` with it. */
export function chooseFile(/** @type {Action} */ action) {
  const input = /** @type {HTMLInputElement} */ (html("input", { type: "file" }));
  input.addEventListener("change", () => input.files?.length && openFile(action, input.files[0]));
  input.click();
}

on("input", "#pasted", (area) => {
  hold({ text: /** @type {HTMLTextAreaElement} */ (area).value.slice(0, MOST_CHARACTERS) });
  clearTimeout(timer);
  timer = setTimeout(() => area.isConnected && act(JSON.parse(area.dataset.pastes ?? "{}")), TYPING_PAUSE_MS);
});

// Several cells pasted into one go to the import dialog, where the reader sees them before they replace the table.
on("paste", "[data-table]", (table, event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  if (!/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  pasted = text;
  hold({ text: text.slice(0, MOST_CHARACTERS) });
  act({ do: "open_file", name: table.dataset.table });
});

/** Put cells that were pasted into a table into the dialog, once that is there. */
export function showPasted() {
  const area = /** @type {HTMLTextAreaElement | null} */ (one("#pasted"));
  if (pasted && area) [area.value, pasted] = [pasted, ""];
}

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.documentElement.toggleAttribute("data-dropping", type === "dragover");
    const [file] = event.dataTransfer.files;
    if (type !== "drop" || !file) return;
    const table = event.target instanceof Element && event.target.closest("[data-table]")?.getAttribute("data-table");
    const inDialog = one("#pasted")?.getAttribute("data-pastes");
    openFile(inDialog ? JSON.parse(inDialog) : { do: "open_file", name: table || "" }, file);
  });
}
