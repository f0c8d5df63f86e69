"""The parts of the Answer page."""

import html
from dataclasses import replace

import streamlit as st

from tsrs import checks
from tsrs.errors import Caveat, InputError
from tsrs.formatting import capitalized, rounded
from tsrs.methods import METHODS, Method
from tsrs.methods.recommended import Recommended
from tsrs.reports.answer import Answer
from tsrs.reports.export import results_as_text
from tsrs.reports.paragraph import methods_paragraph
from tsrs.reports.report import as_html
from tsrs.statistics import Statistic
from tsrs.ui.analysis.estimating import outcomes
from tsrs.ui.elements import remedies, sidebar, text, widgets
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p

# Past this many values, or with a fit for each resample, the other methods wait to be asked for.
_MOST_FOR_ALL_METHODS = 50_000
# Settings that follow the visitor here from the methods' own pages.
_CARRIED = (p.BLOCK_LENGTH, p.GAP, p.ORDER, p.BANDWIDTH, p.TAPER, p.WEIGHTS)


def controls(series: CurrentSeries, statistic: Statistic) -> tuple[list[Method], float | None]:
    """Offer the level, a value to test, and the other methods. Returns those two."""
    columns = st.columns([2.2, 2.2, 3, 2.6], gap="small", vertical_alignment="bottom")
    is_quick = series.n <= _MOST_FOR_ALL_METHODS and not statistic.is_slow
    chosen = p.COMPARED.get()
    names = (tuple(METHODS) if is_quick else ()) if chosen is None else chosen
    with columns[0]:
        widgets.number("Confidence level", p.LEVEL, 0.01, format="%g")
    with columns[1]:
        typed = widgets.text("Value to test", p.TESTED, placeholder="such as 0").strip()
    with columns[2]:
        widgets.select("Interval of the other methods", p.INTERVAL, p.INTERVAL_NAMES)
    with (
        columns[3],
        st.popover(
            f"Other methods: {len(names)} of {len(METHODS)}", width="stretch", key="compared"
        ),
    ):
        offered = {name: kind.abbreviation for name, kind in METHODS.items()}
        widgets.pills("Compare with", p.COMPARED, offered, automatic=names)
        st.caption("They take any block length, gap, order or taper that you set on their pages.")
        widgets.reset_button("Automatic settings", [*_CARRIED, p.COMPARED])
    tested, notes = None, []
    try:
        tested = checks.parsed(typed, "The value to test") if typed else None
    except InputError as error:
        notes.append(f"{error} Write it like 1234.5.")
    text.notes(notes)
    offered_in_sidebar = sidebar.methods_as_set(name for name in METHODS if name in names)
    return [declared.as_set(type(method)) for method in offered_in_sidebar], tested


def answer(
    series: CurrentSeries, statistic: Statistic, methods: list[Method], tested: float | None
) -> Answer:
    request, headline = sidebar.resampling_request(series, offers_interval=False), Recommended()
    # Its cost does not grow with the series, so it gets every resample that is asked for.
    count = request.n_resamples if statistic.is_slow else p.RESAMPLES.get()
    jobs = {
        headline: replace(request, interval=None, n_resamples=count),
        **dict.fromkeys(methods, request),
    }
    with st.container():
        results, refusals = outcomes(series, statistic, jobs)
    if headline in refusals:
        raise InputError(refusals[headline])
    return Answer(series.prepared, results[0], results[1:], refusals, request, tested)


def headline(answer: Answer) -> None:
    """The interval, large. It fades while a warning says that it cannot be trusted."""
    heading, value, interval = map(html.escape, (answer.heading, answer.value, answer.interval))
    doubt = (
        "<b>Not to be trusted yet:</b> it assumes a stationary series. "
        if answer.is_doubtful
        else ""
    )
    st.html(
        f'<div class="tsrs-answer{" doubtful" if answer.is_doubtful else ""}">'
        f"<p>{heading}: <b>{value}</b>, with a {answer.level} interval of</p>"
        f'<p class="interval">{interval}</p>'
        f"<p>{doubt}Standard error {rounded(answer.best.standard_error)}, by the "
        f"{answer.best.method.title} ({answer.best.method.abbreviation}).</p>"
        f"<p><b>{html.escape(answer.verdict)}</b></p></div>"
    )


def warnings(answer: Answer) -> None:
    # A length that the visitor chose is theirs to put right, so that warning is not tucked away.
    chosen = [each for each in answer.other_warnings if each.code == "few_blocks" and each.detail]
    remedies.warnings([*answer.warnings, *([] if p.BLOCK_LENGTH.is_default else chosen[:1])])
    with st.container():
        if answer.unchecked:
            st.info(answer.unchecked, icon=":material/info:")
        elif not answer.warnings:
            st.success("The checks raise no warning.", icon=":material/check:")


def steps_and_report(answer: Answer) -> None:
    done = answer.prepared.steps_taken
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Report (HTML)",
            lambda: as_html(answer),
            file_name="tsrs-report.html",
            mime="text/html",
            on_click="ignore",
            icon=":material/download:",
            type="primary",
        )
        if done:
            widgets.reset_button("Back to the data as read", p.STEPS)
    with st.container():
        if done:
            st.caption(" ".join(done))


def other_methods(answer: Answer) -> None:
    text.table(results_as_text(answer.results))
    for method, reason in answer.refusals.items():
        st.markdown(f"**{capitalized(method.mention)} is left out.** {text.literal(reason)}")
    if doubts := answer.other_warnings:
        with st.expander("Warnings on the other methods"):
            for caveat, methods in doubts.items():
                st.markdown(_attributed(caveat, methods))


def _attributed(caveat: Caveat, methods: list[Method]) -> str:
    names = ", ".join(method.abbreviation for method in methods)
    return f"**{names}** `{caveat.code}` {text.literal(str(caveat))}"


def paragraph(answer: Answer) -> None:
    words, references = methods_paragraph(answer)
    with st.expander("A methods paragraph for a paper"):
        st.text("\n\n".join([words, *map(str, references)]))
