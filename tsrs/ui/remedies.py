"""Warnings, each with buttons that apply its remedies."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import streamlit as st

from tsrs.errors import Caveat
from tsrs.inference.diagnostics import UNSTEADY
from tsrs.reports.recipe import Tabular
from tsrs.ui import parameters as p
from tsrs.ui import text
from tsrs.ui.series import current_series
from tsrs.ui.setting import Setting
from tsrs.ui.sidebar import chosen_statistic


class _Remedy(NamedTuple):
    label: str
    changes: dict[Setting[Any], object]

    def apply(self) -> None:
        for setting, value in self.changes.items():
            setting.set(value)


def warnings(caveats: Iterable[Caveat]) -> None:
    """Each once, in a container that holds its place when there is none."""
    with st.container(gap="xsmall"):
        gaps_last = sorted(dict.fromkeys(caveats), key=lambda caveat: caveat.code == "gaps")
        for number, caveat in enumerate(gaps_last):
            with st.container(key=f"warning-{number}", gap=None):
                _show(caveat, number)


def _show(caveat: Caveat, number: int) -> None:
    remedies = list(filter(_would_change, _remedies(caveat)))
    # For these, the buttons say all that the remedy does.
    text.warning(caveat.message if remedies and caveat.code in UNSTEADY else str(caveat))
    if remedies:
        with st.container(horizontal=True, gap="xsmall", key=f"remedies-{number}"):
            for remedy in remedies:
                st.button(remedy.label, key=f"{remedy.label} {number}", on_click=remedy.apply)


def _would_change(remedy: _Remedy) -> bool:
    """Its first change is the point of it; any others only clear the way."""
    setting, value = next(iter(remedy.changes.items()))
    return bool(setting.get() != value)


def _remedies(caveat: Caveat) -> Iterator[_Remedy]:
    series, statistic = current_series(), chosen_statistic()
    match caveat.code:
        case "trend":
            yield _Remedy("Remove the trend", {p.DETREND: True})
            yield from _changes()
            if not statistic.is_paired:
                yield _Remedy("Estimate the trend", {p.STATISTIC: "trend", p.DETREND: False})
        case "unit_root":
            yield from _changes()
            if p.TRANSFORM.is_default and all(c.min() > 0 for c in series.prepared.columns):
                yield _Remedy("Take log returns", _to_changes("log-return"))
        case "seasonality":
            verb = "Remove the season" if p.SEASON.is_default else "Remove this season instead"
            yield _Remedy(verb, {p.SEASON: caveat.detail})
        case "level_shift" if isinstance(series.recipe.origin, Tabular):
            yield _Remedy("Use the part after the shift", {p.START: caveat.detail})
        case "heavy_tails" if statistic.is_linear and not statistic.is_paired:
            yield _Remedy("Use the median", {p.STATISTIC: "median"})
            yield _Remedy("Use the trimmed mean", {p.STATISTIC: "trimmed_mean"})
        case "few_blocks" if caveat.detail:
            yield _Remedy("Use the suggested length", {p.BLOCK_LENGTH: None})
        case "off_center" if statistic.feels_joins:
            yield _Remedy("Resample pairs", {p.TUPLES: True})
        case "gaps":
            if statistic.is_of_level and caveat.detail != "ends":
                yield _Remedy("Interpolate the gaps", {p.GAPS: "interpolate"})
            yield _Remedy("Omit the gaps", {p.GAPS: "omit"})


def _changes() -> Iterator[_Remedy]:
    transform = current_series().recipe.preparation.transform
    if not transform.difference:
        name = "log-return" if transform.log else "difference"
        yield _Remedy("Take differences", _to_changes(name))


def _to_changes(transform: str) -> dict[Setting[Any], object]:
    """The trend of a series is the mean of its changes."""
    statistic = "mean" if chosen_statistic().weighs_time else p.STATISTIC.get()
    return {p.TRANSFORM: transform, p.DETREND: False, p.STATISTIC: statistic}
