"""The Series page's controls: where the series comes from, and what is done to it."""

import contextlib

import streamlit as st

from tsrs import plots
from tsrs.data.samples import SAMPLES
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.preparation.recipe import Tabular
from tsrs.processes.presets import PRESETS
from tsrs.processes.simulation import PROCESSES
from tsrs.timeline.periods import PERIODS
from tsrs.timeline.times import time_labels
from tsrs.transforms.aggregation import SUMMARIES
from tsrs.transforms.logs import TRANSFORMS
from tsrs.ui.charts import component
from tsrs.ui.elements import text, widgets
from tsrs.ui.page_parts import reading_options, table_picker
from tsrs.ui.series import current, files, sources
from tsrs.ui.state import asked, declared
from tsrs.ui.state import parameters as p

_INNOVATION_LAWS = {"normal": "Normal", "t": "Student t, 5 df", "skewed": "Skewed"}


def source_switch() -> None:
    offered = {key: name for key, name in p.SOURCES.items() if key != "file" or files.served_file()}
    widgets.segments("Source", p.SOURCE, offered, label_visibility="collapsed")


def series_controls() -> None:
    """The controls of the chosen source, and of its column, range and transform."""
    match p.SOURCE.get():
        case "sample":
            widgets.select("Sample", p.SAMPLE, {name: each.title for name, each in SAMPLES.items()})
        case "upload":
            _upload_box()
        case "paste":
            _paste_box()
        case "simulate":
            process_controls()
            _draw_controls()
    reading_options.sheet_choice()
    # A refusal is shown by `refusals`; the other controls must stay, to undo its cause.
    with contextlib.suppress(InputError):
        origin = sources.chosen()
        if origin is None:
            return
        if isinstance(origin, Tabular):
            _table_controls(origin)
    _step_controls()


def refusals() -> None:
    """Say why the series on show is not the one that was asked for."""
    reason = current.refusal()
    with st.container():
        if reason and reason.startswith(tuple(current.AWAITED.values())):
            st.info(reason, icon=":material/info:")
        elif reason:
            text.error(reason)


def ask_again() -> None:
    """In place of a page, when the visitor's data are gone."""
    text.heading("Where is my series?")
    text.warning(
        f"{current.why_lost()} Upload or paste the data again, or choose another series. Your "
        "statistic and its settings are kept; the column and its steps are chosen anew."
    )
    source_switch()
    controls, picture = st.columns([1, 1.9], gap="large")
    with picture:
        refusals()
        component.chart(plots.blank("No series"), "no-series", 280)
    with controls:
        series_controls()
    reading_options.how_it_was_read()


def reading_notes() -> None:
    """What the series is, and each inference or repair that the reader made."""
    recipe = current.current_series().recipe
    origin, notes = recipe.origin, recipe.notes
    if isinstance(origin, Tabular) and recipe.column is None:
        chosen = origin.table.default_column
        if others := origin.passed_over([chosen, *recipe.others]):
            notes = [f"Chose column {quoted(chosen)}.", *others, *notes]
    st.caption(text.literal(" ".join([origin.description, *notes]).strip()))


def _upload_box() -> None:
    def receive(file: tuple[str, bytes] | None) -> None:
        if file is None:
            current.remove("upload")
        else:
            files.receive("upload", files.Content(*file))

    attempt = files.reading("upload")
    widgets.upload(
        "A file, as you saved it",
        "upload",
        attempt.content.name if attempt else None,
        receive,
        help="CSV or other text, an Excel or OpenDocument workbook, Parquet, Stata or JSON, "
        "packed or not; or a saved analysis. The file stays in memory, and no other visitor can "
        "see it.",
    )


