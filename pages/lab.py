"""Does the method keep its promise?"""

import streamlit as st

from tsrs import plots, ui
from tsrs.reports import classroom, export, script

ui.heading("Does the method keep its promise?")
design = ui.lab.design()
trials = ui.lab.trials(design)
methods, level = design.methods, design.request.confidence_level
names = ("tradeoff-sb", "tradeoff-cb") if design.exact else ("intervals", "coverage")
height = 365 if design.exact else max(365, 70 * len(methods))
columns = st.columns(2 if design.exact else [2, 1], gap="medium")


def show(*figures: plots.Figure) -> None:
    for column, figure, name in zip(columns, figures, names, strict=True):
        with column:
            ui.chart(figure, name, height)


if ui.lessons.hides():
    show(plots.covered(), plots.covered())
    raise ui.Waiting
if not len(trials):
    show(plots.blank("Press Run to try these settings"), plots.blank(""))
    raise ui.Waiting

table = ui.lab.summary(design, trials)
if design.exact:
    both = ui.lab.tradeoffs(design, trials, table)
    show(*(plots.tradeoff(curves, plots.tradeoff_top(both)) for curves in both))
    st.markdown(classroom.about_tradeoff(*both))
    ui.chart(plots.relative_efficiency(*both), "efficiency", 300)
else:
    truth = table["true_value"].iloc[0]
    show(plots.hits_and_misses(methods, trials, truth), plots.coverage(methods, table, level))
    st.markdown(classroom.about_coverage(methods, table, level))
    shown = export.study_as_text(table)
    shown["Method"] = [f"**{method.abbreviation}** {method.title}" for method in methods]
    ui.table(shown)
    st.caption(
        "Each figure is ± its Monte Carlo error. The last three judge the squared standard error "
        "against the true variance; MSE is the mean squared error."
    )

ui.footer(
    "lab",
    [script.study(design, len(trials))],
    {"Study": lambda: table},
    with_series=False,
    caption=ui.lab.caption(design, len(trials)),
)
