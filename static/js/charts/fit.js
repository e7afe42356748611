/** The part of a scene that a chart shows: a box around the train and its limits, or the stretch that a run has reached. */

import { framesOf } from "../frames.js";
import { LIMITS } from "./limits.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../types.js").Scene} Scene */
/** @typedef {{ x: number[], y: number[] }} Ranges Distances fall from left to right. */

const MODELS = ["current", "proposed"];
/** A box that saves less than this leaves the axes whole. */
const WORTHWHILE_AREA = 0.76;
const LEAST_KMH = 30;
/** In a journey the train crosses this share of the chart before the chart moves on. */
const STRIDE = 0.55;

/**
 * @param {number[]} point
 * @param {Ranges} ranges
 */
const within = ([m, kmh], { x, y }) => m <= x[0] && m >= x[1] && kmh >= y[0] && kmh <= y[1];

/**
 * The train and its limits, as distances and speeds.
 * @param {Scene} scene
 * @param {Frame} frame
 */
function pointsOf(scene, frame) {
  const names = MODELS.flatMap((model) => ["train", "meeting", "reached.SBI", ...LIMITS].map((name) => `${model}.${name}`));
  return names.map((name) => [frame(`${name}.m`), frame(`${name}.kmh`)]).filter((point) => within(point, scene.whole));
}

/**
 * Whether the train and its limits are all in sight.
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {Ranges} ranges
 */
export const fits = (scene, frame, ranges) => pointsOf(scene, frame).every((point) => within(point, ranges));

/**
 * A box around the scene's own state, its references, its runs and the targets ahead.
 * @param {Scene} scene
 * @returns {Ranges}
 */
export function fitted(scene) {
  const { whole } = scene;
  const states = [scene.frames, scene.pin, scene.also].flatMap((packed) => {
    const frames = packed && framesOf(packed);
    return frames ? Array.from({ length: packed === scene.also ? frames.count : 1 }, (_, n) => frames.at(n)) : [];
  });
  const driven = Object.values(scene.run?.paths ?? {}).flatMap(({ m, kmh }) => m.map((each, n) => [each, kmh[n]]));
  const ahead = scene.targets.filter(({ m }) => m <= 0).map(({ m, kmh }) => [m, kmh]);
  const points = [...(scene.run ? driven : states.flatMap((frame) => pointsOf(scene, frame))), ...ahead];
  const hasLimits = states.some((frame) => Number.isFinite(frame("current.I.m")));
  if (!ahead.length || !(scene.run || hasLimits)) return whole;
  const [ms, speeds] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [far, near, low, high] = [Math.max(...ms), Math.min(...ms), Math.min(...speeds), Math.max(...speeds)];
  const [long, tall] = [Math.max(far - near, 100), Math.max(high - low, LEAST_KMH)];
  const x = [Math.min(whole.x[0], far + (scene.run ? 0.15 : 0.1) * long), Math.max(whole.x[1], near - 0.08 * long)];
  const y = [Math.max(0, low - 0.45 * tall), Math.min(whole.y[1], high + (low ? 0.4 : 0.24) * tall)];
  const area = ((x[0] - x[1]) * (y[1] - y[0])) / ((whole.x[0] - whole.x[1]) * whole.y[1]);
  return area < WORTHWHILE_AREA || scene.run ? { x, y } : whole;
}

/**
 * The stretch of a journey that a model's train is on; null if the chart shows the run whole.
 * @param {Scene} scene
 * @param {Frame} frame
 * @param {string} model
 * @returns {Ranges | null}
 */
export function followed({ run, whole }, frame, model) {
  if (!run?.stretch_m) return null;
  const [length, gone] = [run.stretch_m, whole.x[0] - frame(`${model}.train.m`)];
  const strides = Math.max(0, Math.floor((gone - 0.08 * length) / (STRIDE * length)));
  const far = Math.max(whole.x[0] - strides * STRIDE * length, whole.x[1] + length);
  return { x: [far, far - length], y: whole.y };
}