def _paste_box() -> None:
    def receive() -> None:
        if (pasted := files.PASTED.get()).strip():
            files.receive("paste", files.Content(None, pasted.encode(errors="replace")))
        else:
            current.remove("paste")

    label, example = "Numbers, or columns from a spreadsheet", "4.1\n3.8\n4.4\n…"
    widgets.text(label, files.PASTED, receive, lines=True, height=130, placeholder=example)
    # A click takes the focus from the box, which sends its text.
    st.button("Use these values")


def process_controls() -> None:
    name = widgets.select("Process", p.PROCESS, p.PROCESSES)
    if name in PROCESSES:
        widgets.declared(declared.settings_for(PROCESSES[name]))
    settings = sources.PROCESS_SETTINGS.get(name, ())
    if p.PHI in settings:
        widgets.slider("Coefficient φ", p.PHI, 0.01)
    if p.AR in settings:
        left, right = st.columns(2)
        hint = "Coefficients from lag 1, between commas: 1.372, -0.677"
        with left:
            widgets.text("AR part", p.AR, help=hint)
        with right:
            widgets.text("MA part", p.MA, help=hint)
    if p.ALPHA in settings:
        widgets.slider("α, the weight of the last square", p.ALPHA, 0.01)
        widgets.slider("β, the weight of the last variance", p.BETA, 0.01)
    if p.D in settings:
        widgets.slider("Memory d", p.D, 0.01)
    if p.SLOW in settings:
        widgets.slider("φ of the fast part", p.FAST, 0.01)
        widgets.slider("φ of the slow part", p.SLOW, 0.001, format="%.3f")
        widgets.slider("Weight of the slow part", p.WEIGHT, 0.05)
    if p.INNOVATION_LAW in settings:
        widgets.select("Innovations", p.INNOVATION_LAW, _INNOVATION_LAWS)
    if p.PRESET in settings:
        titles = {name: f"{each.paper}: {each.title}" for name, each in PRESETS.items()}
        widgets.select("Paper and process", p.PRESET, titles)


def _draw_controls() -> None:
    left, right = st.columns(2)
    with left:
        widgets.number("Length n", p.N, 50)
    with right:
        widgets.number("Draw", p.DRAW, 1, help="Each number gives another series from the process.")


def _table_controls(origin: Tabular) -> None:
    table = origin.table
    table_picker.columns_and_deriving(origin)
    index = table.frame.index
    first, last = time_labels(index, index[[0, -1]])
    left, right = st.columns(2)
    with left:
        widgets.text("From", p.START, placeholder=first)
    with right:
        widgets.text("To", p.END, placeholder=last)
    if index.dtype.kind == "M" or not p.AGGREGATE.is_default:
        _aggregation_controls()


def _aggregation_controls() -> None:
    left, right = st.columns(2)
    with left:
        periods = {"none": "Row", **{period: period.capitalize() for period in PERIODS}}
        widgets.select("One value for each", p.AGGREGATE, periods)
    with right:
        summaries = {summary: summary.capitalize() for summary in SUMMARIES}
        widgets.select("Taken as its", p.AGGREGATE_BY, summaries, disabled=p.AGGREGATE.is_default)


def _step_controls() -> None:
    titles = {name: each.title.capitalize() for name, each in TRANSFORMS.items()}
    left, right = st.columns(2)
    with left:
        widgets.select("Transform", p.TRANSFORM, titles)
    with right:
        hint = "The steps in one cycle, such as 12 for months. 0 removes no season."
        widgets.number("Remove season", p.SEASON, 1.0, format="%g", help=hint)
    with st.container():
        if not p.MORE_SEASONS.is_default:
            widgets.text("More seasons", p.MORE_SEASONS, help="Their periods, with spaces between.")
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.toggle("Remove the trend", p.DETREND)
        if current.current_series().prepared.gaps_as_read or not p.GAPS.is_default:
            widgets.segments("Gaps", p.GAPS, p.GAP_TREATMENTS)
    with st.container():
        if asked.question().fits_terms and not (p.SEASON.is_default and p.DETREND.is_default):
            st.caption("These stay in the series: your question fits them within its own model.")
