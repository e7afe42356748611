/** Starts the page's own scripts in an exported file, with stand-ins for Dash and for the server. */

import { html, one } from "../dom.js";
import { answerFrames, answerPage, load } from "./answers.js";
import { update } from "./renderer.js";

/** @param {string} id Of an element that holds gzip in base64. */
async function unpacked(id) {
  const holder = /** @type {HTMLElement} */ (one(`#${id}`));
  const bytes = Uint8Array.from(atob(holder.textContent ?? ""), (character) => character.charCodeAt(0));
  holder.remove();
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

/**
 * @param {string} channel
 * @param {object | null} reply
 */
function announce(channel, reply) {
  document.dispatchEvent(new CustomEvent(`${channel}-reply`, { detail: reply && JSON.stringify(reply) }));
}

/**
 * @param {string} id
 * @param {Record<string, any>} changes
 */
function set_props(id, changes) {
  if (id === "page-request") setTimeout(() => announce("page", answerPage(JSON.parse(changes.data))));
  else if (id === "frames-request") setTimeout(() => announce("frames", answerFrames(JSON.parse(changes.data))));
  else update(id, changes);
}

const [plotly, content] = await Promise.all(["plotly", "content"].map(unpacked));
document.head.append(html("script", {}, plotly));
load(JSON.parse(content));
Object.assign(window, { dash_clientside: { set_props } });
await import("../main.js");
announce("page", null);
