"""The parts of the Answer page."""

import html
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from tsrs import plots
from tsrs.errors import Caveat, InputError
from tsrs.formatting import capitalized, label_text, percent, rounded
from tsrs.inference.estimator import Request
from tsrs.methods import METHODS, Method
from tsrs.methods.recommended import Recommended
from tsrs.plots.style import literal
from tsrs.questions.base import Question, Result
from tsrs.questions.regression import Regress, RegressionEstimate
from tsrs.reports import sentences
from tsrs.reports.answer import Answer
from tsrs.reports.export import results_as_text
from tsrs.reports.headlines import Test
from tsrs.reports.paragraph import methods_paragraph
from tsrs.reports.report import as_html
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.studies.truth import SamplingLaw
from tsrs.ui.analysis import questions
from tsrs.ui.analysis.estimating import outcomes, require_quick
from tsrs.ui.charts.component import chart
from tsrs.ui.elements import remedies, sidebar, text, widgets
from tsrs.ui.page_parts import question_picker
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p

# Past this many values, or with a fit for each resample, the other methods wait to be asked for.
_MOST_FOR_ALL_METHODS = 50_000
# Several values take longer, so they start with one method of each family.
_FEW_METHODS = ("iid", "cb", "sb", "mbj", "sieve", "dwb")
# Settings that follow the visitor here from the methods' own pages.
_CARRIED = (p.BLOCK_LENGTH, p.GAP, p.ORDER, p.BANDWIDTH, p.TAPER, p.WEIGHTS)
_OF_OTHERS = (p.COMPARED, p.INTERVAL)

_Found = tuple[list[tuple[Method, Result]], dict[Method, str]]


def answer(series: CurrentSeries, test: Test) -> Answer:
    name = p.QUESTION.get()
    statistic = sidebar.current_statistic() if name == "value" else sidebar.chosen_statistic()
    question, headline = questions.as_set(series, statistic), question_picker.headline_method()
    methods = [declared.as_set(METHODS[each]) for each in _compared(series, question)]
    request = sidebar.resampling_request(series, offers_interval=False)
    # The cost of the default does not grow with the series, so it gets every resample asked for.
    is_cheap = isinstance(headline, Recommended) and question.statistic.is_linearizable
    own = replace(
        request, interval=None, n_resamples=p.RESAMPLES.get() if is_cheap else request.n_resamples
    )
    with st.container():
        if question.statistic.is_slow:
            found, refusals = _fitted(
                series, question, {headline: own, **{m: request for m in methods if m != headline}}
            )
        else:
            found, refusals = _resampled(series, question, headline, own, methods, request)
    labels = [label_text(each.label) for each in found[0][1].estimates]
    focus = labels.index(p.FOCUS.get()) if p.FOCUS.get() in labels else None
    return Answer(series.prepared, question, found, refusals, request, test, focus)


def _compared(series: CurrentSeries, question: Question) -> Sequence[str]:
    if (chosen := p.COMPARED.get()) is not None:
        return [name for name in METHODS if name in chosen]
    if (
        series.n * len(series.prepared.columns) > _MOST_FOR_ALL_METHODS
        or question.statistic.is_slow
    ):
        return ()
    is_large = len(series.prepared.columns) > 4 or isinstance(question.statistic, SmoothTrend)
    return _FEW_METHODS if is_large else tuple(METHODS)


def _resampled(
    series: CurrentSeries,
    question: Question,
    headline: Method,
    own: Request,
    methods: list[Method],
    request: Request,
) -> _Found:
    found, refusals = [(headline, questions.result(series, question, headline, own, True))], {}
    for method in methods:
        try:
            require_quick(series, question.statistic, method)
            found.append((method, questions.result(series, question, method, request, False)))
        except InputError as error:
            refusals[method] = str(error)
    return found, refusals


def _fitted(series: CurrentSeries, question: Question, jobs: dict[Method, Request]) -> _Found:
    if p.QUESTION.get() != "value":
        raise InputError(
            f"The {question.statistic.label} needs a new fit for each resample, which is too slow "
            "for this question on a page. Use the library, or another statistic."
        )
    results, refusals = outcomes(series, question.statistic, jobs)
    if (headline := next(iter(jobs))) in refusals:
        raise InputError(refusals[headline])
    return list(
        zip([each for each in jobs if each not in refusals], results, strict=True)
    ), refusals


def headline(answer: Answer) -> None:
    """The answer, large. It fades while a warning says that it cannot be trusted."""
    lead, main, verdict = map(html.escape, answer.headline)
    best, doubt = answer.best, ""
    if answer.is_doubtful:
        doubt = "<b>Not to be trusted yet:</b> it assumes a stationary series. "
    by = f"the {best.method.title} ({best.method.abbreviation})"
    is_one = (
        best.label is None
        or isinstance(answer.question, Regress)
        or len(answer.result.estimates) == 1
    )
    error = rounded(best.standard_error, 10 * best.standard_error)
    how = f"Standard error {error}, by {by}." if is_one else f"By {by}."
    st.html(
        f'<div class="tsrs-answer{" doubtful" if answer.is_doubtful else ""}">'
        f'<p>{lead}</p> <p class="interval">{main}</p> '
        f"<p><b>{verdict}</b></p> <p>{doubt}{html.escape(how)}</p></div>"
    )


