"""The parts of the Answer page."""

import html
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsrs import plots
from tsrs.asking.estimation import Estimation
from tsrs.asking.presentation import Test
from tsrs.asking.question import Question
from tsrs.errors import Caveat
from tsrs.formatting import capitalized, label_text
from tsrs.inference.comparison import tabulate
from tsrs.methods import METHODS, Method
from tsrs.plots.style import literal
from tsrs.reports import export, sentences
from tsrs.reports.answer import Answer
from tsrs.reports.paragraph import methods_paragraph
from tsrs.reports.report import as_html
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.studies.truth import SamplingLaw
from tsrs.ui.analysis import answering
from tsrs.ui.analysis.truth import sampling_law
from tsrs.ui.charts import player
from tsrs.ui.charts.component import chart
from tsrs.ui.elements import lessons, remedies, sidebar, text, widgets
from tsrs.ui.page_parts import question_picker
from tsrs.ui.runtime.cache import SHARED
from tsrs.ui.scenes.answer import AnswerScene
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import asked, declared
from tsrs.ui.state import parameters as p

# Past this many values, or with a fit for each resample, the other methods wait to be asked for.
_MOST_FOR_ALL_METHODS = 50_000
# Several values take longer, so they start with one method of each family.
_FEW_METHODS = ("iid", "cb", "sb", "mbj", "sieve", "dwb")
# Settings that follow the visitor here from the methods' own pages.
_CARRIED = (p.BLOCK_LENGTH, p.GAP, p.ORDER, p.BANDWIDTH, p.TAPER, p.WEIGHTS)
_OF_OTHERS = (p.COMPARED, p.INTERVAL)


def answer(series: CurrentSeries, test: Test) -> Answer:
    if asked.kind().is_plain:
        sidebar.current_statistic()  # It has plainer words for one that does not suit the series.
    question, method = answering.question_about(series), question_picker.headline_method()
    request = sidebar.resampling_request(series, offers_interval=False)
    jobs = {declared.as_set(METHODS[each]): request for each in _compared(series, question)}
    own = answering.own_request(question, method, request)
    with st.container():
        found, refusals = answering.with_headline(series, question, method, own, jobs)
    how = own, request, test, p.FOCUS.get()
    return Answer(series.prepared, question, found, refusals, *how, kept=partial(_kept, series))


def _kept(series: CurrentSeries, key: Hashable, compute: Callable[[], Any]) -> Any:
    return SHARED.get((series.digest, key), compute)


def _compared(series: CurrentSeries, question: Question) -> Sequence[str]:
    if not isinstance(question, Estimation):
        return ()
    if (chosen := p.COMPARED.get()) is not None:
        return [name for name in METHODS if name in chosen]
    columns = len(series.prepared.columns)
    if series.n * columns > _MOST_FOR_ALL_METHODS or question.statistic.is_slow:
        return ()
    is_large = columns > 4 or isinstance(question.statistic, SmoothTrend)
    return _FEW_METHODS if is_large else tuple(METHODS)


def truth_of(series: CurrentSeries, answer: Answer) -> SamplingLaw | None:
    return sampling_law(series, answer.question.statistic) if asked.kind().is_plain else None


def wait_for_prediction(answer: Answer, left: DeltaGenerator, right: DeltaGenerator) -> None:
    """A lesson's page ends here, with only its main picture, until the student has predicted."""
    if not lessons.hides():
        return
    left.markdown(lessons.INVITATION)
    with right:
        for name, figure, height, *_ in answer.pictures[:1]:
            chart(plots.covered() if lessons.hides("picture") else figure, name, height)
    raise answering.Waiting


