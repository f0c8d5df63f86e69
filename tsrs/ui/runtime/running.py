"""What surrounds each run of a page, whether all of it runs or only its body."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps

import streamlit as st

from tsrs.errors import InputError
from tsrs.ui.analysis.answering import Waiting
from tsrs.ui.elements import text
from tsrs.ui.runtime import address, pacing
from tsrs.ui.series import current, sources
from tsrs.ui.state import parameters as p
from tsrs.ui.state import setting
from tsrs.ui.state.navigation import WITHOUT_SERIES

# The series is made from these, outside the body, and the sidebar shows them.
_OUTSIDE_THE_BODY = (*p.OF_SERIES, p.STATISTIC, p.TUPLES, p.QUESTION)


@contextmanager
def whole_page(path: str) -> Iterator[None]:
    with setting.in_use():
        with _errors_shown(), pacing.paced():
            yield
        _write_address(path)


def rerun_alone(body: Callable[[], None]) -> None:
    """Run a page's body. A change of one of its controls runs only that again, if that will do."""
    around, path = _settings_outside(), st.session_state["page"]
    is_first = True

    @wraps(body)
    def fragment() -> None:
        nonlocal is_first
        is_alone, is_first = not is_first, False
        with setting.in_use():
            if is_alone and _settings_outside() != around:
                st.rerun()
            with _errors_shown(), pacing.paced("progress-of-body"):
                if is_alone and path not in WITHOUT_SERIES:
                    current.make_room(current.current_series().n)
                body()
            if is_alone:
                address.stay()
                _write_address(path)

    st.fragment(fragment)()


def _settings_outside() -> list[object]:
    return [each.get() for each in _OUTSIDE_THE_BODY]


@contextmanager
def _errors_shown() -> Iterator[None]:
    try:
        yield
    except (InputError, pacing.TooLong) as error:
        text.error(str(error))
    except Waiting:
        pass


def _write_address(path: str) -> None:
    simulated = sources.process_parameters() if path == "lab" else {}
    address.write(current.current_series().parameters | simulated)
