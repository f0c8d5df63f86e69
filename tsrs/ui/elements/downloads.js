// Makes a download match the page. Streamlit builds a file from the last finished run, so a click
// right after typing would get the old value, and a click during a run may get nothing.

import { awaitsRun, isRunning, isSending, pause } from "../runtime/runs.js";
import { saveAs } from "../charts/js/toolbar.js";

const BUTTONS = '[data-testid="stDownloadButton"] button';

let finishedFiles;

function holdDownloads() {
  let [isReleased, isHolding] = [false, false];
  addEventListener("click", async (event) => {
    const label = event.target.closest?.(BUTTONS)?.textContent;
    if (!label || isReleased || !(awaitsRun() || isRunning())) return;
    event.stopPropagation();
    if (isHolding) return;
    isHolding = true;
    const [page, ready] = [location.pathname, () => finishedFiles.find((f) => label.endsWith(f.label))];
    while (isSending() || (awaitsRun() && !isRunning())) await pause();
    do await pause();
    while (isRunning() && !ready());
    isHolding = false;
    if (page !== location.pathname) return;
    if (ready()) return saveAs(ready().name, new Blob([ready().text], { type: "text/csv" }));
    isReleased = true;
    [...document.querySelectorAll(BUTTONS)].find((each) => each.textContent === label)?.click();
    isReleased = false;
  }, true);
}

// `data` has the finished files of a page that keeps running.
export function matchDownloads({ data }) {
  if (!finishedFiles) holdDownloads();
  finishedFiles = data.files;
}
