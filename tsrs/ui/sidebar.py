"""The sidebar: the series on show, the statistic, and how to resample."""

import streamlit as st

from tsrs.formatting import counted
from tsrs.inference.estimation import Request
from tsrs.inference.intervals import INTERVALS
from tsrs.statistics import STATISTICS, Statistic, settings_of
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
    statistic = kind(**{name: _STATISTIC_SETTINGS[name].get() for name in _offered(kind)})
    statistic.check(current_series().values)
    return statistic


def resampling_request(series: CurrentSeries) -> Request:
    """Offer the settings that every bootstrap shares."""
    with st.sidebar:
        with st.expander("Resampling"):
            wanted = widgets.number("Resamples", p.RESAMPLES, 500)
            level = widgets.number("Confidence level", p.LEVEL, 0.01, format="%g")
            interval = widgets.select("Interval", p.INTERVAL, {name: name for name in INTERVALS})
            seed = widgets.number("Seed", p.SEED, 1)
        count = min(wanted, max(_MOST_WORK // series.n, _FEWEST_RESAMPLES))
        if count < wanted:
            st.caption(f"To stay quick on so long a series, the page draws {count:,} resamples.")
    return Request(count, level, interval, seed)


def _offered(kind: type[Statistic]) -> list[str]:
    return [field.name for field in settings_of(kind) if field.name in _STATISTIC_SETTINGS]


def _statistic_controls() -> None:
    titles = {name: kind.title[0].upper() + kind.title[1:] for name, kind in STATISTICS.items()}
    offered = _offered(STATISTICS[widgets.select("Statistic", p.STATISTIC, titles)])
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
