/** Starts the page, and shows each of the server's replies. */

import { followGraphs } from "./charts/graphs.js";
import { paintSymbols } from "./charts/symbols.js";
import { loadRun, refreshPlayer } from "./drive/player.js";
import { save } from "./exports/files.js";
import { framesOf } from "./frames.js";
import { refreshControls } from "./page/controls.js";
import { restoreFocus } from "./page/focus.js";
import { unwrapped } from "./page/attachments.js";
import { patch } from "./page/patch.js";
import { setPresenting } from "./page/presenting.js";
import { start } from "./page/session.js";
import { copyIfWanted } from "./page/sharing.js";
import { afterReply, refreshSliders } from "./page/sliders.js";
import "./page/tips.js";
import { show, stage } from "./stage.js";

const root = document.documentElement;
/** What these scripts fill themselves; a change there needs no answer. */
const OWN = ".layer, [data-live], [data-symbol], .dmi, .clock, .scrubber, .range, .copied, #tip";
/** In m, km/h or s: a sweep and a single state differ by so much, since their searches take other steps. */
const UNSEEN = 0.004;
let refreshing = 0;

/** Fill in what Dash leaves to these scripts. */
function refresh() {
  refreshing = 0;
  paintSymbols(document, stage.look.colours);
  refreshControls();
  refreshSliders();
  restoreFocus();
  if (stage.scene?.run) refreshPlayer();
  else show();
  copyIfWanted();
}

/** Once, before the next frame is painted, however many changes come until then. */
function refreshSoon() {
  refreshing ||= requestAnimationFrame(refresh);
}

/**
 * Whether a drag has already put this state on show. The charts then need no repainting.
 * @param {import("./types.js").Packed} packed
 */
function isOnShow(packed) {
  const frame = framesOf(packed).at(0);
  return Object.keys(packed.lengths).every((name) => Object.is(frame(name), stage.frame(name)) || Math.abs(frame(name) - stage.frame(name)) < UNSEEN);
}

new MutationObserver((changes) => {
  const targets = changes.map(({ target }) => /** @type {Element} */ (target)).filter((target) => target.closest("#root") && !target.closest(OWN));
  if (targets.length) followGraphs();
  if (targets.some((target) => !target.closest(".dash-graph"))) refreshSoon();
}).observe(document.body, { childList: true, subtree: true });

start((reply, actions) => {
  document.title = reply.title;
  if (root.lang !== reply.language) root.lang = reply.language; // setting it restyles the whole page
  for (const [name, value] of Object.entries(reply.look.variables)) root.style.setProperty(name, value);
  root.style.colorScheme = reply.look.dark ? "dark" : "light";
  setPresenting(reply.present);

  [stage.scene, stage.look] = [unwrapped(reply.scene ?? null), reply.look];
  if (stage.scene && !(actions?.at(-1)?.do === "slide" && isOnShow(stage.scene.frames))) stage.frame = framesOf(stage.scene.frames).at(0);
  loadRun(actions === null);
  patch(reply.tree);
  afterReply(actions);
  if (stage.scene?.run) refreshPlayer();
  refreshSoon();
  if (reply.download) save(unwrapped(reply.download));
});
