"""What is my series?"""

import streamlit as st

from tsrs import plots, ui
from tsrs.reports import export, sentences

series = ui.current_series()
true_mean = series.process.true_mean if series.process else None

ui.heading(
    "What is my series?",
    "Choose a series or a table, then ask about its level, its trend, a change or a relation.",
)
ui.series_picker.source_switch()

controls, picture = st.columns([1, 1.9], gap="large")
# The picture is sent first, so that the browser draws it while the rest is made.
with picture:
    ui.series_picker.refusals()
    ui.chart(
        plots.series(series.with_gaps, series.title, series.quantity, true_mean), "series", 360
    )
with controls:
    ui.series_picker.series_controls()
with picture:
    st.markdown(sentences.about_series(series.values, true_mean))
    ui.series_picker.reading_notes()
    ui.warnings(ui.doubts(series))
    with st.container(horizontal=True):
        ui.link("answer", "Next: ask your question")
        ui.link("correlogram", "How far back does it remember?")
    ui.table_picker.other_pictures()
ui.reading_options.how_it_was_read()

code, columns = series.snippets, series.recipe.in_words(series.prepared.columns)
ui.footer(
    "series",
    [code.summary()],
    {"Series": lambda: export.series_table(columns, series.prepared.quantities)},
    caption="",
)
