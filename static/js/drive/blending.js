/** The moments between two cycles of a run, for smooth playback. */

/** @typedef {import("../types.js").Frame} Frame */

/** Columns of whole numbers are codes and counts, unless they are named like this. */
const MEASURES = /(^time|\.(m|kmh|s|permitted|intervention))$/;

/**
 * A frame between two others. A code, and what one of them lacks, comes from the nearer one.
 * @param {Frame} first
 * @param {Frame} second
 * @param {number} share From 0 at the first to 1 at the second.
 * @returns {Frame}
 */
export function between(first, second, share) {
  return (name) => {
    const [a, b] = [first(name), second(name)];
    const isCode = Number.isInteger(a) && Number.isInteger(b) && !MEASURES.test(name);
    return isCode || !Number.isFinite(a + b) ? (share < 0.5 ? a : b) : a + share * (b - a);
  };
}
