/** Texts and bars that follow the frame on show. webapp/ui/live.py writes their templates. */

import { all, html } from "./dom.js";

const PLACEHOLDER = /\{([\w.]+):(\+|abs|trim)?(\d)\}/g;
/** @type {Map<string, Intl.NumberFormat>} */
const formats = new Map();
/** @type {WeakMap<Element, string>} */
const painted = new WeakMap();

/**
 * In the page's language; a dash for no value.
 * @param {number} value
 * @param {number} [digits]
 * @param {string} [style] "+" always shows the sign, "abs" never; "trim" drops trailing zeros; "plain" also groups nothing.
 */
export function number(value, digits = 0, style = "") {
  if (!Number.isFinite(value)) return "–";
  const language = document.documentElement.lang;
  const key = `${language} ${digits} ${style}`;
  let format = formats.get(key);
  if (!format) {
    format = new Intl.NumberFormat(language, {
      minimumFractionDigits: style === "" || style === "+" ? digits : 0,
      maximumFractionDigits: digits,
      signDisplay: style === "+" ? "exceptZero" : style === "abs" ? "never" : "negative",
      useGrouping: style !== "plain",
    });
    formats.set(key, format);
  }
  return format.format(value).replace("-", "−");
}

/**
 * @param {string} template
 * @param {import("./types.js").Frame} frame
 */
export function filled(template, frame) {
  const text = template.replace(PLACEHOLDER, (_, column, style, digits) => number(frame(column), +digits, style));
  return text.startsWith("– ") ? "–" : text.replace(/(\d) (?=m\b|s\b|km\/h)/g, "$1\u00a0");
}

/**
 * @param {ParentNode} root
 * @param {import("./types.js").Frame} frame
 */
export function paintTexts(root, frame) {
  for (const piece of all("[data-grow]", root)) {
    const size = frame(piece.dataset.grow ?? "");
    piece.hidden = !(size >= 0.5);
    piece.style.flexGrow = String(piece.hidden ? 0 : size * 2);
  }
  for (const element of all("[data-live]", root)) {
    const { live = "[]", by } = element.dataset;
    const choice = by ? frame(by) : 0;
    const text = filled(JSON.parse(live)[choice] ?? "", frame);
    if (painted.get(element) === text) continue;
    painted.set(element, text);
    element.toggleAttribute("data-zero", !/[1-9]/.test(text));
    if (by) element.dataset.choice = String(choice);
    element.replaceChildren(...text.split("**").map((part, n) => (n % 2 ? html("strong", {}, part) : part)));
  }
}
