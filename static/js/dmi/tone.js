/** A quiet two-pitch tone that stands in for the warning sound S2 (7.2.3.3, 7.4.4.3). */

const LOW_HZ = 660;
const HIGH_HZ = 880;
const REPEATS_HZ = 2;
const VOLUME = 0.04;
const FADE_S = 0.01; // A sudden start or stop clicks.

/** @type {{ context: AudioContext, volume: AudioParam } | undefined} */
let voice;
let wasSounding = false;

function createVoice() {
  const context = new AudioContext();
  const tone = new OscillatorNode(context, { frequency: (LOW_HZ + HIGH_HZ) / 2 });
  const alternation = new OscillatorNode(context, { type: "square", frequency: REPEATS_HZ });
  const swing = new GainNode(context, { gain: (HIGH_HZ - LOW_HZ) / 2 });
  const output = new GainNode(context, { gain: 0 });
  alternation.connect(swing).connect(tone.frequency);
  tone.connect(output).connect(context.destination);
  alternation.start();
  tone.start();
  return { context, volume: output.gain };
}

/**
 * Start or stop the tone. Repeating a call changes nothing, so every frame may make one.
 * @param {boolean} sounding
 */
export function setTone(sounding) {
  if (sounding === wasSounding) return;
  wasSounding = sounding;
  voice ??= createVoice();
  // A context made before the user has touched the page starts suspended.
  if (sounding) void voice.context.resume();
  voice.volume.setTargetAtTime(sounding ? VOLUME : 0, voice.context.currentTime, FADE_S);
}
