"""What does resampling do?"""

import pandas as pd
import streamlit as st

from tsrs import plots, ui
from tsrs.reports import classroom

ui.heading("What does resampling do?")
series, statistic, cutting = ui.drawing.subject()
request = ui.drawing.request()
method, animated = ui.drawing.controls(series, statistic)
draws = ui.drawing.draws(series, statistic, method, request)
yardstick, is_true = ui.drawing.yardstick(series, statistic, request)

with st.container(gap="xxsmall"):
    ui.chart(plots.data_and_resample(draws, animated), "resample", 290)
    name = "the true spread" if is_true else "the recommended spread"
    ui.chart(plots.growing_histogram(draws, yardstick, name), "histogram", 190)
with ui.reading():
    st.markdown(classroom.about_draws(draws, yardstick, is_true))
    ui.warnings([*ui.doubts(series, statistic), *draws.result.warnings])

left, right = st.columns([3, 2], gap="medium")
if draws.picks:
    with left:
        ui.chart(plots.how_often_picked(draws.picks, method), "picks", 280)
    right.markdown(classroom.about_picks(draws.picks, method))
if draws.moments:
    table = classroom.moments_as_text(draws.moments, float(series.values.mean()))
    with right if draws.picks else left:
        ui.table(table)
ui.lessons.contents()

code = series.snippets
ui.footer(
    "how_it_works",
    [
        cutting,
        code.statistic(statistic),
        code.estimate(draws.result, request, None),
        code.draws(draws),
    ],
    {"Draws": lambda: pd.DataFrame({method.name: draws.replicates})},
)
