// Makes a download match the page. Streamlit builds a file from the last finished run, so a click
// right after typing would get the old value, and a click during a run may get nothing.

import { awaitsRun, isRunning, isSending, pause } from "../runtime/runs.js";
import { saveAs } from "../charts/js/toolbar.js";

const BUTTONS = '[data-testid="stDownloadButton"] button';
// Between two passes of a page that keeps running, nothing runs for a moment.
const BETWEEN_PASSES_MS = 250;

let finishedFiles = [];

function holdDownloads() {
  let [isReleased, isHolding] = [false, false];
  addEventListener("click", async (event) => {
    const label = event.target.closest?.(BUTTONS)?.textContent;
    const [page, ready] = [location.pathname, () => finishedFiles.find((f) => label.endsWith(f.label))];
    if (!label || isReleased || !(awaitsRun() || isRunning() || ready())) return;
    event.stopPropagation();
    if (isHolding) return;
    isHolding = true;
    while (isSending() || (awaitsRun() && !isRunning())) await pause();
    let lastRan = performance.now();
    do {
      await pause();
      if (isRunning()) lastRan = performance.now();
    } while (!ready() && performance.now() < lastRan + BETWEEN_PASSES_MS);
    isHolding = false;
    if (page !== location.pathname) return;
    if (ready()) return saveAs(ready().name, new Blob([ready().text], { type: "text/csv" }));
    isReleased = true;
    [...document.querySelectorAll(BUTTONS)].find((each) => each.textContent === label)?.click();
    isReleased = false;
  }, true);
}

// At once, since a button can be clicked before its page has called the function below.
holdDownloads();

// `data` has the finished files of a page that keeps running.
export function matchDownloads({ data }) {
  finishedFiles = data.files;
}
