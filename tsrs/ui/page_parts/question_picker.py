"""The Answer page's controls: the question, and what each one needs."""

import streamlit as st

from tsrs import checks
from tsrs.errors import InputError
from tsrs.methods import METHOD_NAMES, METHODS, Method
from tsrs.preparation.recipe import Tabular
from tsrs.questions import QUESTIONS
from tsrs.questions.trend import FITS, UNITS, usual_unit
from tsrs.reports.headlines import Test
from tsrs.timeline.labels import time_labels
from tsrs.ui.elements import sidebar, text, widgets
from tsrs.ui.page_parts import table_picker
from tsrs.ui.series import columns
from tsrs.ui.series.current import CurrentSeries, current_series
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p

_SHORT = {
    "value": "A number",
    "trend": "A trend",
    "change": "A change",
    "compare": "A comparison",
    "regression": "A regression",
}
_ALTERNATIVES = {"two-sided": "Different", "greater": "Higher", "less": "Lower"}


def heading() -> None:
    text.heading(QUESTIONS[p.QUESTION.get()])
    widgets.segments("Question", p.QUESTION, _SHORT, label_visibility="collapsed")


def controls(series: CurrentSeries) -> Test:
    name, origin = p.QUESTION.get(), series.recipe.origin
    with st.container(horizontal=True, vertical_alignment="bottom", key="asking"):
        if isinstance(origin, Tabular) and len(names := columns.offered(origin)) > 1:
            first = {"compare": "Benchmark", "regression": "Explain"}.get(name, "Column")
            if name == "compare" and p.PAIRING.get() == "value":
                first = "Column"
            widgets.select_among(first, p.COLUMN, names, columns.first(origin), width=190)
            if name in ("compare", "regression"):
                table_picker.others("Compare with it" if name == "compare" else "By", origin)
        if name == "trend":
            _trend_controls(series)
        elif name == "change":
            hint = "Type it, or click on the picture. Left empty, it is where a step fits best."
            widgets.text(
                "First time after the change",
                p.AT,
                placeholder="suggested by tsrs",
                help=hint,
                width=220,
            )
        elif name == "compare":
            widgets.select("Compare them", p.PAIRING, p.PAIRINGS, width=185)
            widgets.select("Look for", p.ALTERNATIVE, _ALTERNATIVES, width=120)
        widgets.number("Confidence level", p.LEVEL, 0.01, format="%g", width=145)
        typed = ""
        if name == "value" or (name == "compare" and p.PAIRING.get() == "value"):
            typed = widgets.text(
                "Value to test", p.TESTED, placeholder="such as 0", width=130
            ).strip()
        if name == "value" and typed:
            widgets.select("Look for", p.ALTERNATIVE, _ALTERNATIVES, width=120)
    tested, notes = (0.0 if name == "compare" and p.PAIRING.get() == "value" else None), []
    try:
        tested = checks.parsed(typed, "The value to test") if typed else tested
    except InputError as error:
        notes.append(f"{error} Write it like 1234.5.")
    text.notes(notes)
    return Test(tested, p.ALTERNATIVE.get() if name in ("value", "compare") else "two-sided")


def _trend_controls(series: CurrentSeries) -> None:
    if widgets.segments("Fit", p.FIT, FITS) == "smooth":
        hint = "How far the smoother reaches to each side."
        shown = p.SMOOTHING.get()
        tied = widgets.bound(p.SMOOTHING, shown)
        st.number_input(
            "Bandwidth, in steps",
            2,
            int(p.SMOOTHING.high),
            shown,
            placeholder="automatic",
            help=hint,
            width=190,
            **tied,
        )
    else:
        units = {unit: unit.capitalize() for unit in UNITS}
        automatic = f"Automatic: {usual_unit(series.with_gaps.index)}"
        widgets.select_among(
            "Slope per", p.PER, units | {"auto": automatic}, p.PER.get(), width=190
        )


def headline_method() -> Method:
    """Offered in the sidebar."""
    titles = {
        name: kind.abbreviation for name, kind in METHOD_NAMES.items() if name in p.STUDY_OFFERS
    }
    with st.sidebar:
        name = widgets.select(
            "Method", p.HEADLINE_METHOD, titles | {"auto": "Recommended", "cautious": "Cautious"}
        )
    if name not in METHODS:
        return METHOD_NAMES[name]()
    sidebar.method_controls([name])
    return declared.as_set(METHODS[name])


def set_date(x: float | str, y: float) -> None:
    """From a click: the first time of the series from there on."""
    index = current_series().with_gaps.index
    if isinstance(x, str) == (index.dtype.kind == "M"):
        place = min(int(index.searchsorted(x)), index.size - 1)
        p.AT.set(time_labels(index, index[[place]])[0])
