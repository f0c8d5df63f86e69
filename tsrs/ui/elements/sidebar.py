"""The sidebar: the series on show, the statistic, and how to resample."""

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from tsrs.asking.question import Question
from tsrs.errors import InputError
from tsrs.formatting import capitalized, counted
from tsrs.inference.estimator import Request
from tsrs.methods import METHODS, Method
from tsrs.preparation.recipe import Tabular
from tsrs.statistics import STATISTICS, Statistic
from tsrs.statistics.arma import ArmaCoefficient
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.ui.analysis import answering
from tsrs.ui.elements import widgets
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series import columns
from tsrs.ui.series.current import CurrentSeries, current_series, work_on
from tsrs.ui.state import asked, declared
from tsrs.ui.state import parameters as p

# Resamples times values for one estimate: a second or two of work.
_MOST_WORK = 200_000_000
_FEWEST_RESAMPLES = 100


def show(on_one_value: bool) -> None:
    """``on_one_value`` is for a page that cannot take a whole question."""
    series, kind = current_series(), asked.kind()
    st.session_state.pop("part statistic", None)
    with st.sidebar:
        _series_card(series)
        if kind.takes_statistic():
            statistic_controls()
        if not on_one_value or kind.is_plain:
            return
        st.caption(f"The question: {kind.wording}")
        widgets.reset_button("Drop the question", [p.QUESTION])
        if offered := _parts(series):
            hint = (
                "For a slope or a paired difference, the page takes its pseudo-values: a series "
                "whose mean is that value, and varies as it does."
            )
            widgets.select_among("Work on", p.FOCUS, offered, _in_focus(offered), help=hint)
    part, st.session_state["part statistic"] = one_value_of(series)
    work_on(part)


def one_value_of(series: CurrentSeries) -> tuple[CurrentSeries, Statistic]:
    """The part of the question that a tuning page works on."""
    question = answering.question_about(series)
    statistic = question.statistic
    if offered := _parts(series):
        part, statistic = _part(series, question, _in_focus(offered))
        series = replace(part, parameters=series.parameters)
    return series, Trend() if isinstance(statistic, SmoothTrend) else statistic


def _parts(series: CurrentSeries) -> list[str]:
    names = [str(column.name) for column in series.prepared.columns]
    return answering.question_about(series).parts(names)


@cached("Estimating")
def _part(series: CurrentSeries, question: Question, name: str) -> tuple[CurrentSeries, Statistic]:
    prepared = series.prepared
    values, code, statistic, suffix = question.part(prepared.data, name, prepared.has_gaps)
    if any("statistic" in line for line in code):
        code = [series.snippets.statistic_for(question), *code]
    values = values.rename(f"{prepared.quantities[0]}, {suffix}") if suffix else values
    return series.then(values, list(filter(None, code))), statistic


def _in_focus(offered: list[str]) -> str:
    return p.FOCUS.get() if p.FOCUS.get() in offered else offered[0]


def _series_card(series: CurrentSeries) -> None:
    with st.container(border=True, gap="xxsmall"):
        quantity = "" if series.quantity == "value" else f" ({series.quantity})"
        if asked.kind().others and series.recipe.others:
            quantity = f" ({len(series.prepared.columns)} columns)"
        st.text(series.title + quantity)
        gaps = ""
        if missing := series.gaps or series.prepared.filled:
            fate = "omitted" if series.gaps else "interpolated"
            gaps = f"{counted(missing, 'missing value')} {fate}"
        st.caption("  \n".join(filter(None, [counted(series.n, "value"), series.span, gaps])))


def current_statistic() -> Statistic:
    """The statistic that the visitor has chosen, checked against the series."""
    statistic: Statistic = st.session_state.get("part statistic") or asked.statistic()
    return checked(current_series(), statistic)


def checked(series: CurrentSeries, statistic: Statistic) -> Statistic:
    if statistic.n_columns == 2 and len(series.prepared.columns) != 2:
        raise InputError(
            f"The {statistic.label} needs two columns, but this series has one. Choose another "
            "statistic, or a table with more columns, such as the sample of the US economy."
        )
    statistic = series.prepared.suited(statistic)
    statistic.check(series.values)
    return statistic


def resampling_request(
    series: CurrentSeries, draws_resamples: bool = True, offers_interval: bool = True
) -> Request:
    """Offer the settings that every method shares, but for those that the page has itself."""
    request = request_as_set(series, draws_resamples)
    with st.sidebar:
        with st.expander("Resampling"):
            if draws_resamples:
                widgets.number("Resamples", p.RESAMPLES, 500)
            if offers_interval:
                widgets.number("Confidence level", p.LEVEL, 0.01, format="%g")
                widgets.select("Interval", p.INTERVAL, p.INTERVAL_NAMES)
            widgets.number("Seed", p.SEED, 1)
        if draws_resamples and (count := request.n_resamples) < p.RESAMPLES.get():
            st.caption(f"To stay quick on so long a series, most methods draw {count:,} resamples.")
    return request


def request_as_set(series: CurrentSeries, draws_resamples: bool = True) -> Request:
    wanted = p.RESAMPLES.get() if draws_resamples else _FEWEST_RESAMPLES
    count = min(wanted, max(_MOST_WORK // series.n, _FEWEST_RESAMPLES))
    interval = None if p.INTERVAL.is_default else p.INTERVAL.get()
    return Request(count, p.LEVEL.get(), interval, p.SEED.get())


def statistic_controls() -> None:
    titles = {name: capitalized(kind.title) for name, kind in STATISTICS.items()}
    kind = STATISTICS[widgets.select("Statistic", p.STATISTIC, titles)]
    if kind is ArmaCoefficient:
        widgets.select("Model", p.ARMA_ORDER, p.ARMA_ORDERS)
        chosen = asked.arma_coefficient()
        widgets.select_among("Term", p.TERM, chosen.terms, chosen.term)
    else:
        widgets.declared(declared.settings_for(kind))
    if kind.n_columns == 2:
        _column_controls(current_series())


def method_controls(names: Iterable[str]) -> list[Method]:
    """Offer the settings that only these methods have. Returns them with just those filled in."""
    methods = [declared.method_as_set(name) for name in names]
    for kind in (type(method) for method in methods):
        if kind.name in METHODS and (own := declared.own_settings(kind)):
            with st.sidebar:
                widgets.declared(own, prefix=f"{kind.abbreviation}: ")
    return methods


def _column_controls(series: CurrentSeries) -> None:
    origin = series.recipe.origin
    if isinstance(origin, Tabular) and series.recipe.others and not asked.kind().others:
        names = columns.offered(origin)
        first, second = (column.name for column in series.prepared.columns[:2])
        others = [name for name in names if name != first]
        widgets.select_among("First column", p.COLUMN, names, first)
        widgets.select_among("Second column", p.SECOND, others, second)