def pictures(answer: Answer, truth: SamplingLaw | None) -> None:
    result, name = answer.result, p.QUESTION.get()
    if name == "value" and not isinstance(result.statistic, Trend):
        chart(plots.distributions([answer.best], None, truth, "Replicates"), "distributions", 230)
        what_it_rests_on(answer, truth)
        for which, quantity in enumerate(answer.prepared.quantities):
            figure = plots.series(
                answer.prepared.columns[which], f"As analyzed: {quantity}", "", None
            )
            chart(figure, f"series-{which + 1}", 220)
        return
    on_click = question_picker.set_date if name == "change" else None
    chart(answer.picture, "trend" if name == "value" else name, plots.height_of(result), on_click)
    if name == "value":
        what_it_rests_on(answer, truth)
    if isinstance(result, RegressionEstimate):
        chart(plots.series(result.residuals, "Residuals", "", None), "residuals", 220)


def what_it_rests_on(answer: Answer, truth: SamplingLaw | None) -> None:
    if found := answer.best.scenarios():
        figure = plots.scenarios(found, answer.best.value, truth.target.value if truth else None)
        if answer.best.label is not None:
            figure["layout"]["title"]["text"] += f": {literal(label_text(answer.best.label))}"
        chart(figure, "scenarios", 150)


def values(answer: Answer) -> None:
    if (table := answer.values_as_text()) is not None:
        text.table(table, with_bold=False)


def focus_choice(answer: Answer) -> None:
    labels = [label_text(each.label) for each in answer.result.estimates]
    if len(labels) > 1 and not isinstance(answer.result.statistic, SmoothTrend):
        widgets.select_among("Speak of", p.FOCUS, labels, labels[answer.place], width=260)


def warnings(answer: Answer) -> None:
    # A length that the visitor chose is theirs to put right, so that warning is not tucked away.
    chosen = [each for each in answer.other_warnings if each.code == "few_blocks" and each.detail]
    shown = [*answer.warnings, *([] if p.BLOCK_LENGTH.is_default else chosen[:1])]
    remedies.warnings(shown, offers_methods=True)
    with st.container():
        if answer.unchecked:
            st.info(answer.unchecked, icon=":material/info:")
        elif not shown:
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


def other_methods(answer: Answer, truth: SamplingLaw | None) -> None:
    said = sentences.about_agreement(answer.best, answer.others, answer.tested)
    if said and answer.best.label is not None:
        which = text.naming(sentences.SERIES, label_text(answer.best.label))
        said = f"For {which}: {said}"
    st.markdown(said)
    # An old link that chooses among them opens on them.
    is_open = st.session_state.setdefault("others open", not all(s.is_default for s in _OF_OTHERS))
    with st.expander("Do other methods agree?", is_open):
        _other_controls(answer)
        target = truth.target.value if truth else None
        figure = plots.forest(answer.best, answer.others, target, answer.tested)
        chart(figure, "forest", 150 + 24 * len(answer.results))
        text.table(results_as_text(answer.results))
        for method, reason in answer.refusals.items():
            st.markdown(f"**{capitalized(method.mention)} is left out.** {text.literal(reason)}")
        for caveat, methods in answer.other_warnings.items():
            st.markdown(_attributed(caveat, methods))


def _other_controls(answer: Answer) -> None:
    names = _compared(current_series(), answer.question)
    offered = {name: kind.abbreviation for name, kind in METHODS.items()}
    widgets.pills("Compare with", p.COMPARED, offered, automatic=names)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.select("Interval of the other methods", p.INTERVAL, p.INTERVAL_NAMES, width=220)
        if not isinstance(answer.question, Regress):
            focus_choice(answer)
        for kind in (METHODS[name] for name in names if name != p.HEADLINE_METHOD.get()):
            widgets.declared(declared.own_settings(kind), prefix=f"{kind.abbreviation}: ")
        widgets.reset_button("Automatic settings", [*_CARRIED, p.COMPARED])
    st.caption("They take any block length, gap, order or taper that you set on their pages.")


def _attributed(caveat: Caveat, methods: list[Method]) -> str:
    names = ", ".join(method.abbreviation for method in methods)
    return f"**{names}** `{caveat.code}` {text.literal(str(caveat))}"


def paragraph(answer: Answer) -> None:
    words, references = methods_paragraph(answer)
    with st.expander("A methods paragraph for a paper"):
        st.text("\n\n".join([words, *map(str, references)]))


def caption(answer: Answer) -> str:
    best = answer.best
    return (
        f"{capitalized(best.title)}, by the {best.method.label}, at "
        f"{percent(best.confidence_level)}. "
        f"{best.n_resamples:,} {best.method.pieces}, seed {best.seed}."
    )
