"""The caches that all visitors share."""

from collections.abc import Callable
from typing import TypeVar, cast

import streamlit as st

from tsrs.ui.series import CurrentSeries

Function = TypeVar("Function", bound=Callable[..., object])


def cached(entries: int, busy: str) -> Callable[[Function], Function]:
    """A bounded cache, keyed on the series' digest. Nothing that it returns may be changed."""
    decorator = st.cache_resource(
        max_entries=entries,
        ttl="1h",
        show_spinner=busy,
        hash_funcs={CurrentSeries: lambda series: series.digest},
    )
    return cast("Callable[[Function], Function]", decorator)
