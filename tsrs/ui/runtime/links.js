// Keeps the settings in every link to another page, and in every entry of the history.

const LINKS = 'a[data-testid="stSidebarNavLink"], a[data-testid="stPageLink-NavLink"]';

function addSettingsToLinks() {
  for (const link of document.querySelectorAll(LINKS)) {
    // A lesson's link has settings of its own.
    if (link.search && link.href !== link.dataset.withSettings) continue;
    if (link.search !== location.search) link.search = location.search;
    link.dataset.withSettings = link.href;
  }
}

// On a change of page, Streamlit pushes a bare address, and then the server pushes the settings.
// This makes one entry of the two, which holds the settings from the start.
function mendHistory() {
  const [push, replace] = [history.pushState.bind(history), history.replaceState.bind(history)];
  let awaitsServer = false;
  history.pushState = (state, title, address) => {
    const url = new URL(address, location.href);
    const isSamePage = url.pathname === location.pathname;
    const isBare = !url.search;
    if (isBare) url.search = location.search;
    (isSamePage && (awaitsServer || url.href === location.href) ? replace : push)(state, title, url);
    awaitsServer = isBare;
    addSettingsToLinks();
  };
  history.replaceState = (...details) => {
    replace(...details);
    addSettingsToLinks();
  };
  addEventListener("popstate", () => {
    awaitsServer = false;
    addSettingsToLinks();
  });
}

// Streamlit keeps the scroll when a link leads to the same page, and the question is at the top.
function showLessonFromTop({ target }) {
  const link = target.closest?.(LINKS);
  if (link?.search.includes("lesson=")) document.querySelector(".stMain")?.scrollTo(0, 0);
}

export default function () {
  if (window.tsrsKeepsLinks) return;
  window.tsrsKeepsLinks = true;
  mendHistory();
  addEventListener("click", showLessonFromTop, true);
  addSettingsToLinks();
  const changes = { subtree: true, childList: true, attributeFilter: ["data-test-script-state"] };
  new MutationObserver(addSettingsToLinks).observe(document.body, changes);
}
