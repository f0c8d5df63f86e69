"""The pages' scripts: where a page finds them, and their modules joined into one."""

import hashlib
import re
from importlib.metadata import version
from pathlib import Path

_UI = Path(__file__).parents[1]
_MODULES = {path.stem: path for path in _UI.rglob("*.js")}
# Each comes after those that it imports.
_SHARED = ("figures", "axes", "sketch", "pin", "toolbar", "frames")


def joined(*last: str) -> str:
    """One module, for one request or for none. No two of its files may use the same name."""
    texts = (_MODULES[name].read_text(encoding="utf-8") for name in (*_SHARED, *last))
    return re.sub(r"^import .*;\n", "", "\n".join(texts), flags=re.MULTILINE)


STYLES = (_UI / "charts" / "charts.css").read_text(encoding="utf-8")
PAGE_STYLES = STYLES + (_UI / "page.css").read_text(encoding="utf-8")
OF_PAGES = joined("runs", "links", "keeping", "downloads", "chart", "player")
# Relative to any page, and named by version so that browsers may keep them.
PAGES_ADDRESS = f"tsrs-{hashlib.sha256(OF_PAGES.encode()).hexdigest()[:12]}.js"
PLOTLY_ADDRESS = f"plotly-{version('plotly')}.min.js"


def component(name: str) -> str:
    """Streamlit sends a component's script with every use, so it only points to the real one."""
    return f'export default (await import(new URL("{PAGES_ADDRESS}", location))).{name};'
