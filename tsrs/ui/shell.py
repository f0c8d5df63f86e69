"""The script that Streamlit runs: everything around the page that the visitor asked for."""

from pathlib import Path

import streamlit as st

from tsrs.errors import InputError
from tsrs.ui import (
    address,
    lessons,
    navigation,
    origins,
    pacing,
    picker,
    series,
    setting,
    sidebar,
    text,
)
from tsrs.ui.estimating import Waiting

# Before the navigation, since the sidebar keeps the width that it is first drawn with.
st.set_page_config(page_icon="📈", layout="wide", initial_sidebar_state=260)
page = st.navigation([navigation.page(path) for path in navigation.PAGES])
st.set_page_config(page_title=f"{page.title} · tsrs")
st.logo(Path(__file__).with_name("logo.svg"), size="large")
st.html(Path(__file__).with_name("page.css"))
address.keep_in_links()


def show_page(complaints: list[str]) -> None:
    series.refresh(from_link=address.was_followed())
    needs_series = page.url_path not in navigation.WITHOUT_SERIES
    if needs_series and series.is_lost():
        text.notes(complaints)
        picker.ask_again()
        return
    # The Series page shows a refusal beside its controls.
    if (refusal := series.refusal()) and page.url_path and (needs_series or address.was_followed()):
        complaints.append(refusal)
    if needs_series:
        sidebar.show()
        series.make_room(series.current_series().n)
    text.notes(complaints)
    lessons.banner(page.url_path)
    page.run()


with setting.kept_at_hand():
    try:
        with pacing.paced():
            show_page(address.read(page.url_path))
    except (InputError, pacing.TooLong) as error:
        text.error(str(error))
    except Waiting:
        pass
    simulated = origins.process_parameters() if page.url_path == "lab" else {}
    address.write(series.current_series().parameters | simulated)
# Long work goes a little at a time, so that the page shows it growing and a click can stop it.
if st.session_state.pop("again", False):
    st.rerun()
