"""How long should a block be? SB against CB."""

import streamlit as st

from tsrs import plots, ui
from tsrs.inference.comparison import tabulate
from tsrs.reports import export, sentences
from tsrs.ui.scenes.block_length import BlockLengthScene


def body() -> None:
    series, statistic = ui.subject()
    scene = BlockLengthScene.as_set(series, statistic)
    ui.controls.block_length_controls(scene)
    ui.player.figures(scene, on_click={"curves": ui.controls.set_length})
    ui.player.words(scene)
    st.caption(
        sentences.about_curve(scene.curves.basis)
        + " The band shows how much CB's curve would vary from series to series."
        + " The rules are Politis and White's, Hall, Horowitz and Jing's (HHJ), and the "
        "nonparametric plug-in (NPPI)."
        + (
            ""
            if ui.correlogram.rule_is_standard()
            else " The first uses your Correlogram settings."
        )
    )
    results = scene.results
    ui.results_table(results)

    lags = min(max(20, 2 * scene.automatic_length), series.n // 2)
    acf = ui.results.correlogram(series, scene.m_rule).acf[: lags + 1]
    kept = ui.results.kept_memory(series, results, lags)
    height = 150 + 90 * len(results)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        resamples = ui.results.first_resamples(series, results)
        sources = ui.results.first_indices(series, results)
        ui.chart(plots.resample_origins(series.values, resamples, sources), "resamples", height)
    with right:
        true_acf = ui.truth.autocorrelations(series, lags)
        ui.chart(plots.kept_memory(acf, kept, true_acf), "memory", height)

    code = series.snippets
    ui.footer(
        "block_length",
        [
            code.lengths(statistic, scene.m_rule, scene.window_rule),
            code.trial_rules(),
            code.compare(results, scene.request),
            code.curves(scene.curves),
        ],
        {
            "Results": lambda: tabulate(results),
            "Replicates": lambda: export.replicates_table(results),
            "Curves": scene.curves.table,
        },
    )


ui.heading(BlockLengthScene.question, BlockLengthScene.lead)
ui.rerun_alone(body)
