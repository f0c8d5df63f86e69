// Every move from page to page carries the address, so that any server can go on from it.
// Streamlit's own links send none. So each becomes a step of the history, which does.

import { isRunning, isSending, lockControlsForARun, onReconnecting, pause, sinceTouch, watchControls } from "./runs.js";

const LINKS = 'a[data-testid="stSidebarNavLink"], a[data-testid="stPageLink-NavLink"]';
// A change of page ends the run before it, which may not yet have stored the visitor's last edit.
const LONGEST_HOLD_MS = 2000;

// The parameter that tells the server why it got this address: see `address.py`.
let moveName;
let latestClick;
let plainAddress;
let hasMoved = false;

// A lesson's link has settings of its own.
const hasOwnSettings = (link) => link.search && link.href !== link.dataset.withSettings;

function addSettingsToLinks() {
  for (const link of document.querySelectorAll(LINKS)) {
    if (hasOwnSettings(link)) continue;
    if (link.search !== location.search) link.search = location.search;
    link.dataset.withSettings = link.href;
  }
}

// Streamlit reads the address at a step of the history. The visitor never sees the mark.
function markAddress(reason) {
  const mark = `${moveName}=${reason}${Math.random().toFixed(9).slice(2)}`;
  [plainAddress, hasMoved] = [location.href, true];
  history.replaceState(history.state, "", `${location.search ? `${location.search}&` : "?"}${mark}`);
}

function sendAddress(reason) {
  markAddress(reason);
  dispatchEvent(new PopStateEvent("popstate"));
}

// Streamlit has heard of the step by now. If that was without a mark, it must hear of it again.
function afterStep({ isTrusted }) {
  if (!plainAddress) return isTrusted && sendAddress("open");
  history.replaceState(history.state, "", plainAddress);
  plainAddress = undefined;
  addSettingsToLinks();
}

async function followLink(event) {
  const link = event.target.closest?.(LINKS);
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  event.stopPropagation();
  const [path, own] = [link.pathname, hasOwnSettings(link) && link.search];
  latestClick = event;
  while (isSending() || (isRunning() && sinceTouch() < LONGEST_HOLD_MS)) await pause();
  if (latestClick !== event) return;
  const target = path + (own || location.search);
  if (target !== location.pathname + location.search) history.pushState({}, "", target);
  sendAddress(own ? "open" : "keep");
  document.querySelector(".stMain")?.scrollTo(0, 0);
  // On a phone, the sidebar covers the page.
  if (innerWidth < 768 && link.closest('.stSidebar[data-collapsed="false"]')) {
    document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
  }
}

export function keepLinks({ data }) {
  if (moveName) return;
  moveName = data.move;
  watchControls();
  addEventListener("popstate", afterStep);
  // Where a browser announces Back beforehand, one run will do.
  window.navigation?.addEventListener("currententrychange", ({ navigationType }) => {
    if (navigationType === "traverse") markAddress("open");
  });
  // Rarely, the messages of two pages' runs cross, and Streamlit then draws nothing any more.
  addEventListener("error", ({ message }) => hasMoved && message.includes("'setIn'") && location.reload());
  addEventListener("click", followLink, true);
  // A new session knows nothing of this page, and would not even hear its sliders.
  onReconnecting(() => {
    lockControlsForARun();
    sendAddress("keep");
  });
  addSettingsToLinks();
  const changes = { subtree: true, childList: true, attributeFilter: ["data-test-script-state"] };
  new MutationObserver(addSettingsToLinks).observe(document.body, changes);
}
