"""Do the published results hold?"""

import streamlit as st

from tsrs import ui
from tsrs.studies.papers import summary
from tsrs.ui.page_parts import papers


def body() -> None:
    chosen, quantity, pressed = papers.controls()
    experiment, cells = chosen.experiment, papers.cells(chosen, pressed)
    figure, table = papers.shown(chosen, cells, quantity)

    # A name of its own for each picture, so that one's zoom does not carry over to the next.
    with st.container(key="wide-chart"):
        ui.chart(figure, f"{chosen.table} {quantity}", 400)
    st.markdown(
        summary.sentence(experiment, cells) if "ours" in cells else papers.invitation(chosen)
    )
    st.caption(f"{experiment.note} {summary.abbreviations(cells)}")
    ui.table(table)

    ui.footer(
        "papers",
        [papers.code(chosen)],
        {"Every cell": lambda: cells},
        with_series=False,
        caption=papers.caption(chosen, "ours" in cells),
    )


ui.heading(
    "Do the published results hold?",
    "Rerun an experiment from one of the four papers, and see whether chance explains the gap.",
)
ui.rerun_alone(body)
