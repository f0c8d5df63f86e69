"""How far back does it remember?"""

import streamlit as st

from tsrs import plots, ui
from tsrs.methods.block_length_selection import tuned_on
from tsrs.reports import export
from tsrs.ui.scenes.correlogram import CorrelogramScene
from tsrs.ui.state import parameters as p


def body() -> None:
    series, statistic = ui.current_series(), ui.current_statistic()
    scene = CorrelogramScene.as_set(series, statistic)
    ui.correlogram.controls(scene)
    ui.player.figures(scene)
    ui.correlogram.switches(scene)
    ui.player.words(scene)

    left, right = st.columns(2, gap="large")
    with left:
        ui.chart(plots.flat_top_window(scene.lengths, tuned_on(statistic)), "window", 300)
        ui.correlogram.window_rule_switch()
    with right:
        ui.chart(plots.m_against_c(scene.reading, p.C.low, p.C.high), "m-against-c", 300)
    ui.link("block-length", "Next: how long should a block be?")

    code, joint = series.snippets, scene.joint
    ui.footer(
        "correlogram",
        [
            code.lengths(statistic, scene.m_rule, scene.window_rule),
            code.correlogram(scene.m_rule, scene.lags, scene.of_influence),
            ""
            if joint is None
            else code.autocorrelations(joint, scene.request, scene.of_influence),
        ],
        {"Autocorrelations": lambda: export.correlogram_table(scene.reading, scene.lags)},
    )


ui.heading(CorrelogramScene.question, CorrelogramScene.lead)
ui.rerun_alone(body)
