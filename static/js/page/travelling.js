/** Going to a target of a long line: by a click on its overview, or to the previous or the next one. */

import { on } from "../dom.js";
import { seekApproach } from "../drive/player.js";
import { plotIn, stage } from "../stage.js";
import { act } from "./session.js";

/** The target that a run was last taken to, and where that put the train. */
let sought = { target: NaN, train: NaN };

const positions = () => (stage.scene?.overview?.places ?? []).map(([position]) => position);
const train = () => (stage.scene?.origin ?? NaN) - stage.frame("proposed.train.m");

/**
 * A run that passes the target is played from its approach; else the train is put there.
 * @param {number | undefined} target
 */
function goTo(target) {
  if (target === undefined) return;
  if (seekApproach(target)) sought = { target, train: train() };
  else act({ do: "go_to_target", numbers: { position_m: target } });
}

on("click", "[data-layer=overview]", (chart, event) => {
  const wanted = -(plotIn(chart)?.m(event.clientX - chart.getBoundingClientRect().left) ?? NaN);
  goTo(positions().sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0]);
});

on("click", "#overview [data-step]", (button) => {
  const { scene } = stage;
  if (!scene) return;
  const here = !scene.run ? scene.origin : sought.train === train() ? sought.target : train();
  goTo(button.dataset.step === "1" ? positions().find((each) => each > here) : positions().findLast((each) => each < here));
});
