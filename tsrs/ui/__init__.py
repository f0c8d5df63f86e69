"""The Streamlit parts that the pages share."""

from tsrs.ui import (
    answering,
    controls,
    curves,
    drawing,
    lab,
    lessons,
    overrides,
    parameters,
    picker,
    results,
    rule_controls,
    scrubbing,
    truth,
    widgets,
)
from tsrs.ui.charts import chart
from tsrs.ui.closing import footer, results_table
from tsrs.ui.estimating import Waiting, automatic, caveats_of, doubts, estimates, subject
from tsrs.ui.navigation import link
from tsrs.ui.remedies import warnings
from tsrs.ui.series import current_series
from tsrs.ui.sidebar import current_statistic, resampling_request
from tsrs.ui.text import heading, reading, table

__all__ = [
    "Waiting",
    "answering",
    "automatic",
    "caveats_of",
    "chart",
    "controls",
    "current_series",
    "current_statistic",
    "curves",
    "doubts",
    "drawing",
    "estimates",
    "footer",
    "heading",
    "lab",
    "lessons",
    "link",
    "overrides",
    "parameters",
    "picker",
    "reading",
    "resampling_request",
    "results",
    "results_table",
    "rule_controls",
    "scrubbing",
    "subject",
    "table",
    "truth",
    "warnings",
    "widgets",
]
