/** Plays a run from its frames. The link keeps the moment. */

import { align } from "../charts/axes.js";
import { setTone } from "../dmi/tone.js";
import { all, html, on, one } from "../dom.js";
import { framesOf, nearest } from "../frames.js";
import { number } from "../live.js";
import { act, link } from "../page/session.js";
import { show, stage } from "../stage.js";
import { between } from "./blending.js";
import { showCabs } from "./cabs.js";

/** A train that stops at a target comes this near; its approach is shown from so many seconds before. */
const [NEAR_M, APPROACH_S] = [150, 25];
const LONGEST_IN_SECONDS = 600;
const scrubber = /** @type {HTMLInputElement} */ (html("input", { type: "range", min: 0, step: 0.1, id: "scrubber" }));
let [time, pace, playing, sound, noted, noting] = [0, 5, 0, false, NaN, 0];

function lastMoment() {
  const { scene } = stage;
  return scene?.run ? Math.ceil(10 * (framesOf(scene.frames).column("time").at(-1) ?? 0) - 0.01) / 10 : 0;
}

/**
 * A long run does not bring a frame for each cycle, so a moment may lie between two.
 * @param {import("../frames.js").Frames} frames
 * @param {number} seconds
 */
function frameAt(frames, seconds) {
  const times = frames.column("time");
  const next = times.findIndex((each) => each > seconds + 0.01);
  if (next < 1) return frames.at(next ? times.length - 1 : 0);
  const [before, after] = [frames.at(next - 1), frames.at(next)];
  const share = seconds - before("time") < 0.01 ? 0 : (seconds - before("time")) / (after("time") - before("time"));
  const blended = between(before, after, share);
  // Between two targets' limits lie no limits of any target.
  const jumps = (/** @type {string} */ model) => before(`${model}.governing`) !== after(`${model}.governing`);
  /** @type {import("../types.js").Frame} */
  const frame = (name) => (/\.(I|P|W|SBI|EBI|meeting)\./.test(name) && jumps(name.split(".")[0]) ? before : blended)(name);
  return frame;
}

function draw() {
  const { scene } = stage;
  if (!scene?.run) return;
  const seconds = Number(time.toFixed(1));
  const frame = frameAt(framesOf(scene.frames), seconds);
  show(frame);
  if (scene.run.stretch_m) align();
  const warns = showCabs(document, scene, frame);
  setTone(warns && sound && playing > 0);
  scrubber.value = String(seconds);
  const minutes = lastMoment() > LONGEST_IN_SECONDS ? Math.floor(seconds / 60) : 0;
  scrubber.ariaValueText = minutes ? `${minutes} min ${number(Math.floor(seconds % 60))} s` : `${number(seconds, 1)} s`;
  one(".clock")?.replaceChildren(scrubber.ariaValueText);
  for (const head of all(".playhead")) head.style.left = `${(100 * seconds) / (lastMoment() || 1)}%`;
}

/** Put the moment into the link, in place of the one before. */
function note() {
  clearTimeout(noting);
  const moment = Number(time.toFixed(1));
  if (!stage.scene?.run || moment === noted) return;
  noted = moment;
  const keys = link().split("&").filter((pair) => !pair.startsWith("t="));
  history.replaceState(null, "", `#${[...keys, ...(moment ? [`t=${moment}`] : [])].join("&")}`);
}

/** @param {number} seconds */
function seek(seconds) {
  time = Math.max(0, Math.min(lastMoment(), seconds));
  draw();
  clearTimeout(noting);
  noting = setTimeout(note, 200);
}

function pause() {
  cancelAnimationFrame(playing);
  playing = 0;
  setTone(false);
  one("#transport")?.removeAttribute("data-playing");
}

