/** Columns of numbers, one entry for each state of a drag or a run. */

/** @typedef {import("./types.js").Frame} Frame */
/** @typedef {import("./types.js").Packed} Packed */
/** @typedef {{ count: number, column: (name: string) => Float32Array, at: (index: number) => Frame }} Frames */

/** @type {WeakMap<Packed, Frames>} */
const unpacked = new WeakMap();
const NONE = new Float32Array([NaN]);

/**
 * A column that is the same in all frames has one entry.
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
  /** @type {Frames} */
  const frames = {
    count: Math.max(...Object.values(packed.lengths)),
    column,
    at: (index) => (name) => column(name)[Math.min(index, column(name).length - 1)],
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
