// Makes a download match the page. Streamlit builds a file from the last finished run, so a click
// right after typing would get the old value, and a click during a run may get nothing.

const BUTTONS = '[data-testid="stDownloadButton"] button';
// How long a typed value may take to start a run. One that is refused starts none.
const START_MS = 1000;

const isRunning = () => !document.querySelector('[data-test-script-state="notRunning"]');
const pause = () => new Promise((resolve) => setTimeout(resolve, 30));

function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function holdClicks(state) {
  let [isTyped, committed, isReleased, isHolding] = [false, -Infinity, false, false];
  addEventListener("input", () => (isTyped = true), true);
  addEventListener("focusout", () => {
    if (isTyped) [isTyped, committed] = [false, performance.now()];
  }, true);
  const awaitsRun = () => performance.now() < committed + START_MS;

  addEventListener("click", async (event) => {
    const label = event.target.closest?.(BUTTONS)?.textContent;
    if (!label || isReleased || !(awaitsRun() || isRunning())) return;
    event.stopPropagation();
    if (isHolding) return;
    isHolding = true;
    const [page, ready] = [location.pathname, () => state.files.find((f) => label.endsWith(f.label))];
    while (awaitsRun() && !isRunning()) await pause();
    do await pause();
    while (isRunning() && !ready());
    isHolding = false;
    if (page !== location.pathname) return;
    if (ready()) return save(ready().name, ready().text);
    isReleased = true;
    [...document.querySelectorAll(BUTTONS)].find((each) => each.textContent === label)?.click();
    isReleased = false;
  }, true);
}

// `data` has the finished files of a page that keeps running.
export default function ({ data }) {
  if (!window.tsrsDownloads) holdClicks((window.tsrsDownloads = {}));
  window.tsrsDownloads.files = data.files;
}
