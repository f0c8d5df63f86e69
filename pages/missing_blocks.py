"""Can the joins be mended? CB against M²BB."""

import streamlit as st

from tsrs import CircularBootstrap, MissingBlockBootstrap, plots, ui
from tsrs.dependence.correlogram import MRule
from tsrs.inference.estimation import tabulate
from tsrs.reports import comparisons, export
from tsrs.ui.state import parameters as p

ui.heading(
    "Can the joins be mended?",
    "The circular bootstrap (CB) joins blocks end to end; the missing-block bootstrap (M²BB) "
    "interpolates k values between them.",
)
series, statistic = ui.subject()
request = ui.resampling_request(series)
automatic = ui.automatic(series, statistic, MissingBlockBootstrap())

length, longest, gap = ui.controls.missing_block_controls(series, statistic, automatic)
methods = [CircularBootstrap(length), MissingBlockBootstrap(length, p.GAP.get(), p.ORDER.get())]
results = ui.estimates(series, statistic, methods, request)
# The axis follows the automatic order, and so holds still. The real map comes last, being slow.
usual = ui.curves.against_length_and_gap(series, statistic, None, longest, request.seed)
truth = ui.truth.sampling_law(series, statistic)

left, right = st.columns([4, 3], gap="medium")
with left:
    ui.chart(plots.joins(ui.results.first_resamples(series, results), length, gap), "joins")
with right:
    ui.chart(plots.distributions(results, usual.usual_error, truth), "distributions")
with ui.reading():
    st.markdown(comparisons.about_joins(ui.results.steps_at_joins(series, results), results, truth))
    ui.warnings([*ui.doubts(series, statistic), *ui.caveats_of(results)])

lags = min(30, series.n // 2)
acf = ui.results.correlogram(series, MRule()).acf[: lags + 1]
kept = ui.results.kept_memory(series, results, lags)
left, right = st.columns([4, 3], gap="medium")
with right:
    ui.chart(plots.kept_memory(acf, kept, ui.truth.autocorrelations(series, lags)), "memory", 360)
errors = ui.curves.against_length_and_gap(series, statistic, p.ORDER.get(), longest, request.seed)
with left:
    if len(results) == len(methods):
        ui.curves.show_map(errors, length, gap, truth, 360)
ui.results_table(results)

code = series.snippets
ui.footer(
    "missing_blocks",
    [
        code.statistic(statistic),
        code.compare(results, request),
        code.curves(errors),
    ],
    {
        "Results": lambda: tabulate(results),
        "Replicates": lambda: export.replicates_table(results),
        "Map": errors.table,
    },
)
