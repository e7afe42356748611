/** Finishes the files that the server has begun, and saves them. */

import { paintSymbols } from "../charts/symbols.js";
import { all, html, one, set } from "../dom.js";
import { showCabs } from "../drive/cabs.js";
import { paintTexts } from "../live.js";
import { stage } from "../stage.js";
import { picture, titledPicture } from "./picture.js";

/** @typedef {import("../types.js").Download} Download */

const PNG_SCALE = 3;
/** The width of A4 within its margins, in CSS pixels. */
const PAPER_WIDTH = 680;

/** @param {Download} download */
async function handout(download) {
  const page = new DOMParser().parseFromString(download.text, "text/html");
  const { frame } = stage;
  for (const place of all("[data-chart]", page)) {
    const chart = download.charts?.[place.dataset.chart ?? ""];
    const halved = place.closest(".pair")?.childElementCount === 2 && !place.closest(".panels");
    const width = halved || place.matches(".low") ? PAPER_WIDTH / 2 : PAPER_WIDTH;
    const height = place.matches(".tallest") ? 420 : place.matches(".low") ? 150 : 250;
    if (chart) place.replaceChildren(set(await picture(chart, download, frame, width, height), { "aria-hidden": "true" }));
  }
  paintSymbols(page, download.look.colours);
  paintTexts(page, frame);
  if (download.scene) showCabs(page, download.scene, frame);
  for (const head of all(".playhead", page)) head.style.left = one(".playhead")?.style.left ?? "";
  return `<!DOCTYPE html>${page.documentElement.outerHTML}`;
}

/**
 * @param {string} source
 * @returns {Promise<Blob | null>}
 */
async function asPng(source) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** @param {Download} download */
async function content(download) {
  if (!download.charts) return download.text;
  if (download.name.endsWith(".html")) return handout(download);
  const [[name, chart]] = Object.entries(download.charts);
  const status = all(`#${name}-head .badge`).map((badge) => badge.textContent).join(" / ");
  const source = new XMLSerializer().serializeToString(await titledPicture(chart, download, stage.frame, status));
  return download.name.endsWith(".png") ? asPng(source) : source;
}

/** @param {Download} download */
export async function save(download) {
  const url = URL.createObjectURL(new Blob([(await content(download)) ?? ""], { type: "application/octet-stream" }));
  html("a", { href: url, download: download.name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
