"""The controls of the m-rule and of the block length."""

import streamlit as st

from tsrs.dependence.correlogram import Correlogram, MRule
from tsrs.dependence.politis_white import WINDOW_RULES, BlockLength, longest_length
from tsrs.errors import InputError
from tsrs.methods.block_bootstrap import check_length, longest_block
from tsrs.statistics import Statistic
from tsrs.ui import parameters as p
from tsrs.ui import widgets
from tsrs.ui.series import CurrentSeries

_RULE_SETTINGS = (p.C, p.RUN_LENGTH, p.LOG_BASE, p.WINDOW_RULE)


def current_m_rule() -> MRule:
    return MRule(p.C.get(), p.RUN_LENGTH.get(), p.LOG_BASES[p.LOG_BASE.get()])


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
        dict(zip(WINDOW_RULES, ["2(m + 1), standard", "2m, as in the paper's text"], strict=True)),
    )


def chosen_length(
    series: CurrentSeries, statistic: Statistic, suggested: BlockLength
) -> tuple[int, list[str]]:
    """The block length to use, and a note if the one that was set is too long for this series."""
    length = p.BLOCK_LENGTH.get()
    if length is None:
        return suggested.circular, []
    try:
        check_length(length, series.n, statistic)
    except InputError as error:
        return suggested.circular, [f"{error} The automatic length is used instead."]
    return length, []


def length_range(series: CurrentSeries, statistic: Statistic, length: int) -> int:
    """The slider's top: well past any automatic length, yet fine enough for the hand.

    Where that is short of half the series, the sidebar offers the rest.
    """
    half = longest_block(series.n, statistic)
    usual = max(50, 3 * longest_length(series.n) // 2)
    if half <= usual:
        return half
    with st.sidebar:
        wants_all = widgets.toggle("Blocks up to half the series", p.LONG_BLOCKS)
    return half if wants_all or length > usual else usual


def length_controls(length: int, longest: int, suggested: BlockLength) -> list[str]:
    """Offer the block length, the way back to the rule's, and more methods. Returns all methods."""
    slider, back, more = st.columns([5, 2.1, 2.2], gap="medium", vertical_alignment="center")
    with slider:
        label = "Block length (automatic)" if p.BLOCK_LENGTH.is_default else "Block length"
        widgets.automatic_slider(label, p.BLOCK_LENGTH, length, longest)
    with back:
        widgets.reset_button(
            f"Automatic: {suggested.circular}",
            [p.BLOCK_LENGTH],
            width="stretch",
            help="Politis and White's length for CB. Theirs for SB is marked on the curve.",
        )
    with more:
        added = widgets.pills(
            "Also show",
            p.ADDED,
            p.OTHER_BOOTSTRAPS,
            help="iid: single values, as if independent and identically distributed. "
            "NBB: non-overlapping block bootstrap. MBB: moving block bootstrap.",
        )
    return [*p.MAIN_BOOTSTRAPS, *added]


def set_length(clicked: float) -> None:
    p.BLOCK_LENGTH.set(max(round(clicked), 1))
