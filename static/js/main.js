/** Starts the page, and shows each of the server's replies. */

import { followGraphs } from "./charts/graphs.js";
import { paintSymbols } from "./charts/symbols.js";
import { loadRun, refreshPlayer } from "./drive/player.js";
import { save } from "./exports/files.js";
import { framesOf } from "./frames.js";
import { refreshControls } from "./page/controls.js";
import { restoreFocus } from "./page/focus.js";
import "./page/inputs.js";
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

/** Fill in what Dash leaves to these scripts. */
function refresh() {
  paintSymbols(document, stage.look.colours);
  refreshControls();
  refreshSliders();
  restoreFocus();
  if (stage.scene?.run) refreshPlayer();
  else show();
  copyIfWanted();
}

new MutationObserver((changes) => {
  const targets = changes.map(({ target }) => /** @type {Element} */ (target)).filter((target) => !target.closest(OWN));
  if (targets.length) followGraphs();
  if (targets.some((target) => !target.closest(".dash-graph, #js-plotly-tester"))) refresh();
}).observe(document.body, { childList: true, subtree: true });

start((reply, actions) => {
  [document.title, root.lang] = [reply.title, reply.language];
  for (const [name, value] of Object.entries(reply.look.variables)) root.style.setProperty(name, value);
  root.style.colorScheme = reply.look.dark ? "dark" : "light";
  setPresenting(reply.present);

  [stage.scene, stage.look] = [unwrapped(reply.scene ?? null), reply.look];
  if (stage.scene) stage.frame = framesOf(stage.scene.frames).at(0);
  loadRun(actions === null);
  patch(reply.tree);
  afterReply(actions);
  if (stage.scene?.run) refreshPlayer();
  requestAnimationFrame(refresh);
  if (reply.download) save(unwrapped(reply.download));
});
