/** The colour scheme, and which colour a status gives to the needle and the gauge. */

/** @import { Frame } from "./types.js" */

/** 5.2.1.3, Table 4. */
export const COLOUR = {
  white: "#ffffff",
  black: "#000000",
  grey: "#c3c3c3",
  mediumGrey: "#969696",
  darkGrey: "#555555",
  background: "#031122",
  shadow: "#081839",
  yellow: "#dfdf00",
  orange: "#ea9100",
  red: "#bf0002",
  paspDark: "#21314a",
  paspLight: "#294a6b",
};

/**
 * 8.2.1.2.5, Table 8. Normal status is grey in target speed monitoring too, as in the proposal.
 * @param {Frame} frame
 */
export function needleColour({ status, monitoring, speed_kmh, ...frame }) {
  if (status === "NoS") return COLOUR.grey;
  if (status === "OvS" || status === "WaS") return COLOUR.orange;
  const limit = (monitoring === "RSM" ? frame.release_kmh : null) ?? frame.permitted_kmh;
  if (status === "IntS" && speed_kmh > limit) return COLOUR.red;
  if (monitoring === "CSM" || speed_kmh < (frame.target_kmh ?? 0)) return COLOUR.grey;
  return COLOUR.yellow;
}

/**
 * The hook and the gauge between it and the target speed: 8.2.1.4.9, Table 9.
 * Light grey is from Marek, Myslivec, Bubeník and Drápal's update of the proposal, section 2.1.
 * @param {Frame} frame
 */
export function hookColour({ status, monitoring }) {
  if (monitoring === "CSM") return COLOUR.darkGrey;
  return status === "NoS" ? COLOUR.grey : COLOUR.yellow;
}

/**
 * The gauge between the hook and the intervention speed, or null if it ends at the hook: Table 9.
 * @param {Frame} frame
 */
export function overspeedColour({ status, monitoring }) {
  if (monitoring === "RSM" || status === "NoS" || status === "IndS") return null;
  return status === "IntS" ? COLOUR.red : COLOUR.orange;
}
