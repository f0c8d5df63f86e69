"""Warnings, each with buttons that apply its remedies."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import streamlit as st

from tsrs.asking.presentation import Remedy
from tsrs.dependence.missing import much_filled
from tsrs.design.seasons import MOST_SEASONS
from tsrs.errors import Caveat
from tsrs.inference.diagnostics import UNSTEADY
from tsrs.methods.dependent_wild import DependentWildBootstrap
from tsrs.methods.seasonal_blocks import SeasonalBlockBootstrap
from tsrs.preparation.recipe import Tabular
from tsrs.questions import QUESTIONS
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.ui.elements import text
from tsrs.ui.series import columns
from tsrs.ui.series.current import current_series
from tsrs.ui.state import asked, declared
from tsrs.ui.state import parameters as p
from tsrs.ui.state.setting import Setting

_DIFFERENCED = {"none": "difference", "log": "log-return"}
_OF_TERMS = ("seasonality", "trend", "shared_trend")
_NO_LENGTH = (
    "No change of block length mends all of that. The recommended interval, on the Answer page, "
    "needs no blocks."
)


def warnings(caveats: Iterable[Caveat], offers_methods: bool = False) -> None:
    """Each once, in a container that holds its place when there is none.

    ``offers_methods`` is for the page whose method the visitor chooses.
    """
    with st.container(gap="xsmall"):
        gaps_last = sorted(dict.fromkeys(caveats), key=lambda caveat: caveat.code == "gaps")
        at_odds = _at_odds(gaps_last)
        for number, caveat in enumerate(gaps_last):
            if caveat not in at_odds:
                with st.container(key=f"warning-{number}", gap=None):
                    _show(caveat, number, offers_methods)
        if at_odds:
            with st.container(key="warning-lengths", gap=None):
                text.warning(" ".join([*(caveat.message for caveat in at_odds), _NO_LENGTH]))


def _at_odds(caveats: list[Caveat]) -> list[Caveat]:
    """Those about the block length, if some ask for a shorter one and some for a longer."""
    shorter = [each for each in caveats if re.search("shorter block|suggested length", each.remedy)]
    longer = [each for each in caveats if re.search("longer (blocks|win)|blocks? of", each.remedy)]
    return shorter + longer if shorter and longer else []


def _show(caveat: Caveat, number: int, offers_methods: bool) -> None:
    offered = list(_of_questions(caveat))
    # A term in the question's own model is better than one that is taken out first.
    if not (caveat.code in _OF_TERMS and asked.question().remedies(caveat)):
        offered = [*_remedies(caveat), *offered, *(_methods(caveat) if offers_methods else ())]
    remedies = list(filter(_would_change, offered))
    # For these, the buttons say all that the remedy does.
    text.warning(caveat.message if remedies and caveat.code in UNSTEADY else str(caveat))
    if remedies:
        with st.container(horizontal=True, gap="xsmall", key=f"remedies-{number}"):
            for remedy in remedies:
                st.button(
                    remedy.label, key=f"{remedy.label} {number}", on_click=_apply, args=[remedy]
                )


def _apply(remedy: Remedy) -> None:
    for setting, value in remedy.changes.items():
        setting.set(value)


def _would_change(remedy: Remedy) -> bool:
    """Its first change is the point of it; any others only clear the way."""
    setting, value = next(iter(remedy.changes.items()))
    return bool(setting.get() != value)


def _remedies(caveat: Caveat) -> Iterator[Remedy]:
    series, statistic = current_series(), asked.question().statistic
    is_table = isinstance(series.recipe.origin, Tabular)
    can_cut = is_table and asked.kind().takes_any_range
    match caveat.code:
        case "trend" if not statistic.weighs_time:
            yield Remedy("Remove the trend", {p.DETREND: True})
            yield from _changes()
        case "shared_trend":
            yield Remedy("Remove the trends", {p.DETREND: True})
            yield from _changes()
        case "spurious":
            yield from _changes()
        case "unit_root" if not statistic.weighs_time:
            yield from _changes()
            if p.TRANSFORM.is_default and all(c.min() > 0 for c in series.prepared.columns):
                yield Remedy("Take log returns", _to_changes("log-return"))
        case "seasonality":
            removed = series.recipe.preparation.periods
            if not removed:
                yield Remedy("Remove the season", {p.SEASON: caveat.detail})
            elif caveat.detail not in removed and len(removed) < MOST_SEASONS:
                more = f"{p.MORE_SEASONS.get()} {caveat.detail}".strip()
                yield Remedy("Remove this season too", {p.MORE_SEASONS: more})
        case "burn_in" if is_table and (can_cut or caveat.message.startswith("Before")):
            yield Remedy("Drop the burn-in", {p.START: caveat.detail})
        case "stuck" if can_cut:
            side, _, time = str(caveat.detail).partition(" ")
            label = "Use the part before it" if side == "to" else "Use the part after it"
            yield Remedy(label, {p.END if side == "to" else p.START: time})
        case "spread_change":
            if can_cut:
                yield Remedy("Use the later part", {p.START: caveat.detail})
            if p.TRANSFORM.is_default and all(c.min() > 0 for c in series.prepared.columns):
                yield Remedy("Take logarithms", {p.TRANSFORM: "log"})
        case "level_shift":
            if can_cut:
                yield Remedy("Use the part after the shift", {p.START: caveat.detail})
        case "unstable":
            if can_cut:
                yield Remedy("Use the latest stretch", {p.START: caveat.detail})
        case "heavy_tails" if statistic.is_linear and statistic.n_columns != 2:
            if not asked.kind().takes_statistic():
                return
            yield Remedy("Use the median", {p.STATISTIC: "median"})
            yield Remedy("Use the trimmed mean", {p.STATISTIC: "trimmed_mean"})
        case "few_blocks" if caveat.detail:
            yield Remedy("Use the suggested length", {p.BLOCK_LENGTH: caveat.detail})
        case "off_center" if statistic.pairs_across_joins:
            yield Remedy("Resample pairs", {p.TUPLES: True})
        case "gaps":
            # Filling too many would only bring the warning whose remedy is to omit them.
            too_many = much_filled(series.gaps, series.with_gaps.size, of_level=True)
            if statistic.is_of_level and caveat.detail is None and not too_many:
                yield Remedy("Interpolate the gaps", {p.GAPS: "interpolate"})
            yield Remedy("Omit the gaps", {p.GAPS: "omit"})


def _of_questions(caveat: Caveat) -> Iterator[Remedy]:
    """What the question at hand offers, and the questions that the warning leads to."""
    own = {each.name: it for each, it in p.settings_of_question(asked.kind()).items()}
    for label, changes in asked.question().remedies(caveat):
        yield Remedy(label, {own[name]: value for name, value in changes.items()})
    if (asking := _to_ask_another(caveat)) is None:
        return
    for name, kind in QUESTIONS.items():
        if caveat.code in kind.remedy_for:
            afresh = {
                it: it.default for e, it in p.settings_of_question(kind).items() if e.names_data
            }
            yield Remedy(kind.remedy_for[caveat.code], {p.QUESTION: name, **afresh, **asking})


def _to_ask_another(caveat: Caveat) -> dict[Setting[Any], object] | None:
    """What else must change for another question to be about the same number; None if none is."""
    series, question = current_series(), asked.question()
    names = [str(column.name) for column in series.prepared.columns]
    if series.prepared.then:
        return None
    if len(names) == 2 and caveat.code == "unstable":
        if (statistic := question.as_a_pair(caveat)) and not series.recipe.levels:
            return {p.STATISTIC: statistic, p.COLUMN: names[1], p.SECOND: names[0]}
        return {} if question.is_plain and question.statistic.n_columns == 2 else None
    # One who has asked more than a number has chosen the question, and keeps it.
    return {} if asked.kind().is_plain and len(names) == 1 else None


def _methods(caveat: Caveat) -> Iterator[Remedy]:
    """Methods that allow for what the warning has found."""
    if caveat.code == "seasonality" and not current_series().recipe.preparation.periods:
        (period,) = declared.own_settings(SeasonalBlockBootstrap).values()
        yield Remedy("Keep it in place (GSBB)", {p.HEADLINE_METHOD: "gsbb", period: caveat.detail})
    question = asked.question()
    statistic = question.statistic
    # It covers less than the default does, and its bands on a smooth trend are much too narrow.
    takes_it = not question.takes_statistic() or statistic.is_linearizable
    takes_it &= not isinstance(statistic, SmoothTrend)
    takes_it &= p.HEADLINE_METHOD.get() not in ("auto", "cautious")
    if takes_it and DependentWildBootstrap().allows_for(caveat, statistic):
        kept = "gaps" if caveat.code == "gaps" else "spread"
        yield Remedy(f"Keep the {kept} in place (DWB)", {p.HEADLINE_METHOD: "dwb"})


def _changes() -> Iterator[Remedy]:
    prepared = current_series().prepared
    if not all(each.transform.difference for each in prepared.steps.values()):
        common = prepared.recipe.preparation.transform
        yield Remedy("Take differences", _to_changes("log-return" if common.log else "difference"))


def _to_changes(transform: str) -> dict[Setting[Any], object]:
    own = columns.spelled(
        (name, _DIFFERENCED.get(step, step)) for name, step in current_series().recipe.own_steps
    )
    steps: list[tuple[Setting[Any], object]] = [(p.TRANSFORM, transform), (p.OWN_STEPS, own)]
    first = dict(steps if p.TRANSFORM.get() != transform else steps[::-1])
    return first | {p.DETREND: False}
