// Whether the server has caught up with the visitor. Where Streamlit does not say, it has.

// A control takes up to 200 ms to send its value, and the server a moment to store it.
const SENT_MS = 450;
// How long a typed value may take to start a run. One that is refused starts none.
const START_MS = 1000;
const RUNNING = '[data-test-script-state="running"], [data-test-script-state="rerunRequested"]';
const CONTROLS = '.stMainBlockContainer, [data-testid="stSidebarUserContent"]';
// Long work must not keep the visitor from changing it.
const LONGEST_LOCK_MS = 10_000;

const latest = { touch: -Infinity, typing: -Infinity };

export const isRunning = () => Boolean(document.querySelector(RUNNING));
export const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
export const sinceTouch = () => performance.now() - latest.touch;
export const awaitsRun = () => sinceTouch() < SENT_MS || performance.now() < latest.typing + START_MS;
export const isSending = () => sinceTouch() < SENT_MS;

export function watchControls() {
  let isTyped = false;
  const touch = ({ target }) => {
    if (!target.closest?.('a, [data-testid="stDownloadButton"]')) latest.touch = performance.now();
  };
  addEventListener("pointerup", touch, true);
  addEventListener("keydown", touch, true);
  addEventListener("input", () => (isTyped = true), true);
  addEventListener("focusout", () => {
    if (isTyped) latest.touch = latest.typing = performance.now();
    isTyped = false;
  }, true);
}

async function until(holds, deadline) {
  while (!holds() && performance.now() < deadline) await pause();
}

// A new session's first run sets every control, and would undo a move made meanwhile.
export async function lockControlsForARun() {
  const parts = document.querySelectorAll(CONTROLS);
  const deadline = performance.now() + LONGEST_LOCK_MS;
  parts.forEach((part) => (part.inert = true));
  await until(isRunning, deadline);
  await until(() => !isRunning(), deadline);
  parts.forEach((part) => (part.inert = false));
}

export function onReconnecting(act) {
  const isConnected = () => Boolean(document.querySelector('[data-test-connection-state="CONNECTED"]'));
  const changes = { subtree: true, attributeFilter: ["data-test-connection-state"] };
  new MutationObserver(() => isConnected() && act()).observe(document.body, changes);
}
