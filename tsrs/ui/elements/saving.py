"""Saving an analysis as one file, and bringing it back."""

import streamlit as st

from tsrs.data.formats import saved
from tsrs.preparation.recipe import Tabular
from tsrs.ui.runtime import address
from tsrs.ui.series import files
from tsrs.ui.state import navigation, setting
from tsrs.ui.state import parameters as p


def button(page: str) -> None:
    series = st.session_state["series"]
    recipe, origin = series.recipe, series.recipe.origin
    # Read at the click, since a page's body may have run alone since.
    values = setting.stored()

    def content() -> bytes:
        with setting.in_use(values):
            # Defaults too, so that the file means the same if one of them should change.
            settings = {s.name: s.text for s in address.of_analysis() if s.get() is not None}
        settings |= series.parameters | series.shaping
        if isinstance(origin, Tabular):
            frame, first = origin.table.frame, origin.table.default_column
        else:
            frame, first = recipe.in_range()[0].to_frame(), "value"
        doubts = origin.table.warnings if isinstance(origin, Tabular) else ()
        texts = origin.table.categories if isinstance(origin, Tabular) else None
        return saved.as_saved(origin.title, frame, first, page, settings, doubts, texts)

    st.sidebar.download_button(
        "Save this analysis",
        content,
        file_name="tsrs-analysis.json",
        mime="application/json",
        on_click="ignore",
        icon=":material/save:",
        help="One file with the data and every setting. Upload it on the Series page to reopen it.",
        width="stretch",
    )


def reopen(page: str) -> list[str]:
    """Take the settings of a saved analysis that was just uploaded, and go to its page."""
    state = st.session_state
    complaints: list[str] = state.pop("complaints", [])
    if p.SOURCE.get() != "upload" or not state.pop("upload is saved", False):
        return complaints
    attempt = files.reading("upload")
    if attempt is None or attempt.origin is None:  # The page says why.
        return complaints
    files.last_readable("upload")  # It resets the columns and steps, so it must come first.
    analysis = saved.opened(attempt.content.data)
    settings = analysis.settings
    # A sample or a simulation comes back as such, with its description or its truth.
    if settings.get(p.SOURCE.name) not in ("sample", "simulate"):
        reading = [each.name for each in p.READING]
        settings = {name: text for name, text in settings.items() if name not in reading}
        settings[p.SOURCE.name] = "upload"
    complaints = address.adopt(settings, is_saved=True)
    if analysis.page != page and analysis.page in navigation.PAGES:
        state["complaints"] = complaints
        st.switch_page(navigation.page(analysis.page), query_params=address.latest())
    return complaints
