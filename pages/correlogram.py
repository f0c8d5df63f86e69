"""How far back does it remember?"""

import streamlit as st

from tsrs import plots, ui
from tsrs.dependence.correlogram import MRule
from tsrs.methods.block_length_selection import tuned_on
from tsrs.reports import export, sentences
from tsrs.ui.state import parameters as p

ui.heading(
    "How far back does it remember?",
    "The m-rule finds the lag m after which K autocorrelations in a row stay inside the band.",
)
series, statistic = ui.current_series(), ui.current_statistic()
m_rule, window_rule = ui.correlogram.current_m_rule(), p.WINDOW_RULE.get()
lengths = ui.results.block_length(series, statistic, m_rule, window_rule)

has_own_series = statistic.n_columns == 2 or not (statistic.is_linear or statistic.is_slow)
of_influence = p.INFLUENCE.get() and has_own_series
if of_influence:
    reading = lengths.correlogram
    standard = ui.results.block_length(series, statistic, MRule(), window_rule).correlogram
else:
    reading = ui.results.correlogram(series, m_rule)
    standard = ui.results.correlogram(series, MRule())

lags = ui.correlogram.correlogram_controls(standard)
truth = None if of_influence else ui.truth.autocorrelations(series, lags)
subject = tuned_on(statistic) if of_influence else series.subject

request = ui.correlogram.request()
joint = None
if p.SIMULTANEOUS.get() and (statistic.has_influence or not of_influence):
    joint = ui.results.autocorrelations(series, statistic if of_influence else None, lags, request)

main, *beside = st.columns([3, 2] if p.PACF.get() else 1)
with main:
    figure = plots.correlogram(reading, lags, subject, p.CLASSIC_BAND.get(), truth)
    ui.chart(figure if joint is None else plots.with_intervals(figure, joint), "correlogram", 350)
for column in beside:
    with column:
        pacf = ui.results.partial_correlogram(reading, lags)
        ui.chart(plots.partial_correlogram(pacf, reading.n), "pacf", 350)

with st.container(horizontal=True, gap="medium"):
    ui.widgets.toggle("Classic ±1.96/√n band", p.CLASSIC_BAND)
    ui.widgets.toggle("Partial autocorrelations", p.PACF)
    ui.widgets.toggle("Simultaneous intervals", p.SIMULTANEOUS)
    if has_own_series:
        ui.widgets.toggle(
            f"Influence series of the {statistic.label}",
            p.INFLUENCE,
            help="The series whose mean moves as the statistic does. It sets the block length.",
        )
doubts = ui.doubts(series, statistic)
with ui.reading():
    st.markdown(sentences.about_memory(reading, lengths, statistic))
    if joint is not None:
        st.markdown(sentences.about_autocorrelations(joint))
    ui.warnings([*doubts, *sentences.doubts_about(reading, subject, doubts), *lengths.warnings])

left, right = st.columns(2, gap="large")
with left:
    ui.chart(plots.flat_top_window(lengths, tuned_on(statistic)), "window", 300)
    ui.correlogram.window_rule_switch()
with right:
    ui.chart(plots.m_against_c(reading, p.C.low, p.C.high), "m-against-c", 300)
ui.link("block-length", "Next: how long should a block be?")

code = series.snippets
ui.footer(
    "correlogram",
    [
        code.lengths(statistic, m_rule, window_rule),
        code.correlogram(m_rule, lags, of_influence),
        "" if joint is None else code.autocorrelations(joint, request, of_influence),
    ],
    {"Autocorrelations": lambda: export.correlogram_table(reading, lags)},
)
