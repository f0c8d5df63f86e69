"""What does resampling do?"""

import pandas as pd
import streamlit as st

from tsrs import plots, ui
from tsrs.reports import classroom
from tsrs.ui.scenes.draws import DrawsScene


def body() -> None:
    series, statistic, cutting = ui.how_it_works.subject()
    scene = DrawsScene.as_set(series, statistic)
    animated = ui.how_it_works.controls(scene)
    ui.player.figures(scene, drawn=lambda: scene.figures(animated))
    ui.player.words(scene)

    draws, (method,) = scene.draws, scene.methods
    left, right = st.columns([3, 2], gap="medium")
    if draws.inclusions:
        with left:
            ui.chart(plots.inclusion_counts(draws.inclusions, method), "picks", 280)
        right.markdown(classroom.about_inclusion_counts(draws.inclusions, method))
    if draws.moments:
        table = classroom.moments_as_text(draws.moments, float(series.values.mean()))
        with right if draws.inclusions else left:
            ui.table(table)
    ui.lessons.contents()

    code = series.snippets
    ui.footer(
        "how_it_works",
        [
            cutting,
            code.statistic(statistic),
            code.estimate(draws.result, scene.request),
            code.draws(draws),
        ],
        {"Draws": lambda: pd.DataFrame({method.name: draws.replicates})},
    )


ui.heading(DrawsScene.question, DrawsScene.lead)
ui.rerun_alone(body)
