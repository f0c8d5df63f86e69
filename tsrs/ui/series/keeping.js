// Keeps an upload or a paste in this tab's own storage, and hands it to a server that lacks it.

const PREFIX = "tsrs ";
const LEFT = `${PREFIX}left`;
// A browser can reopen a closed tab with its storage, which the next student must not get.
const LONGEST_AWAY_MS = 5 * 60_000;

// By source, the digest of the data that are being fetched, or that did not fit.
const tried = {};
let answered;

const stored = (key) => JSON.parse(sessionStorage.getItem(PREFIX + key));

function forget(source) {
  for (const part of ["data", "settings"]) sessionStorage.removeItem(`${PREFIX}${source} ${part}`);
}

function forgetIfLongAway(sources) {
  const left = Number(sessionStorage.getItem(LEFT) ?? Date.now());
  if (Date.now() - left > LONGEST_AWAY_MS) sources.forEach(forget);
  sessionStorage.removeItem(LEFT);
}

async function keep(source, held) {
  // First, so that earlier data never come back in place of ones that do not fit.
  if (stored(`${source} settings`)?.digest !== held?.digest) forget(source);
  if (!held) return delete tried[source];
  sessionStorage.setItem(`${PREFIX}${source} settings`, JSON.stringify(held));
  if (sessionStorage.getItem(`${PREFIX}${source} data`) || tried[source] === held.digest) return;
  tried[source] = held.digest;
  const response = await fetch(held.address).catch(() => delete tried[source]);
  const packed = response.ok && (await response.text());
  if (packed && tried[source] === held.digest) sessionStorage.setItem(`${PREFIX}${source} data`, packed);
}

function handBack(sources, send) {
  const kept = sources
    .map((source) => ({ source, ...stored(`${source} settings`), packed: sessionStorage.getItem(`${PREFIX}${source} data`) }))
    .filter(({ packed }) => packed);
  document.body.toggleAttribute("data-handing-back", kept.length > 0);
  if (kept.length) send("kept", kept);
}

// The server cannot tell the cross in Streamlit's box from a change of file, so it is our Remove.
function removeByCross(event) {
  const ours = document.querySelector(".st-key-remove-upload button");
  if (!ours || !event.target.closest?.('.stFileUploader button[aria-label^="Remove"]')) return;
  event.stopPropagation();
  ours.click();
}

// `data.held` says what the server has of each source. While `data.asks`, it has heard of none.
export function keepData({ data, setTriggerValue }) {
  const sources = Object.keys(data.held);
  addEventListener("click", removeByCross, true);
  try {
    if (answered === undefined) {
      forgetIfLongAway(sources);
      addEventListener("pagehide", () => sessionStorage.setItem(LEFT, Date.now()));
      addEventListener("pageshow", () => forgetIfLongAway(sources));
    }
    if (data.asks && data.asks !== answered) handBack(sources, setTriggerValue);
    answered = data.asks;
    if (data.asks) return;
    document.body.removeAttribute("data-handing-back");
    // Past what the storage holds, the page asks for the file instead.
    for (const source of sources) keep(source, data.held[source]).catch(() => {});
  } catch {
    // So it does where the browser allows no storage.
  }
}
