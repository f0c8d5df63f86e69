"""What visitors hold of the server's memory. It comes out of the cache's bound."""

import asyncio
import gc
import threading
import weakref

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from tsrs.errors import InputError
from tsrs.ui.runtime.cache import SHARED, bytes_in

# The share of the bound that series may take. The cache keeps the rest.
_MOST_FOR_SERIES = 0.85
# Up to this, about 100,000 values, none is refused, so a class goes on beside a few long series.
_SMALL = 5_000_000
# A page's last results stay alive for its downloads, and take about twice as much as its series.
_WITH_RESULTS = 3


class _Holding:
    """One visitor's series. Visitors who follow one link have the same, which counts once."""

    def __init__(self, series: object, can_be_remade: bool) -> None:
        self.series, self.can_be_remade = series, can_be_remade
        self.size = _WITH_RESULTS * bytes_in(series)
        self.session = context.session_id if (context := get_script_run_ctx(True)) else ""


_holdings: weakref.WeakSet[_Holding] = weakref.WeakSet()
_counting = threading.Lock()
_server_loops: list[asyncio.AbstractEventLoop] = []


def hold(series: object, can_be_remade: bool) -> None:
    """Count this in place of the visitor's last series, for as long as their session lasts."""
    new, last = _Holding(series, can_be_remade), st.session_state.get("holding")
    with _counting:
        if new.size > _SMALL:
            _end_abandoned_sessions()
            gc.collect()  # A session's objects refer to each other, so nothing else frees them.
        if _is_too_much(new, last):
            raise InputError(
                "Other visitors' series fill this server's memory, so there is no room for one "
                "this long. Choose a shorter series, or try again when others have left."
            )
        _holdings.discard(last or new)
        _holdings.add(new)
        SHARED.leave_room(min(_total(None), round(_MOST_FOR_SERIES * SHARED.most_bytes)))
    st.session_state["holding"] = new


def serve_from(loop: asyncio.AbstractEventLoop) -> None:
    """Sessions can be ended only on the server's own loop."""
    _server_loops[:] = [loop]


def _end_abandoned_sessions() -> None:
    """Streamlit keeps one for two minutes, in case it reconnects. Its link would do as well."""
    for loop in _server_loops:
        runtime = Runtime.instance()
        for each in list(_holdings):
            if (
                each.can_be_remade
                and each.size > _SMALL
                and not runtime.is_active_session(each.session)
            ):
                _holdings.discard(each)
                loop.call_soon_threadsafe(runtime.close_session, each.session)


def _is_too_much(new: _Holding, last: _Holding | None) -> bool:
    """Someone who is nearly alone may go past the bound, as the library would."""
    if new.size <= _SMALL or any(each.series is new.series for each in _holdings):
        return False
    others, most = _total(last), _MOST_FOR_SERIES * SHARED.most_bytes
    return others > most / 2 and others + new.size > most


def _total(without: _Holding | None) -> int:
    return sum({id(each.series): each.size for each in _holdings if each is not without}.values())
