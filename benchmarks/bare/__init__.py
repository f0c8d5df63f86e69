"""A page with nothing to do, as the floor for the dashboard's timings."""

from contextlib import AbstractContextManager
from pathlib import Path

from scripts.browser import STREAMLIT, serving
from tsrs.paths import APP_ROOT


def served() -> AbstractContextManager[str]:
    """Started beside the dashboard's configuration, with the flags that `tsrs app` adds."""
    script = Path(__file__).with_name("app.py")
    flags = ["--server.fileWatcherType=none", "--logger.hideWelcomeMessage=true"]
    return serving([*STREAMLIT, script, *flags], APP_ROOT, "--server.port")
