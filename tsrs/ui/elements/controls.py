"""The controls of the methods: a row of them for each page."""

import streamlit as st

from tsrs.dependence.autoregression import highest_automatic_order
from tsrs.dependence.covariance import widest_automatic_bandwidth
from tsrs.dependence.politis_white import longest_length
from tsrs.dependence.tapers import BLOCK_WEIGHTS, TAPERS
from tsrs.errors import InputError
from tsrs.methods import Method
from tsrs.methods.block_length_selection import check_length, longest_block
from tsrs.methods.missing_blocks import USUAL_LONGEST_GAP, automatic_gap
from tsrs.statistics import Statistic
from tsrs.ui.elements import sidebar, text, widgets
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import parameters as p
from tsrs.ui.state.setting import Bounded

_ORDER_HELP = "How many earlier values the autoregression (AR) uses. It is chosen by {}."


def block_length_controls(
    series: CurrentSeries, statistic: Statistic, automatic: int
) -> tuple[int, int, list[Method]]:
    """Offer the length, and more methods. Returns it, the longest on offer, and all methods."""
    slider, back, more = st.columns([4.6, 2.0, 2.9], gap="medium", vertical_alignment="center")
    length, longest = _length(series, statistic, automatic)
    with slider, st.container(key="scrubbed"):
        label = "Block length (automatic)" if p.BLOCK_LENGTH.is_default else "Block length"
        widgets.automatic_slider(label, p.BLOCK_LENGTH, length, longest)
    with back:
        widgets.reset_button(
            f"Automatic: {automatic}",
            [p.BLOCK_LENGTH],
            width="stretch",
            help="Politis and White's length for CB. The other rules' are marked on the curve.",
        )
    with more:
        added = widgets.pills(
            "Also show",
            p.ADDED,
            p.OTHER_BOOTSTRAPS,
            help="iid: single values, as if independent and identically distributed. "
            "NBB: non-overlapping block bootstrap. MBB: moving block bootstrap. "
            "TBB: tapered block bootstrap.",
        )
    methods = [
        each.with_setting("block_length", length) if "block_length" in each.settings else each
        for each in sidebar.methods_as_set([*p.MAIN_BOOTSTRAPS, *added])
    ]
    return length, longest, methods


def jackknife_controls(
    series: CurrentSeries, statistic: Statistic, automatic: Method
) -> tuple[int, int, int]:
    """Returns the block length, the longest on offer, and the block's position from 1."""
    columns = st.columns([3, 3, 2.8, 2.2, 1.9], gap="small", vertical_alignment="center")
    length, longest = _length(series, statistic, automatic.settings["block_length"])
    # MBJ deletes a lag's pairs, which are fewer than the values, and both must show one block.
    last = statistic.row_count(series.n) - length + 1
    position = min(p.POSITION.get() or (last + 1) // 2, last)
    with columns[0]:
        _length_slider(automatic, length, longest)
    with columns[1]:
        widgets.automatic_slider("Position of the block", p.POSITION, position, last)
    with columns[2]:
        _order_slider(series, automatic, "the Bayesian information criterion")
    with columns[3]:
        widgets.segments("Weights", p.WEIGHTS, {name: name for name in BLOCK_WEIGHTS})
    with columns[4]:
        settings = (p.BLOCK_LENGTH, p.POSITION, p.ORDER, p.WEIGHTS)
        widgets.reset_button("Automatic", settings, width="stretch")
    return length, longest, position


def missing_block_controls(
    series: CurrentSeries, statistic: Statistic, automatic: Method
) -> tuple[int, int, int]:
    """Returns the block length, the longest to put on the map, and the gap."""
    columns = st.columns([3, 3, 3, 1.7], gap="medium", vertical_alignment="center")
    length, longest = _length(series, statistic, automatic.settings["block_length"])
    with columns[0]:
        _length_slider(automatic, length, longest)
    with columns[2]:
        order = _order_slider(series, automatic, "the Bayesian information criterion")
    with columns[1]:
        usual = min(USUAL_LONGEST_GAP, series.n // 2)
        gap = _slider("Gap k", p.GAP, automatic_gap(order), usual)
    with columns[3]:
        widgets.reset_button("Automatic", [p.BLOCK_LENGTH, p.GAP, p.ORDER], width="stretch")
    # The gap matters most at short lengths, so the map shows those until the slider leaves them.
    near = min(max(30, 4 * automatic.settings["block_length"]), longest)
    return length, near if length <= near else longest, gap


def linear_process_controls(series: CurrentSeries, lpb: Method, sieve: Method) -> None:
    columns = st.columns([3.9, 3, 3, 1.8], gap="small", vertical_alignment="center")
    with columns[0]:
        widgets.segments("Taper", p.TAPER, {name: name for name in TAPERS})
    with columns[1]:
        widest = widest_automatic_bandwidth(series.n)
        _slider("Bandwidth", p.BANDWIDTH, lpb.settings["bandwidth"], widest)
    with columns[2]:
        _order_slider(series, sieve, "Akaike's information criterion")
    with columns[3]:
        widgets.reset_button("Automatic", [p.BANDWIDTH, p.TAPER, p.ORDER], width="stretch")


def set_length(x: float, _: float) -> None:
    p.BLOCK_LENGTH.set(max(round(x), 1))


def set_position(x: float, _: float) -> None:
    p.POSITION.set(max(round(x), 1))


def set_length_and_gap(x: float, y: float) -> None:
    set_length(x, y)
    p.GAP.set(max(round(y), 0))


def _length(series: CurrentSeries, statistic: Statistic, automatic: int) -> tuple[int, int]:
    """The length to use, and the slider's top: well past any rule, yet fine enough for the hand.

    Where that is short of half the series, the sidebar offers the rest.
    """
    length, notes = p.BLOCK_LENGTH.get() or automatic, []
    try:
        check_length(length, series.n, statistic)
    except InputError as error:
        length, notes = automatic, [f"{error} The automatic length is used instead."]
    text.notes(notes)
    half = longest_block(series.n, statistic)
    usual = max(50, 3 * longest_length(series.n) // 2)
    if half <= usual:
        return min(length, half), half
    with st.sidebar:
        wants_all = widgets.toggle("Blocks up to half the series", p.LONG_BLOCKS)
    return length, half if wants_all or length > usual else usual


def _length_slider(automatic: Method, length: int, longest: int) -> None:
    label = f"Block length (automatic: {automatic.settings['block_length']})"
    widgets.automatic_slider(label, p.BLOCK_LENGTH, length, longest)


def _order_slider(series: CurrentSeries, automatic: Method, criterion: str) -> int:
    order, usual = automatic.settings["order"], highest_automatic_order(series.n)
    return _slider("AR order", p.ORDER, order, usual, _ORDER_HELP.format(criterion))


def _slider(
    name: str, setting: Bounded[int | None], automatic: int, usual: int, hint: str | None = None
) -> int:
    """A link may ask for more than the usual range, which then stretches to show it."""
    chosen = setting.get()
    value = automatic if chosen is None else chosen
    label = f"{name} (automatic: {automatic})"
    widgets.automatic_slider(label, setting, value, max(usual, value), help=hint)
    return value
