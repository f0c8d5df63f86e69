"""Rebuild the series instead of cutting it? LPB against the sieve."""

import streamlit as st

from tsrs import LinearProcessBootstrap, SieveBootstrap, plots, ui
from tsrs.inference.estimation import tabulate
from tsrs.reports import comparisons, export
from tsrs.ui.state import parameters as p

ui.heading(
    "Rebuild the series instead of cutting it?",
    "The linear process bootstrap (LPB) rebuilds it from tapered autocovariances; the sieve, from "
    "an autoregression (AR).",
)
series, statistic = ui.subject()
request = ui.resampling_request(series)
ui.controls.linear_process_controls(
    series,
    ui.automatic(series, statistic, LinearProcessBootstrap()),
    ui.automatic(series, statistic, SieveBootstrap()),
)
methods = [LinearProcessBootstrap(p.BANDWIDTH.get(), p.TAPER.get()), SieveBootstrap(p.ORDER.get())]
results = ui.estimates(series, statistic, methods, request)
models, truth = ui.results.spectra(series, results), ui.truth.sampling_law(series, statistic)
tapering = models.tapering

left, right = st.columns(2, gap="medium")
with left:
    if tapering:
        true_gamma = ui.truth.autocovariances(series, tapering.raw.size - 1)
        ui.chart(plots.tapered_autocovariances(tapering, true_gamma), "autocovariances")
with right:
    ui.chart(plots.spectra(models, ui.truth.spectrum(series)), "spectra")
with ui.reading():
    st.markdown(comparisons.about_rebuilding(results, truth))
    ui.warnings([*ui.doubts(series, statistic), *ui.caveats_of(results)])

left, right = st.columns(2, gap="medium")
with left:
    resamples = ui.results.first_resamples(series, results)
    ui.chart(plots.rebuilt_series(series.values, resamples), "resamples", 340)
with right:
    # The sieve sets the axis, which so holds still as the taper and the bandwidth move.
    ui.chart(plots.distributions(results, results[-1].standard_error, truth), "distributions", 340)

left, right = st.columns(2, gap="medium")
if tapering:
    with left:
        ui.chart(plots.covariance_corner(tapering), "matrix", 340)
    with right:
        ui.chart(plots.eigenvalues(tapering), "eigenvalues", 340)
ui.results_table(results)
ui.link("answer", "Next: how sure can I be?")

code = series.snippets
ui.footer(
    "linear_process",
    [code.statistic(statistic), code.compare(results, request)],
    {
        "Results": lambda: tabulate(results),
        "Replicates": lambda: export.replicates_table(results),
        "Spectra": lambda: export.spectra_table(models.spectra),
    },
)
