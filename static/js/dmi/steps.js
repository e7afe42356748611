/** Step tables along the line, and the stretch of one that lies ahead of the train. */

/** @import { Row } from "./types.js" */

/**
 * A table that starts at minus infinity with `first`, and whose every row is a change of value.
 * @param {number} first
 * @param {Row[]} rows
 */
export function changes(first, rows) {
  /** @type {Row[]} */
  const table = [[-Infinity, first]];
  for (const row of rows) if (row[1] !== table[table.length - 1][1]) table.push(row);
  return table;
}

/**
 * The rows that hold over the next `reach_m`, by distance from the train. The first is at 0.
 * @param {Row[]} table From `changes`.
 * @param {number} position_m
 * @param {number} reach_m
 */
export function ahead(table, position_m, reach_m) {
  let [low, high] = [0, table.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (table[middle][0] <= position_m) low = middle;
    else high = middle;
  }
  /** @type {Row[]} */
  const rows = [[0, table[low][1]]];
  for (let next = high; next < table.length && table[next][0] - position_m < reach_m; next++) {
    rows.push([table[next][0] - position_m, table[next][1]]);
  }
  return rows;
}
