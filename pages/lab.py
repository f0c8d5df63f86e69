"""Does the method keep its promise?"""

import streamlit as st

from tsrs import plots, ui
from tsrs.reports import classroom, export, script

ui.heading("Does the method keep its promise?")
design = ui.lab.design()
trials = ui.lab.trials(design)
table = ui.lab.summary(design, trials)

if design.exact:
    both = ui.lab.tradeoffs(design, trials, table)
    for column, curves in zip(st.columns(2, gap="medium"), both, strict=True):
        with column:
            figure = plots.tradeoff(curves, plots.tradeoff_top(both))
            ui.chart(figure, f"tradeoff-{curves.method.name}", 365)
    st.markdown(classroom.about_tradeoff(*both))
    ui.chart(plots.relative_efficiency(*both), "efficiency", 300)
else:
    methods, level = design.methods, design.request.confidence_level
    height = max(365, 70 * len(methods))
    left, right = st.columns([2, 1], gap="medium")
    with left:
        truth = table["true_value"].iloc[0]
        ui.chart(plots.hits_and_misses(methods, trials, truth), "intervals", height)
    with right:
        ui.chart(plots.coverage(methods, table, level), "coverage", height)
    st.markdown(classroom.about_coverage(methods, table, level))
    shown = export.study_as_text(table)
    shown["Method"] = [f"**{method.abbreviation}** {method.title}" for method in methods]
    st.table(shown, border="horizontal", hide_index=True)
    st.caption(
        "Each figure is ± its Monte Carlo error. The last three judge the squared standard error "
        "against the true variance; MSE is the mean squared error."
    )

ui.footer("lab", [script.study(design, len(trials))], {"Study": lambda: table}, with_series=False)
