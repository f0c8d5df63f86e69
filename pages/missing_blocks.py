"""Can the joins be mended? CB against M²BB."""

import streamlit as st

from tsrs import plots, ui
from tsrs.dependence.correlogram import MRule
from tsrs.inference.comparison import tabulate
from tsrs.reports import export
from tsrs.ui.scenes.missing_blocks import MissingBlocksScene


def body() -> None:
    series, statistic = ui.subject()
    scene = MissingBlocksScene.as_set(series, statistic)
    ui.controls.missing_block_controls(scene)
    ui.player.figures(scene)
    ui.player.words(scene)

    results, lags = scene.results, min(30, series.n // 2)
    acf = ui.results.correlogram(series, MRule()).acf[: lags + 1]
    kept = ui.results.kept_memory(series, results, lags)
    left, right = st.columns([4, 3], gap="medium")
    with right:
        ui.chart(
            plots.kept_memory(acf, kept, ui.truth.autocorrelations(series, lags)), "memory", 360
        )
    errors = scene.error_map()
    with left:
        if len(results) == len(scene.methods):
            figure = plots.error_map(
                errors.by_method, scene.length, scene.gap_control.value, scene.truth
            )
            ui.chart(figure, "map", 360, on_click=ui.controls.set_length_and_gap)
    ui.results_table(results)

    code = series.snippets
    ui.footer(
        "missing_blocks",
        [code.statistic(statistic), code.compare(results, scene.request), code.curves(errors)],
        {
            "Results": lambda: tabulate(results),
            "Replicates": lambda: export.replicates_table(results),
            "Map": errors.table,
        },
    )


ui.heading(MissingBlocksScene.question, MissingBlocksScene.lead)
ui.rerun_alone(body)