function play() {
  if (time >= lastMoment()) time = 0;
  let before = performance.now();
  const tick = () => {
    const now = performance.now();
    seek(time + (pace * Math.min(now - before, 250)) / 1000);
    before = now;
    if (time >= lastMoment()) pause();
    else playing = requestAnimationFrame(tick);
  };
  playing = requestAnimationFrame(tick);
  one("#transport")?.toggleAttribute("data-playing", true);
}

/** @param {number} seconds */
function goTo(seconds) {
  pause();
  seek(seconds);
}

/**
 * When the proposal's train first is at a position or beyond, so that a limit which lies just there has been passed.
 * @param {number} position
 */
function momentAt(position) {
  const { scene } = stage;
  if (!scene?.run) return 0;
  const [distances, times] = ["proposed.train.m", "time"].map(framesOf(scene.frames).column);
  const wanted = scene.origin - position;
  const reached = distances.findIndex((distance) => distance <= wanted + 0.01);
  return times[reached < 0 ? nearest(distances, wanted) : reached];
}

/**
 * Go to a moment shortly before the train comes to a target; false if there is no run, or it never comes near.
 * @param {number} position
 */
export function seekApproach(position) {
  const { scene } = stage;
  const path = scene?.run?.paths.proposed.m;
  if (!scene || !path) return false;
  const near = scene.origin - position + NEAR_M;
  if (near - NEAR_M > path[0] || near < path[path.length - 1]) return false;
  goTo(momentAt(position - NEAR_M) - APPROACH_S);
  return true;
}

/** @type {Record<string, (step: number) => void>} */
const COMMANDS = {
  toggle: () => (playing ? goTo(time) : play()),
  back: (step) => goTo(time - step),
  forward: (step) => goTo(time + step),
  sound() {
    sound = !sound;
    refreshPlayer();
  },
  release() {
    goTo(time);
    act({ do: "release", numbers: { position_m: (stage.scene?.origin ?? 0) - stage.frame("proposed.train.m") } });
  },
};

/**
 * The run goes on where it is, unless the server has chosen another moment.
 * @param {boolean} opened Whether a link has just been opened.
 */
export function loadRun(opened) {
  const wanted = stage.scene?.run?.time_s ?? NaN;
  if (opened || wanted !== noted) {
    pause();
    [time, noted] = [wanted || 0, wanted];
  }
  time = Math.min(time, lastMoment());
}

export function refreshPlayer() {
  const place = one(".scrubber");
  if (!place) return;
  if (scrubber.parentElement !== place) place.append(scrubber);
  Object.assign(scrubber, { max: lastMoment(), ariaLabel: place.dataset.label });
  /** @type {HTMLSelectElement} */ (one("[data-player=pace]")).value = String(pace);
  one("[data-player=sound]")?.setAttribute("aria-pressed", String(sound));
  one("#transport")?.toggleAttribute("data-playing", playing > 0);
  draw();
}

document.addEventListener("before-request", note);
addEventListener("popstate", () => {
  pause();
  clearTimeout(noting);
  noted = Number(time.toFixed(1));
}, true);
scrubber.addEventListener("input", () => goTo(scrubber.valueAsNumber));
on("click", "button[data-player]", (button, event) => COMMANDS[button.dataset.player ?? ""](event.shiftKey ? 0.1 : 1));
on("change", "[data-player=pace]", (select) => (pace = Number(/** @type {HTMLSelectElement} */ (select).value)));
on("click", ".timeline", (line, event) => {
  const { left, width } = line.getBoundingClientRect();
  goTo(((event.clientX - left) / width) * lastMoment());
});
on("click", "[data-seek]", (button) => goTo(momentAt(Number(button.dataset.seek))));
on("keydown", "body", (_, event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  const command = { " ": "toggle", k: "toggle", ",": "back", ".": "forward" }[event.key];
  const taken = target.matches("input:not([type=range]), textarea, select") || (event.key === " " && target.matches("button"));
  if (!command || taken || !stage.scene?.run || one("dialog") || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  COMMANDS[command](1);
});
