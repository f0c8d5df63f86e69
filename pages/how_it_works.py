"""What does resampling do?"""

import pandas as pd
import streamlit as st

from tsrs import plots, ui
from tsrs.reports import classroom

ui.heading("What does resampling do?")
series, statistic, cutting = ui.how_it_works.subject()
request = ui.how_it_works.request()
method, animated = ui.how_it_works.controls(series, statistic)
draws = ui.how_it_works.draws(series, statistic, method, request)
yardstick, is_true = ui.how_it_works.yardstick(series, statistic, request)

with st.container(gap="xxsmall"):
    ui.chart(plots.data_and_resample(draws, animated), "resample", 290)
    name = "the true spread" if is_true else "the recommended spread"
    ui.chart(plots.growing_histogram(draws, yardstick, name), "histogram", 190)
with ui.reading():
    st.markdown(classroom.about_draws(draws, yardstick, is_true))
    ui.warnings([*ui.doubts(series, statistic), *draws.result.warnings])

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
        code.estimate(draws.result, request, None),
        code.draws(draws),
    ],
    {"Draws": lambda: pd.DataFrame({method.name: draws.replicates})},
)
