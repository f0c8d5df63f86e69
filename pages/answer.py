"""How sure can I be of the answer to my question?"""

import streamlit as st

from tsrs import ui
from tsrs.inference.estimation import tabulate
from tsrs.reports import export
from tsrs.ui.state import parameters as p


def body() -> None:
    series = ui.current_series()
    ui.question_picker.heading()
    answer = ui.answer.answer(series, ui.question_picker.controls(series))
    is_one_number = p.QUESTION.get() == "value"
    truth = ui.truth.sampling_law(series, answer.question.statistic) if is_one_number else None

    left, right = st.columns([5, 6], gap="medium")
    with left:
        ui.answer.headline(answer)
        if p.QUESTION.get() == "regression":
            ui.answer.focus_choice(answer)
        ui.answer.warnings(answer)
        ui.answer.steps_and_report(answer)
        if not is_one_number:
            ui.answer.what_it_rests_on(answer, truth)
    with right:
        ui.answer.pictures(answer, truth)
    ui.answer.values(answer)
    ui.answer.other_methods(answer, truth)
    ui.answer.paragraph(answer)

    ui.footer(
        "answer",
        answer.code(),
        {
            **({} if is_one_number else {"Answer": answer.values_table}),
            "Results": lambda: tabulate(answer.results),
            "Replicates": lambda: export.replicates_table(answer.results),
        },
        caption=ui.answer.caption(answer),
    )


ui.rerun_alone(body)
