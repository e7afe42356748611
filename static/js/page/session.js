/**
 * The exchange with the server: it gets the link and the reader's actions, and answers with the new link and page.
 * A newer request replaces an older one, and repeats its actions.
 */

import { keepAttachments, knownAttachments } from "./attachments.js";
import { answered, watch } from "./watchdog.js";

/** @typedef {import("../types.js").Action} Action */
/** @typedef {import("../types.js").Reply} Reply */

const MOST_ACTIONS = 30;
const BUSY_PAUSE_MS = 700;
const root = document.documentElement;
/** @type {Action[]} */
let pending = [];
/** @type {{ open?: string[], import_choices?: object }} */
let ui = {};
let [latest, attempt, ready] = [0, 0, false];
/** @type {(reply: Reply, actions: Action[] | null) => void} */
let present = () => {};
let arrived = true;
/** @type {Reply | null} */
let shown = null;

/** @type {object | undefined} */
let upload;

/** Keep a file or pasted text, which goes with every request for as long as it is being imported. */
export function hold(/** @type {object} */ content) {
  upload = content;
}

export const link = () => location.hash.slice(1);
/** Whether the server has yet to answer one of the reader's actions. */
export const isActing = () => pending.length > 0;
export const isBusy = () => root.hasAttribute("data-busy");

/**
 * @param {"page" | "frames"} channel
 * @param {object} request
 */
export function post(channel, request) {
  const wellFormed = (/** @type {string} */ _, /** @type {any} */ value) => value?.toWellFormed?.() ?? value;
  dash_clientside.set_props(`${channel}-request`, { data: JSON.stringify({ link: link(), ...request }, wellFormed) });
}

export function send() {
  if (!ready) return;
  document.dispatchEvent(new Event("before-request"));
  root.toggleAttribute("data-busy", true);
  root.removeAttribute("data-failed");
  post("page", {
    id: ++latest,
    actions: pending,
    ui,
    upload: ui.import_choices || pending.some((action) => action.do === "open_file") ? upload : undefined,
    attempt,
    languages: navigator.languages.slice(0, 10),
    address: location.origin + location.pathname,
    width: innerWidth,
    height: innerHeight,
    known: knownAttachments(),
  });
  watch(send, giveUp);
}

/** Drop the actions that the server cannot answer, so that they do not spoil every later request. */
function giveUp() {
  answered();
  pending = [];
  root.removeAttribute("data-busy");
  root.toggleAttribute("data-failed", true);
  if (shown) present({ ...shown, download: undefined }, []);
  else alert("The server could not answer. / Der Server konnte nicht antworten.");
}

/** @param {Action} action */
export function act(action) {
  const last = pending.at(-1);
  if (["set", "slide"].includes(action.do) && last?.do === action.do && last.name === action.name) pending.pop();
  if (pending.length < MOST_ACTIONS) pending.push(action);
  attempt = 0;
  send();
}

/** @param {Reply} reply */
function receive(reply) {
  if (reply.id !== latest && !reply.refused) return;
  answered();
  if (reply.busy) {
    setTimeout(() => reply.id === latest && send(), BUSY_PAUSE_MS);
    return;
  }
  const actions = pending;
  pending = [];
  root.removeAttribute("data-busy");
  if (reply.refused) {
    ui = {};
    alert(reply.refused);
    return;
  }
  if (reply.link !== link()) history[actions.length ? "pushState" : "replaceState"](null, "", `#${reply.link}`);
  if (reply.release !== root.dataset.release) {
    location.reload();
    return;
  }
  [ui, shown] = [reply.ui, reply];
  keepAttachments(reply.attachments);
  present(reply, arrived ? null : actions);
  arrived = false;
  attempt = reply.again ? Math.min(attempt + 1, 1000) : 0;
  if (reply.again) send();
}

/** @param {typeof present} show Gets each reply with the actions that it answers, or null for a link just opened. */
export function start(show) {
  present = show;
  document.addEventListener("page-reply", (event) => {
    const text = /** @type {CustomEvent<string | null>} */ (event).detail;
    if (text) receive(JSON.parse(text));
    else if (!ready) {
      ready = true;
      send();
    }
  });
  ready = root.hasAttribute("data-connected");
  send();
  addEventListener("popstate", () => {
    [pending, ui, attempt, arrived] = [[], { open: ui.open }, 0, true];
    send();
  });
  let [resized, width] = [0, innerWidth];
  addEventListener("resize", () => {
    // On a phone the height changes with the keyboard and with scrolling.
    if (innerWidth === width && matchMedia("(pointer: coarse)").matches) return;
    width = innerWidth;
    clearTimeout(resized);
    const redraw = () => (isBusy() ? (resized = setTimeout(redraw, 200)) : send());
    resized = setTimeout(redraw, 200);
  });
}
