/**
 * Notices a server that is away, and a request that was lost. One that is still open is never sent again.
 * Dash tells a page neither, so this looks at the requests on their way out.
 */

const LOOK_EVERY_MS = 1000;
/** A request may be what killed its worker; it must not go on to kill them all. */
const MOST_REPEATS = 2;
/** What a proxy says when the worker behind it is gone. */
const GONE = [502, 503, 504];

const root = document.documentElement;
let [timer, round, repeats] = [0, 0, 0];
/** @type {"open" | "lost" | "failed"} */
let fate = "open";

const browsersFetch = window.fetch;
window.fetch = (address, options) => {
  const answer = browsersFetch(address, options);
  if (typeof options?.body === "string" && options.body.includes('"page-reply.data"')) follow(answer);
  return answer;
};

/** @param {Promise<Response>} answer */
async function follow(answer) {
  const own = round;
  try {
    const response = (await answer).clone();
    await response.arrayBuffer();
    if (own === round && !response.ok) fate = GONE.includes(response.status) ? "lost" : "failed";
  } catch {
    if (own === round) fate = "lost";
  }
}

async function healthy() {
  try {
    return (await fetch("healthz", { cache: "no-store", signal: AbortSignal.timeout(5000) })).ok;
  } catch {
    return false;
  }
}

/**
 * Watch the request that has just been handed to Dash.
 * @param {() => void} resend
 * @param {() => void} giveUp
 */
export function watch(resend, giveUp) {
  const own = ++round;
  const look = async () => {
    const up = await healthy();
    if (own !== round) return;
    if (!up) repeats = 0;
    root.toggleAttribute("data-away", !up);
    if (!up || fate === "open") timer = setTimeout(look, LOOK_EVERY_MS);
    else if (fate === "lost" && repeats++ < MOST_REPEATS) resend();
    else giveUp();
  };
  fate = "open";
  clearTimeout(timer);
  timer = setTimeout(look, LOOK_EVERY_MS);
}

export function answered() {
  [round, repeats] = [round + 1, 0];
  clearTimeout(timer);
  root.removeAttribute("data-away");
}
