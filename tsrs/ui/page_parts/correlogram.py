"""The controls of the m-rule."""

import streamlit as st

from tsrs.dependence.politis_white import WINDOW_RULES
from tsrs.ui.elements import widgets
from tsrs.ui.scenes.correlogram import C_STEP, CorrelogramScene
from tsrs.ui.state import parameters as p

_RULE_SETTINGS = (p.C, p.RUN_LENGTH, p.LOG_BASE, p.WINDOW_RULE)


def rule_is_standard() -> bool:
    return all(setting.is_default for setting in _RULE_SETTINGS)


def controls(scene: CorrelogramScene) -> None:
    columns = st.columns([3, 3, 3, 1.6, 1.9], gap="medium", vertical_alignment="center")
    with columns[0]:
        widgets.slider(scene.controls["c"].label, p.C, C_STEP)
    with columns[1]:
        widgets.slider(scene.controls["run_length"].label, p.RUN_LENGTH, 1)
    with columns[2]:
        automatic, lags = scene.automatic_lags, scene.lags
        high = min(max(200, 2 * automatic, lags), scene.most_lags)
        widgets.automatic_slider(f"Lags shown (automatic: {automatic})", p.LAGS, lags, high)
    with columns[3]:
        widgets.segments("Log base", p.LOG_BASE, {base: base for base in p.LOG_BASES})
    with columns[4]:
        widgets.reset_button("Standard", [*_RULE_SETTINGS, p.LAGS], width="stretch")


def switches(scene: CorrelogramScene) -> None:
    with st.container(horizontal=True, gap="medium"):
        widgets.toggle("Classic ±1.96/√n band", p.CLASSIC_BAND)
        widgets.toggle("Partial autocorrelations", p.PACF)
        widgets.toggle("Simultaneous intervals", p.SIMULTANEOUS)
        if scene.has_influence:
            widgets.toggle(
                f"Influence series of the {scene.statistic.label}",
                p.INFLUENCE,
                help="The series whose mean moves as the statistic does. It sets the block length.",
            )


def window_rule_switch() -> None:
    widgets.segments(
        "Window width M",
        p.WINDOW_RULE,
        dict(zip(WINDOW_RULES, ["2(m + 1), standard", "2m, as printed"], strict=True)),
    )
