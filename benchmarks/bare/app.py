"""The bare page, on the same server as the dashboard."""

from pathlib import Path

import streamlit as st

from tsrs.ui.runtime import server

app = st.App(Path(__file__).with_name("page.py"), **server.options())
