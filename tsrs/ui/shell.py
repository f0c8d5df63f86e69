"""The script that Streamlit runs: everything around the page that the visitor asked for."""

import time

import streamlit as st

from tsrs.errors import InputError
from tsrs.ui.charts import scripts
from tsrs.ui.elements import lessons, saving, sidebar, text
from tsrs.ui.page_parts import series_picker
from tsrs.ui.runtime import address, running
from tsrs.ui.series import current, files, keeping
from tsrs.ui.state import navigation

# Before the navigation, since the sidebar keeps the width that it is first drawn with.
st.set_page_config(page_icon="📈", layout="wide", initial_sidebar_state=260)
page = st.navigation(
    {group: list(map(navigation.page, paths)) for group, paths in navigation.GROUPS.items()},
    expanded=True,
)
st.set_page_config(page_title=f"{page.title} · tsrs")
st.logo(navigation.LOGO, size="large")
st.html(f"<style>{scripts.PAGE_STYLES}</style>")
with (unseen := st.container(key="scripts")):
    address.keep_in_links()


def show_page(complaints: list[str]) -> None:
    keeping.take_back()
    complaints += saving.reopen(page.url_path)
    current.refresh(from_link=address.was_followed())
    complaints += files.notes()
    with unseen:
        keeping.offer()
    needs_series = page.url_path not in navigation.WITHOUT_SERIES
    if needs_series and current.is_lost():
        text.notes(complaints)
        with st.container(key="asking-again"):
            series_picker.ask_again()
        return
    # The Series page shows a refusal beside its controls.
    if (
        (refusal := current.refusal())
        and page.url_path
        and (needs_series or address.was_followed())
    ):
        complaints.append(refusal)
    if needs_series:
        current.make_room(current.current_series().n)
    text.notes(complaints)
    try:
        if needs_series:
            sidebar.show(page.url_path in navigation.ON_ONE_VALUE)
        with lessons.banner(page.url_path):
            page.run()
    except InputError as error:
        text.error(str(error))
    if needs_series:
        saving.button(page.url_path)


with running.whole_page(page.url_path):
    show_page(address.read(page.url_path))
# Long work goes a little at a time, so that the page shows it growing and a click can stop it.
if st.session_state.pop("again", False):
    # Streamlit sends every 10 ms, and a new run drops what is unsent: the end of the page.
    time.sleep(0.03)
    st.rerun()
