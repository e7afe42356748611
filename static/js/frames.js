/** Columns of numbers, one entry for each state of a drag or a run. */

/** @typedef {import("./types.js").Frame} Frame */
/** @typedef {import("./types.js").Packed} Packed */
/** @typedef {{ count: number, column: (name: string) => Float32Array, at: (index: number) => Frame }} Frames */

/** @type {WeakMap<Packed, Frames>} */
const unpacked = new WeakMap();
const NONE = new Float32Array([NaN]);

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

/**
 * Its `at` takes an index with a fraction too. A column that is the same in all frames has one entry.
 * @param {Packed} packed
 */
export function framesOf(packed) {
  const known = unpacked.get(packed);
  if (known) return known;
  const text = atob(packed.data);
  const bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  /** @type {Map<string, Float32Array>} */
  const columns = new Map();
  let offset = 0;
  for (const [name, length] of Object.entries(packed.lengths)) {
    columns.set(name, new Float32Array(bytes.buffer, offset, length));
    offset += 4 * length;
  }
  const column = (/** @type {string} */ name) => columns.get(name) ?? NONE;
  /** @type {(index: number) => Frame} */
  const whole = (index) => (name) => column(name)[Math.min(index, column(name).length - 1)];
  /** @type {Frames} */
  const frames = {
    count: Math.max(...Object.values(packed.lengths)),
    column,
    at: (index) => (index % 1 ? between(whole(Math.floor(index)), whole(Math.ceil(index)), index % 1) : whole(index)),
  };
  unpacked.set(packed, frames);
  return frames;
}

/**
 * The index of the value that is closest to `wanted`.
 * @param {Float32Array} values
 * @param {number} wanted
 */
export function nearest(values, wanted) {
  let best = 0;
  values.forEach((value, index) => {
    if (Math.abs(value - wanted) < Math.abs(values[best] - wanted)) best = index;
  });
  return best;
}
