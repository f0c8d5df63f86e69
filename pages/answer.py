"""How sure can I be?"""

import streamlit as st

from tsrs import plots, ui
from tsrs.inference.estimation import tabulate
from tsrs.reports import export, sentences

ui.heading(
    "How sure can I be?",
    "The interval that tsrs recommends, the reasons to doubt it, and what other methods say.",
)
series, statistic = ui.current_series(), ui.current_statistic()
methods, tested = ui.answer.controls(series, statistic)
answer = ui.answer.answer(series, statistic, methods, tested)
truth = ui.truth.sampling_law(series, statistic)

left, right = st.columns([6, 5], gap="medium")
with left:
    ui.answer.headline(answer)
    ui.answer.warnings(answer)
    ui.answer.steps_and_report(answer)
    for which, name in enumerate(series.prepared.quantities):
        figure = plots.series(series.prepared.columns[which], f"As analyzed: {name}", "", None)
        ui.chart(figure, f"series-{which + 1}", 280)
with right:
    figure = plots.forest(answer.best, answer.others, truth.target.value if truth else None, tested)
    ui.chart(figure, "forest", 150 + 24 * len(answer.results))
    st.markdown(sentences.about_agreement(answer.best, answer.others, len(answer.refusals)))
    ui.chart(plots.distributions([answer.best], None, truth, "Replicates"), "distributions", 280)
ui.answer.other_methods(answer)
ui.answer.paragraph(answer)

ui.footer(
    "answer",
    answer.code(),
    {
        "Results": lambda: tabulate(answer.results),
        "Replicates": lambda: export.replicates_table(answer.results),
    },
)
