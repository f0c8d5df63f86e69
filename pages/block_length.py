"""How long should a block be? SB against CB."""

import streamlit as st

from tsrs import plots, ui
from tsrs.inference.estimation import tabulate
from tsrs.methods.block_length_selection import tuned_on
from tsrs.reports import export, sentences
from tsrs.ui.state import parameters as p

ui.heading(
    "How long should a block be?",
    "The stationary bootstrap (SB) joins blocks of random length; the circular bootstrap (CB), "
    "blocks of one length.",
)
series, statistic = ui.subject()
request = ui.resampling_request(series)
m_rule, window_rule = ui.correlogram.current_m_rule(), p.WINDOW_RULE.get()
suggested = ui.results.block_length(series, statistic, m_rule, window_rule)

length, longest, methods = ui.controls.block_length_controls(series, statistic, suggested.circular)
results = ui.estimates(series, statistic, methods, request)
curves = ui.curves.against_length(series, statistic, methods, longest, request)
truth = ui.truth.sampling_law(series, statistic)

choices = [
    plots.Choice("rule for SB", suggested.stationary, "sb"),
    plots.Choice("rule for CB", suggested.circular, "cb"),
    *(
        plots.Choice(f"{rule.upper()} rule for CB", tried, "cb", is_alternative=True)
        for rule, tried in ui.results.lengths_by_trial(series, statistic).items()
    ),
    plots.Choice("rule for TBB", suggested.tapered, "tbb"),
]
left, right = st.columns(2, gap="medium")
with left:
    ui.curves.show(
        curves, results, length, choices, truth, band_for=(series.n, request.confidence_level)
    )
with right:
    ui.chart(plots.distributions(results, curves.widest_error, truth), "distributions")

doubts = ui.doubts(series, statistic)
memory = sentences.doubts_about(suggested.correlogram, tuned_on(statistic), doubts)
with ui.reading():
    st.markdown(sentences.about_errors(results[:2], curves.iid_error, length, truth))
    st.markdown(sentences.about_plateau(ui.results.levelling(series, statistic), series.n))
    ui.warnings([*doubts, *ui.caveats_of(results), *suggested.warnings, *memory])
st.caption(
    sentences.about_curve(curves.basis)
    + " The band shows how much CB's curve would vary from series to series."
    + " The rules are Politis and White's, Hall, Horowitz and Jing's (HHJ), and the nonparametric "
    "plug-in (NPPI)."
    + ("" if ui.correlogram.rule_is_standard() else " The first uses your Correlogram settings.")
)
ui.results_table(results)

lags = min(max(20, 2 * suggested.circular), series.n // 2)
acf = ui.results.correlogram(series, m_rule).acf[: lags + 1]
kept = ui.results.kept_memory(series, results, lags)
height = 150 + 90 * len(results)
left, right = st.columns([3, 2], gap="medium")
with left:
    resamples = ui.results.first_resamples(series, results)
    figure = plots.resample_origins(
        series.values, resamples, ui.results.first_indices(series, results)
    )
    ui.chart(figure, "resamples", height)
with right:
    ui.chart(
        plots.kept_memory(acf, kept, ui.truth.autocorrelations(series, lags)), "memory", height
    )

code = series.snippets
ui.footer(
    "block_length",
    [
        code.lengths(statistic, m_rule, window_rule),
        code.trial_rules(),
        code.compare(results, request),
        code.curves(curves),
    ],
    {
        "Results": lambda: tabulate(results),
        "Replicates": lambda: export.replicates_table(results),
        "Curves": curves.table,
    },
)
ui.slider_preview.prepare(series, statistic, results, longest, request)
