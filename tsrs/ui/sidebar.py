"""The sidebar: the series on show, the statistic, and how to resample."""

from dataclasses import replace

import streamlit as st

from tsrs.formatting import capitalized, counted
from tsrs.inference.estimation import Request
from tsrs.statistics import STATISTICS, Statistic, settings_of
from tsrs.statistics.arma import ArmaCoefficient
from tsrs.ui import parameters as p
from tsrs.ui import widgets
from tsrs.ui.series import CurrentSeries, current_series

# Resamples times values for one estimate: a second or two of work.
_MOST_WORK = 200_000_000
_FEWEST_RESAMPLES = 100

_STATISTIC_SETTINGS = {setting.name: setting for setting in (p.Q, p.PROPORTION, p.LAG, p.TUPLES)}


def show() -> None:
    series = current_series()
    with st.sidebar:
        with st.container(border=True, gap="xxsmall"):
            quantity = "" if series.quantity == "value" else f" ({series.quantity})"
            st.text(series.title + quantity)
            gaps = f"{counted(series.gaps, 'missing value')} omitted" if series.gaps else ""
            st.caption("  \n".join(filter(None, [counted(series.n, "value"), series.span, gaps])))
        _statistic_controls()


def current_statistic() -> Statistic:
    """The statistic that the visitor has chosen, checked against the series."""
    kind = STATISTICS[p.STATISTIC.get()]
    if kind is ArmaCoefficient:
        statistic: Statistic = _arma_coefficient()
    else:
        statistic = kind(**{name: _STATISTIC_SETTINGS[name].get() for name in _offered(kind)})
    statistic.check(current_series().values)
    return statistic


def resampling_request(series: CurrentSeries, draws_resamples: bool = True) -> Request:
    """Offer the settings that every method shares."""
    with st.sidebar:
        with st.expander("Resampling"):
            wanted = _FEWEST_RESAMPLES
            if draws_resamples:
                wanted = widgets.number("Resamples", p.RESAMPLES, 500)
            level = widgets.number("Confidence level", p.LEVEL, 0.01, format="%g")
            interval = widgets.select("Interval", p.INTERVAL, p.INTERVAL_NAMES)
            seed = widgets.number("Seed", p.SEED, 1)
        count = min(wanted, max(_MOST_WORK // series.n, _FEWEST_RESAMPLES))
        if count < wanted:
            st.caption(f"To stay quick on so long a series, the page draws {count:,} resamples.")
    return Request(count, level, None if p.INTERVAL.is_default else interval, seed)


def _arma_coefficient() -> ArmaCoefficient:
    """With the first term, if the order has changed and no longer has the chosen one."""
    ar, ma = map(int, p.ARMA_ORDER.get().split(","))
    first = ArmaCoefficient((ar, ma))
    return replace(first, term=p.TERM.get()) if p.TERM.get() in first.terms else first


def _offered(kind: type[Statistic]) -> list[str]:
    return [field.name for field in settings_of(kind) if field.name in _STATISTIC_SETTINGS]


def _statistic_controls() -> None:
    titles = {name: capitalized(kind.title) for name, kind in STATISTICS.items()}
    kind = STATISTICS[widgets.select("Statistic", p.STATISTIC, titles)]
    offered = _offered(kind)
    if kind is ArmaCoefficient:
        widgets.select("Model", p.ARMA_ORDER, p.ARMA_ORDERS)
        chosen = _arma_coefficient()
        tied = widgets.bound(p.TERM, chosen.term, p.ARMA_ORDER.get())
        st.selectbox("Term", chosen.terms, **tied)
    if p.Q.name in offered:
        widgets.number("Share below it", p.Q, 0.05, format="%g")
    if p.PROPORTION.name in offered:
        widgets.slider("Share cut from each end", p.PROPORTION, 0.01)
    if p.LAG.name in offered:
        widgets.number("Lag", p.LAG, 1)
    if p.TUPLES.name in offered:
        widgets.toggle(
            "Resample pairs",
            p.TUPLES,
            help="On: a value and its lagged partner travel together. Off: the statistic is "
            "computed on the joined blocks, and every join pulls it toward 0.",
        )
