"""Does the method keep its promise?"""

import streamlit as st

from tsrs import plots, ui
from tsrs.reports import export, script
from tsrs.ui.analysis.studies import slots

ui.heading("Does the method keep its promise?")
design = ui.lab.design()
found = ui.lab.findings(design)
columns = st.columns([width for _, width, _ in slots(design)], gap="medium")


def show(*figures: plots.Figure) -> None:
    for column, figure, (name, _, height) in zip(columns, figures, slots(design), strict=True):
        with column:
            ui.chart(figure, name, height)


if ui.lessons.hides():
    show(plots.covered(), plots.covered())
    raise ui.Waiting
if not len(found.trials):
    show(plots.blank("Press Run to try these settings"), plots.blank(""))
    raise ui.Waiting

show(*found.figures())
st.markdown(found.sentence())
ui.lessons.take_figures(found.figures_in_words())
if design.exact:
    ui.chart(plots.relative_efficiency(*found.tradeoffs), "efficiency", 300)
else:
    shown = export.study_as_text(found.table)
    shown["Method"] = [f"**{method.abbreviation}** {method.title}" for method in design.methods]
    ui.table(shown)
    st.caption(
        "Each figure is ± its Monte Carlo error. The last three judge the squared standard error "
        "against the true variance; MSE is the mean squared error."
    )

ui.footer(
    "lab",
    [script.study(design, len(found.trials))],
    {"Study": lambda: found.table},
    with_series=False,
    caption=found.caption,
)
