/** @import { Health } from "./api.js" */

const SILENCE_MS = 6000;
const RETRY_MS = 1500;
const HIDDEN_POLL_MS = 15_000;

/**
 * Follows the service's health, which arrives each second, and reconnects for as long as it takes.
 * EventSource alone gives up after a proxy's error page, and never notices a line that has gone dead.
 * @param {(health: Health) => void} onHealth
 * @param {() => void} onLost
 */
export function connect(onHealth, onLost) {
  /** @type {EventSource | undefined} */
  let source;
  let timer = 0;

  /**
   * @param {() => void} action
   * @param {number} delay
   */
  function next(action, delay) {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  }

  function lose() {
    source?.close();
    onLost();
    next(open, RETRY_MS);
  }

  function open() {
    source?.close();
    source = new EventSource("api/stream?events=health");
    source.addEventListener("error", lose);
    source.addEventListener("health", (event) => {
      if (document.hidden) {
        // A browser allows six connections to a host, so tabs in the background must not hold one each.
        source?.close();
        next(open, HIDDEN_POLL_MS);
      } else {
        next(lose, SILENCE_MS);
      }
      onHealth(JSON.parse(event.data));
    });
    next(lose, SILENCE_MS);
  }

  document.addEventListener("visibilitychange", () => document.hidden || open());
  open();
}
