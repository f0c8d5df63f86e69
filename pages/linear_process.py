"""Rebuild the series instead of cutting it? LPB against the sieve."""

import streamlit as st

from tsrs import plots, ui
from tsrs.inference.comparison import tabulate
from tsrs.reports import export
from tsrs.ui.scenes.linear_process import LinearProcessScene


def body() -> None:
    series, statistic = ui.subject()
    scene = LinearProcessScene.as_set(series, statistic)
    ui.controls.linear_process_controls(scene)
    ui.player.figures(scene)
    ui.player.words(scene)

    results = scene.results
    resamples = ui.results.first_resamples(series, results)
    ui.chart(plots.rebuilt_series(series.values, resamples), "resamples", 300)

    left, right = st.columns(2, gap="medium")
    if tapering := scene.models.tapering:
        matrix = ui.results.matrix(series, tapering.method)
        with left:
            ui.chart(plots.covariance_corner(matrix), "matrix", 340)
        with right:
            ui.chart(plots.eigenvalues(matrix), "eigenvalues", 340)
    ui.results_table(results)
    ui.link("answer", "Next: how sure can I be?")

    code = series.snippets
    ui.footer(
        "linear_process",
        [code.statistic(statistic), code.compare(results, scene.request)],
        {
            "Results": lambda: tabulate(results),
            "Replicates": lambda: export.replicates_table(results),
            "Spectra": lambda: export.spectra_table(scene.models.spectra),
        },
    )


ui.heading(LinearProcessScene.question, LinearProcessScene.lead)
ui.rerun_alone(body)
