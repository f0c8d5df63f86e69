"""What the server needs besides the pages."""

import asyncio
import gc
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib.resources import files
from typing import Any

import streamlit as st
from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from tsrs.threads import one_thread
from tsrs.ui.charts import reels, scripts
from tsrs.ui.runtime import memory
from tsrs.ui.series import keeping


def options() -> dict[str, Any]:
    """For `st.App`, which Streamlit must find in the entry point's own text."""
    return {"routes": routes(), "on_script_error": apologize, "lifespan": _set_up_for_sharing}


@asynccontextmanager
async def _set_up_for_sharing(_: object) -> AsyncIterator[None]:
    # Or an upload of over a megabyte would pass through a temporary file. 0 stands for no limit.
    MultiPartParser.spool_max_size = 0
    # The collector then skips the libraries' objects, which takes a tenth of a second each time.
    gc.freeze()
    memory.serve_from(asyncio.get_running_loop())
    # Idle threads of NumPy's linear algebra spin, on cores that the browser or a class needs.
    with one_thread():
        yield


def routes() -> list[Route]:
    """The charts' scripts come from here, Plotly's too, so that they work offline."""
    plotly = str(files("plotly") / "package_data" / "plotly.min.js")
    kind, kept = "text/javascript", {"Cache-Control": "public, max-age=31536000, immutable"}
    endpoints: dict[str, Callable[[Request], Any]] = {
        scripts.PLOTLY_ADDRESS: lambda _: FileResponse(plotly, media_type=kind, headers=kept),
        scripts.PAGES_ADDRESS: lambda _: Response(scripts.OF_PAGES, media_type=kind, headers=kept),
        f"{reels.FOLDER}/{{token}}": reels.send,
        f"{keeping.FOLDER}/{{token}}": keeping.send,
    }
    base = st.get_option("server.baseUrlPath").strip("/")
    return [Route(f"/{base}/{path}" if base else f"/{path}", to) for path, to in endpoints.items()]


def apologize(_: Exception) -> bool:
    """Stand in for a traceback, which Streamlit still writes to the server's log."""
    st.error(
        "tsrs ran into a bug on this page. Your series and settings are kept: try another "
        "setting. The details are in the terminal that runs tsrs."
    )
    return True