def headline(answer: Answer) -> None:
    """Draw the answer, large. It fades while a warning says that it cannot be trusted."""
    lead, main, verdict = map(html.escape, answer.headline)
    doubt = "<b>Not to be trusted yet:</b> it assumes a stationary series. " * answer.is_doubtful
    with st.container(key="sentence", gap=None):
        st.html(
            f'<div class="tsrs-answer{" doubtful" if answer.is_doubtful else ""}">'
            f'<p>{lead}</p> <p class="interval">{main}</p> '
            f"<p><b>{verdict}</b></p> <p>{doubt}{html.escape(answer.how)}</p></div>"
        )
        if answer.question.slider:
            player.follow(AnswerScene.as_set(current_series(), answer.question.statistic))
    if not answer.question.has_family:
        _focus_choice(answer)


def pictures(answer: Answer, truth: SamplingLaw | None) -> None:
    for name, figure, height, sets, _ in answer.pictures:
        chart(figure, name, height, partial(question_picker.set_time, sets) if sets else None)
    if answer.pictures or not answer.estimates:
        return
    replicates = plots.distributions(answer.estimates[:1], None, truth, "Replicates")
    chart(replicates, "distributions", 230)
    what_it_rests_on(answer, truth)
    for which, quantity in enumerate(answer.prepared.quantities):
        figure = plots.series(answer.prepared.columns[which], f"As analyzed: {quantity}", "", None)
        chart(figure, f"series-{which + 1}", 220)


def what_it_rests_on(answer: Answer, truth: SamplingLaw | None) -> None:
    for best in answer.estimates[:1]:
        if found := best.scenarios():
            figure = plots.scenarios(found, best.value, truth.target.value if truth else None)
            if best.label is not None:
                figure["layout"]["title"]["text"] += f": {literal(label_text(best.label))}"
            chart(figure, "scenarios", 150)


def over_time(answer: Answer) -> None:
    if (found := answer.over_time) is None:
        return
    left, right = st.columns([5, 6], gap="medium", vertical_alignment="center")
    left.markdown(f"**Does it hold over time?** {text.literal(found.sentence)}")
    if found.figure:
        with right:
            chart(found.figure, "periods", 250)


def tables(answer: Answer) -> None:
    for title, table in answer.question.tables(answer.view).items():
        with st.expander(title) if title else st.container():
            text.table(table, with_bold=False)


def _focus_choice(answer: Answer) -> None:
    labels, place = answer.choices
    if labels:
        widgets.select_among("Speak of", p.FOCUS, labels, labels[place], width=260)


def warnings(answer: Answer) -> None:
    # A length that the visitor chose is theirs to put right, so that warning is not tucked away.
    chosen = [each for each in answer.other_warnings if each.code == "few_blocks" and each.detail]
    shown = [*answer.warnings, *([] if p.BLOCK_LENGTH.is_default else chosen[:1])]
    remedies.warnings(shown, offers_methods=True)
    with st.container():
        if answer.unchecked:
            st.info(answer.unchecked, icon=":material/info:")
        elif not shown:
            st.success(f"The checks raise no warning. {answer.all_clear}", icon=":material/check:")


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
    best, *others = answer.estimates
    said = sentences.about_agreement(best, others, answer.tested)
    if said and best.label is not None:
        which = text.naming(sentences.SERIES, label_text(best.label))
        said = f"For {which}: {said}"
    st.markdown(said)
    # An old link that chooses among them opens on them.
    is_open = st.session_state.setdefault("others open", not all(s.is_default for s in _OF_OTHERS))
    with st.expander("Do other methods agree?", is_open):
        _other_controls(answer)
        target = truth.target.value if truth else None
        figure = plots.forest(best, others, target, answer.tested)
        chart(figure, "forest", 150 + 24 * len(answer.estimates))
        text.table(export.results_as_text(answer.estimates))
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
        if answer.question.has_family:
            _focus_choice(answer)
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


def downloads(answer: Answer) -> dict[str, Callable[[], pd.DataFrame]]:
    found: dict[str, Callable[[], pd.DataFrame]] = {}
    if not answer.is_one_number:
        found["Answer"] = answer.values_table
    if answer.estimates:
        found["Results"] = partial(tabulate, answer.estimates)
        found["Replicates"] = partial(export.replicates_table, answer.estimates)
    return found
