"""One slider, and ``?charts=`` charts of three lines, drawn as the dashboard's are."""

import numpy as np
import streamlit as st

from tsrs.ui.charts.component import draw

st.set_page_config(layout="wide")
shift = st.slider("Shift", 0, 1000, 0)
x = np.arange(500)
count = int(st.query_params["charts"])
columns = st.columns(2)
for number in range(count):
    lines = [{"x": x, "y": np.sin((x + shift) / period)} for period in (20, 30, 40)]
    layout = {"title": {"text": "Three lines"}, "font": {}}
    with columns[number % 2]:
        draw({"data": lines, "layout": layout}, f"bare-{number}", 380, subject="")
