"""The controls of the m-rule."""

import streamlit as st

from tsrs.dependence.correlogram import Correlogram, MRule
from tsrs.dependence.politis_white import WINDOW_RULES
from tsrs.inference.estimator import Request
from tsrs.ui.elements import widgets
from tsrs.ui.state import parameters as p

_RULE_SETTINGS = (p.C, p.RUN_LENGTH, p.LOG_BASE, p.WINDOW_RULE)
_MOST_RESAMPLES = 500


def current_m_rule() -> MRule:
    return MRule(p.C.get(), p.RUN_LENGTH.get(), p.LOG_BASES[p.LOG_BASE.get()])


def request() -> Request:
    """For the simultaneous intervals. Each lag takes a sieve bootstrap of its own."""
    return Request(
        min(p.RESAMPLES.get(), _MOST_RESAMPLES), p.LEVEL.get(), None, p.SEED.get(), False
    )


def rule_is_standard() -> bool:
    return all(setting.is_default for setting in _RULE_SETTINGS)


def correlogram_controls(standard: Correlogram) -> int:
    """Offer c, K, the base and the lags to show. Returns the lags.

    The automatic lags follow the standard reading, so that the axis holds still as c moves.
    """
    most = min(standard.n - 1, int(p.LAGS.high))
    automatic = min(max(30, 3 * (standard.m + standard.run_length) // 2), most)
    lags = min(p.LAGS.get() or automatic, most)
    columns = st.columns([3, 3, 3, 1.6, 1.9], gap="medium", vertical_alignment="center")
    with columns[0]:
        widgets.slider(f"Band width c (standard: {p.C.default:g})", p.C, 0.05)
    with columns[1]:
        widgets.slider(f"Quiet lags K (standard: {p.RUN_LENGTH.default})", p.RUN_LENGTH, 1)
    with columns[2]:
        high = min(max(200, 2 * automatic, lags), most)
        widgets.automatic_slider(f"Lags shown (automatic: {automatic})", p.LAGS, lags, high)
    with columns[3]:
        widgets.segments("Log base", p.LOG_BASE, {base: base for base in p.LOG_BASES})
    with columns[4]:
        widgets.reset_button("Standard", [*_RULE_SETTINGS, p.LAGS], width="stretch")
    return lags


def window_rule_switch() -> None:
    widgets.segments(
        "Window width M",
        p.WINDOW_RULE,
        dict(zip(WINDOW_RULES, ["2(m + 1), standard", "2m, as printed"], strict=True)),
    )
