"""What closes every page: how it works, the code behind it, and downloads."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

import pandas as pd
import streamlit as st

from tsrs.formatting import rounded
from tsrs.inference.result import Estimate
from tsrs.reports.export import as_csv
from tsrs.reports.script import script
from tsrs.ui.series import current_series

_EXPLANATIONS = Path(__file__).with_name("explanations")


def results_table(results: Sequence[Estimate]) -> None:
    st.table(
        pd.DataFrame(
            {
                "Method": f"{result.method.abbreviation}: {result.method.label}",
                "Estimate": rounded(result.value, result.standard_error),
                "Standard error": rounded(result.standard_error),
                "Low": rounded(result.confidence_interval.low, result.standard_error),
                "High": rounded(result.confidence_interval.high, result.standard_error),
            }
            for result in results
        ).set_index("Method"),
        border="horizontal",
    )


def footer(
    topic: str, code: Sequence[str], downloads: Mapping[str, Callable[[], pd.DataFrame]]
) -> None:
    """``downloads`` maps a name to a function that builds the table when it is clicked."""
    series = current_series()
    with st.expander("How it works"):
        st.markdown((_EXPLANATIONS / f"{topic}.md").read_text(encoding="utf-8"))
    with st.expander("Show code"):
        st.code(script(series.recipe.code(), series.gaps > 0, *code), wrap_lines=True)
    with st.container(horizontal=True):
        for name, build in downloads.items():
            st.download_button(
                f"{name} (CSV)",
                partial(_csv, build),
                file_name=f"tsrs-{name.lower().replace(' ', '-')}.csv",
                mime="text/csv",
                on_click="ignore",
                icon=":material/download:",
            )


def _csv(build: Callable[[], pd.DataFrame]) -> str:
    return as_csv(build())
