"""How long should a block be? SB against CB."""

import streamlit as st

from tsrs import plots, ui
from tsrs.errors import InputError
from tsrs.inference.estimation import tabulate
from tsrs.reports import export, script, sentences
from tsrs.ui import parameters as p

ui.heading(
    "How long should a block be?",
    "The stationary bootstrap (SB) joins blocks of random length; the circular bootstrap (CB), "
    "blocks of one length.",
)
series, statistic = ui.current_series(), ui.current_statistic()
request = ui.resampling_request(series)
m_rule, window_rule = ui.controls.current_m_rule(), p.WINDOW_RULE.get()
suggested = ui.results.block_length(series, statistic, m_rule, window_rule)

length, too_long = ui.controls.chosen_length(series, statistic, suggested)
longest = ui.controls.length_range(series, statistic, length)
names = ui.controls.length_controls(length, longest, suggested)

results, left_out = ui.results.estimates(series, statistic, names, length, request)
ui.notes([*too_long, *left_out])
if not results:
    raise InputError("No method can take these settings. Choose another statistic or length.")
curves = ui.results.curves(series, statistic, names, longest, request)
truth = ui.results.sampling_law(series, statistic)

left, right = st.columns(2, gap="medium")
with left:
    choices = {"sb": suggested.stationary, "cb": suggested.circular}
    true_error = truth.standard_error.value if truth else None
    errors = {result.method.name: result.standard_error for result in results}
    figure = plots.error_curves(curves.by_method, length, errors, choices, true_error)
    ui.chart(figure, "curves", on_click=ui.controls.set_length)
with right:
    ui.chart(plots.distributions(results, curves.widest_error, truth), "distributions")

st.markdown(sentences.about_errors(results[:2], curves.iid_error, length, truth))
st.caption(
    sentences.about_curve(curves.basis)
    + ("" if ui.controls.rule_is_standard() else " The rule uses your Correlogram settings.")
)
ui.notes(
    [
        *(caveat for result in results for caveat in result.warnings),
        *suggested.warnings,
        *sentences.doubts_about(suggested.correlogram, sentences.tuned_on(statistic)),
        *series.caveats,
    ]
)
ui.results_table(results)

lags = min(max(20, 2 * suggested.circular), series.n // 2)
acf = ui.results.correlogram(series, m_rule).acf[: lags + 1]
kept = ui.results.kept_memory(series, results, lags)
height = 150 + 90 * len(results)
left, right = st.columns([3, 2], gap="medium")
with left:
    ui.chart(
        plots.resample_origins(series.values, ui.results.origins(series, results)),
        "resamples",
        height,
    )
with right:
    ui.chart(
        plots.kept_memory(acf, kept, ui.results.true_autocorrelations(series, lags)),
        "memory",
        height,
    )

ui.footer(
    "block_length",
    [
        script.lengths_code(statistic, m_rule, window_rule),
        script.compare_code(results),
        script.curves_code(curves.by_method),
    ],
    {
        "Results": lambda: tabulate(results),
        "Replicates": lambda: export.replicates_table(results),
        "Curves": curves.table,
    },
)
