"""Delete a block, or treat it as missing? MBJ against M²BJ, and SJ."""

import streamlit as st

from tsrs import plots, ui
from tsrs.inference.comparison import tabulate
from tsrs.reports import export
from tsrs.ui.scenes.jackknife import JackknifeScene


def body() -> None:
    series, statistic = ui.subject()
    scene = JackknifeScene.as_set(series, statistic)
    ui.controls.jackknife_controls(scene)
    ui.player.figures(scene)
    ui.player.words(scene)

    results, request = scene.results, scene.request
    left, right = st.columns(2, gap="medium")
    with left:
        figure = plots.leave_out_values(results, scene.start)
        ui.chart(figure, "leave-out", on_click=ui.controls.set_position)
    curves = ui.curves.against_length(series, statistic, scene.methods, scene.longest, request)
    with right:
        choices = [
            plots.Choice(f"rule for {m.abbreviation}", m.settings["block_length"], m.name)
            for m in (scene.automatic(type(method)()) for method in scene.methods)
        ]
        figure = plots.error_curves(curves.by_method, scene.length, results, choices, scene.truth)
        ui.chart(figure, "curves", on_click=ui.controls.set_length)
    ui.results_table(results)

    code = series.snippets
    ui.footer(
        "jackknife",
        [
            code.statistic(statistic),
            code.compare(results, request),
            code.leave_out(request.seed),
            code.curves(curves),
        ],
        {
            "Results": lambda: tabulate(results),
            "Leave-out values": lambda: export.leave_out_table(results),
            "Curves": curves.table,
        },
    )


ui.heading(JackknifeScene.question, JackknifeScene.lead)
ui.rerun_alone(body)
