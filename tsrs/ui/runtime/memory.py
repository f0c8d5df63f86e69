"""What visitors hold of the server's memory. It comes out of the cache's bound."""

import gc
import threading
import weakref

import streamlit as st

from tsrs.errors import InputError
from tsrs.ui.runtime.cache import SHARED, bytes_in

# The share of the bound that series may take. The cache keeps the rest.
_MOST_FOR_SERIES = 0.85
# A series of this many bytes is never refused, so a class goes on beside a few long series.
_SMALL = 1_000_000


class _Holding:
    """One visitor's series. Visitors who follow one link have the same, which counts once."""

    def __init__(self, series: object, size: int) -> None:
        self.series, self.size = series, size


_holdings: weakref.WeakSet[_Holding] = weakref.WeakSet()
_counting = threading.Lock()


def hold(series: object) -> None:
    """Count this in place of the visitor's last series, for as long as their session lasts."""
    new, last = _Holding(series, bytes_in(series)), st.session_state.get("holding")
    with _counting:
        if _is_too_much(new, last):
            gc.collect()  # Sessions that have ended may not have been freed yet.
        if _is_too_much(new, last):
            raise InputError(
                "Other visitors' series fill this server's memory, so there is no room for one "
                "this long. Choose a shorter series, or try again when others have left."
            )
        _holdings.discard(last or new)
        _holdings.add(new)
        SHARED.leave_room(min(_total(None), round(_MOST_FOR_SERIES * SHARED.most_bytes)))
    st.session_state["holding"] = new


def _is_too_much(new: _Holding, last: _Holding | None) -> bool:
    """Someone who is nearly alone may go past the bound, as the library would."""
    if new.size <= _SMALL or any(each.series is new.series for each in _holdings):
        return False
    others, most = _total(last), _MOST_FOR_SERIES * SHARED.most_bytes
    return others > most / 2 and others + new.size > most


def _total(without: _Holding | None) -> int:
    return sum({id(each.series): each.size for each in _holdings if each is not without}.values())
