"""What closes every page: how it works, the code behind it, and downloads."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

import pandas as pd
import streamlit as st

from tsrs.formatting import rounded
from tsrs.inference.estimate import Estimate
from tsrs.methods import Method
from tsrs.reports.export import as_csv, results_as_text
from tsrs.reports.script import script
from tsrs.reports.series_script import series_code
from tsrs.ui.charts import player, scripts
from tsrs.ui.elements import handouts, text
from tsrs.ui.series.current import current_series

_EXPLANATIONS = Path(__file__).with_name("explanations")
_SCRIPT = scripts.component("matchDownloads")


def results_table(results: Sequence[Estimate]) -> None:
    table = results_as_text(results).drop(columns="Name and settings")
    error = min(result.standard_error for result in results)
    table["Method"] = [_named(result.method) for result in results]
    table.insert(1, "Estimate", rounded(results[0].value, error))
    text.table(table)


def footer(
    topic: str,
    code: Sequence[str],
    downloads: Mapping[str, Callable[[], pd.DataFrame]],
    with_series: bool = True,
    caption: str | None = None,
) -> None:
    """``downloads`` maps a name to a function that builds the table when it is clicked.

    ``caption`` has the settings, for a saved figure. A scene has its own.
    """
    if caption is not None:
        with st.container(key="scripts-of-footer"):
            player.caption(f"{current_series().caption} {caption}" if with_series else caption)
    # Filled only when open: formulas and highlighted code are half of what a browser would hold.
    with st.expander("How it works", key="explanation", on_change="rerun") as explanation:
        if explanation.open:
            st.markdown((_EXPLANATIONS / f"{topic}.md").read_text(encoding="utf-8"))
    with st.expander("Show code", key="code", on_change="rerun") as listing:
        if listing.open:
            setup = series_code(current_series().prepared) if with_series else []
            st.code(script(setup, *code), wrap_lines=True)
    # A page that runs again and again never gets to build a file on request.
    keeps_running, ready = st.session_state.get("again", False), []
    with st.container(horizontal=True):
        for name, build in downloads.items():
            label, file = f"{name} (CSV)", f"tsrs-{name.lower().replace(' ', '-')}.csv"
            if keeps_running:
                ready.append({"label": label, "name": file, "text": _csv(build)})
            st.download_button(
                label,
                partial(_csv, build),
                file_name=file,
                mime="text/csv",
                on_click="ignore",
                icon=":material/download:",
            )
        handouts.button()
    component = st.components.v2.component("tsrs_downloads", js=_SCRIPT, isolate_styles=False)
    component(key="downloads", data={"files": ready})


def _named(method: Method) -> str:
    short = method.abbreviation
    return f"**{short}** {method.label.removeprefix(f'{short} ')}"


def _csv(build: Callable[[], pd.DataFrame]) -> str:
    return as_csv(build())
