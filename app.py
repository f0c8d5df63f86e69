"""The dashboard's entry point: `streamlit run app.py`."""

import streamlit as st

from tsrs.paths import SHELL
from tsrs.ui.runtime import server

# With st.navigation here, a link to /correlogram on a cold server would skip this file.
app = st.App(SHELL, **server.options())
