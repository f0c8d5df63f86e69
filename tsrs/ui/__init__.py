"""The Streamlit parts that the pages share."""

from tsrs.ui.analysis import curves, results, truth
from tsrs.ui.analysis.answering import Waiting
from tsrs.ui.analysis.estimating import doubts, subject
from tsrs.ui.charts import player
from tsrs.ui.charts.component import chart
from tsrs.ui.elements import controls, lessons
from tsrs.ui.elements.footer import footer, results_table
from tsrs.ui.elements.remedies import warnings
from tsrs.ui.elements.sidebar import current_statistic
from tsrs.ui.elements.text import heading, table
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
from tsrs.ui.runtime.running import rerun_alone
from tsrs.ui.series.current import current_series
from tsrs.ui.state import parameters
from tsrs.ui.state.navigation import link
