"""The controls of the methods: a row of them for each page."""

import streamlit as st

from tsrs.dependence.tapers import BLOCK_WEIGHTS
from tsrs.ui.elements import sidebar, widgets
from tsrs.ui.scenes.base import Control, Scene
from tsrs.ui.scenes.block_length import BlockLengthScene
from tsrs.ui.scenes.blocks import SceneWithBlocks
from tsrs.ui.scenes.jackknife import JackknifeScene
from tsrs.ui.scenes.linear_process import LinearProcessScene
from tsrs.ui.scenes.missing_blocks import MissingBlocksScene
from tsrs.ui.state import parameters as p
from tsrs.ui.state.setting import Bounded

_ORDER_HELP = "How many earlier values the autoregression (AR) uses. It is chosen by {}."
_BIC, _AIC = "the Bayesian information criterion", "Akaike's information criterion"


def block_length_controls(scene: BlockLengthScene) -> None:
    sidebar.resampling_request(scene.series)
    length, back, more = st.columns([4.6, 2.0, 2.9], gap="medium", vertical_alignment="center")
    with length:
        _length_slider(scene, "automatic" if p.BLOCK_LENGTH.is_default else "")
    with back:
        widgets.reset_button(
            f"Automatic: {scene.automatic_length}",
            [p.BLOCK_LENGTH],
            width="stretch",
            help="Politis and White's length for CB. The other rules' are marked on the curve.",
        )
    with more:
        widgets.pills(
            "Also show",
            p.ADDED,
            p.OTHER_BOOTSTRAPS,
            help="iid: single values, as if independent and identically distributed. "
            "NBB: non-overlapping block bootstrap. MBB: moving block bootstrap. "
            "TBB: tapered block bootstrap.",
        )
    sidebar.method_controls(method.name for method in scene.compared)


def jackknife_controls(scene: JackknifeScene) -> None:
    sidebar.resampling_request(scene.series, draws_resamples=False)
    columns = st.columns([3, 3, 2.8, 2.2, 1.9], gap="small", vertical_alignment="center")
    with columns[0]:
        _length_slider(scene)
    with columns[1]:
        slider(p.POSITION, scene.controls["position"])
    with columns[2]:
        _order_slider(scene, _BIC)
    with columns[3]:
        widgets.segments("Weights", p.WEIGHTS, {name: name for name in BLOCK_WEIGHTS})
    with columns[4]:
        settings = (p.BLOCK_LENGTH, p.POSITION, p.ORDER, p.WEIGHTS)
        widgets.reset_button("Automatic", settings, width="stretch")


def missing_block_controls(scene: MissingBlocksScene) -> None:
    sidebar.resampling_request(scene.series)
    columns = st.columns([3, 3, 3, 1.7], gap="medium", vertical_alignment="center")
    with columns[0]:
        _length_slider(scene)
    with columns[1]:
        slider(p.GAP, scene.gap_control)
    with columns[2]:
        _order_slider(scene, _BIC)
    with columns[3]:
        widgets.reset_button("Automatic", [p.BLOCK_LENGTH, p.GAP, p.ORDER], width="stretch")


def linear_process_controls(scene: LinearProcessScene) -> None:
    sidebar.resampling_request(scene.series)
    columns = st.columns([3.9, 3, 3, 1.8], gap="small", vertical_alignment="center")
    with columns[0]:
        taper = scene.controls["taper"]
        widgets.segments(taper.label, p.TAPER, {name: name for name in taper.values})
    with columns[1]:
        slider(p.BANDWIDTH, scene.controls["bandwidth"])
    with columns[2]:
        _order_slider(scene, _AIC)
    with columns[3]:
        widgets.reset_button("Automatic", [p.BANDWIDTH, p.TAPER, p.ORDER], width="stretch")


def set_length(x: float, _: float) -> None:
    p.BLOCK_LENGTH.set(max(round(x), 1))


def set_position(x: float, _: float) -> None:
    p.POSITION.set(max(round(x), 1))


def set_length_and_gap(x: float, y: float) -> None:
    set_length(x, y)
    p.GAP.set(max(round(y), 0))


def slider(setting: Bounded[int | None], control: Control, hint: str | None = None) -> None:
    widgets.automatic_slider(control.label, setting, control.value, control.values[-1], help=hint)


def _length_slider(scene: SceneWithBlocks, note: str | None = None) -> None:
    control = scene.length_control
    slider(p.BLOCK_LENGTH, control if note is None else control._replace(note=note))
    if scene.has_longer_blocks:
        with st.sidebar:
            widgets.toggle("Blocks up to half the series", p.LONG_BLOCKS)


def _order_slider(scene: Scene, criterion: str) -> None:
    slider(p.ORDER, scene.controls["order"], _ORDER_HELP.format(criterion))
