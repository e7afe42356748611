/** Figures and frames, which the server sends once and afterwards only refers to. */

/** @type {Map<string, unknown>} */
let held = new Map();

export const knownAttachments = () => [...held.keys()];

/** @param {Record<string, unknown>} attachments */
export function keepAttachments(attachments) {
  held = new Map(Object.entries(attachments).map(([key, content]) => [key, content ?? held.get(key)]));
}

/**
 * `value` with each reference replaced. Plotly changes the figures that it gets, so it gets a copy.
 * @template T
 * @param {T} value
 * @returns {T}
 */
export function unwrapped(value) {
  if (Array.isArray(value)) return /** @type {T} */ (value.map(unwrapped));
  if (!value || typeof value !== "object") return value;
  if ("attachment" in value) {
    const content = /** @type {any} */ (held.get(String(value.attachment)));
    return content?.layout ? structuredClone(content) : content;
  }
  return /** @type {T} */ (Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unwrapped(each)])));
}
