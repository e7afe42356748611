/** Notices a server that is away, says so, and asks again when it is back. */

const PATIENCE_MS = 1000;
/** A killed worker leaves the server healthy but the request unanswered. */
const FIRST_RETRY_MS = 4000;

let timer = 0;
let round = 0;
let retryAfter = FIRST_RETRY_MS;

async function healthy() {
  try {
    return (await fetch("healthz", { cache: "no-store", signal: AbortSignal.timeout(5000) })).ok;
  } catch {
    return false;
  }
}

/** @param {() => void} resend */
export function watch(resend) {
  const [own, since] = [++round, performance.now()];
  const look = async () => {
    const up = await healthy();
    if (own !== round) return;
    const wasAway = document.documentElement.hasAttribute("data-away");
    document.documentElement.toggleAttribute("data-away", !up);
    if (up && (wasAway || performance.now() - since > retryAfter)) {
      if (!wasAway) retryAfter *= 3;
      resend();
    } else timer = setTimeout(look, PATIENCE_MS);
  };
  clearTimeout(timer);
  timer = setTimeout(look, PATIENCE_MS);
}

export function answered() {
  round += 1;
  retryAfter = FIRST_RETRY_MS;
  clearTimeout(timer);
  document.documentElement.removeAttribute("data-away");
}
