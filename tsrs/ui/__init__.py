"""The Streamlit parts that the pages share."""

from tsrs.ui.analysis import results, truth
from tsrs.ui.analysis.estimating import Waiting, automatic, caveats_of, doubts, estimates, subject
from tsrs.ui.charts import curves, slider_preview
from tsrs.ui.charts.component import chart
from tsrs.ui.elements import controls, lessons, widgets
from tsrs.ui.elements.footer import footer, results_table
from tsrs.ui.elements.remedies import warnings
from tsrs.ui.elements.sidebar import current_statistic, resampling_request
from tsrs.ui.elements.text import heading, reading, table
from tsrs.ui.page_parts import (
    answer,
    correlogram,
    how_it_works,
    lab,
    question_picker,
    reading_options,
    series_picker,
    table_picker,
)
from tsrs.ui.series.current import current_series
from tsrs.ui.state import parameters
from tsrs.ui.state.navigation import link

__all__ = [
    "Waiting",
    "answer",
    "automatic",
    "caveats_of",
    "chart",
    "controls",
    "correlogram",
    "current_series",
    "current_statistic",
    "curves",
    "doubts",
    "estimates",
    "footer",
    "heading",
    "how_it_works",
    "lab",
    "lessons",
    "link",
    "parameters",
    "question_picker",
    "reading",
    "reading_options",
    "resampling_request",
    "results",
    "results_table",
    "series_picker",
    "slider_preview",
    "subject",
    "table",
    "table_picker",
    "truth",
    "warnings",
    "widgets",
]
