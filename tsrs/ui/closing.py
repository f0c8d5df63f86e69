"""What closes every page: how it works, the code behind it, and downloads."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

import pandas as pd
import streamlit as st

from tsrs.formatting import percent, rounded
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.reports.export import as_csv
from tsrs.reports.script import script
from tsrs.ui.series import current_series

_EXPLANATIONS = Path(__file__).with_name("explanations")


def results_table(results: Sequence[Estimate]) -> None:
    error = min(result.standard_error for result in results)
    rows = [
        {
            "Method": _named(result.method),
            "Estimate": rounded(result.value, error),
            "Standard error": rounded(result.standard_error, error),
            f"{percent(result.confidence_level)} interval": " to ".join(
                rounded(end, error) for end in result.confidence_interval
            ),
            "Kind of interval": result.interval,
        }
        for result in results
    ]
    st.table(pd.DataFrame(rows), border="horizontal", hide_index=True)


def footer(
    topic: str, code: Sequence[str], downloads: Mapping[str, Callable[[], pd.DataFrame]]
) -> None:
    """``downloads`` maps a name to a function that builds the table when it is clicked."""
    series = current_series()
    with st.expander("How it works"):
        st.markdown((_EXPLANATIONS / f"{topic}.md").read_text(encoding="utf-8"))
    with st.expander("Show code"):
        st.code(script(series.recipe.code(series.gaps > 0), *code), wrap_lines=True)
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


def _named(method: Method) -> str:
    short = method.abbreviation
    return f"**{short}** {method.label.removeprefix(f'{short} ')}"


def _csv(build: Callable[[], pd.DataFrame]) -> str:
    return as_csv(build())
