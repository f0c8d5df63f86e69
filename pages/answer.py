"""How sure can I be of the answer to my question?"""

import streamlit as st

from tsrs import ui


def body() -> None:
    series = ui.current_series()
    ui.question_picker.heading()
    answer = ui.answer.answer(series, ui.question_picker.controls(series))
    truth = ui.answer.truth_of(series, answer)

    left, right = st.columns([5, 6], gap="medium")
    ui.answer.wait_for_prediction(answer, left, right)
    with left:
        ui.answer.headline(answer)
        ui.answer.warnings(answer)
        ui.answer.steps_and_report(answer)
        if answer.pictures:
            ui.answer.what_it_rests_on(answer, truth)
    with right:
        ui.answer.pictures(answer, truth)
    ui.answer.tables(answer)
    ui.answer.over_time(answer)
    if answer.estimates:
        ui.answer.other_methods(answer, truth)
    ui.answer.paragraph(answer)
    caption = None if answer.question.slider else answer.caption  # A slider's scene has its own.
    ui.footer(answer.question.topic, answer.code(), ui.answer.downloads(answer), caption=caption)


ui.rerun_alone(body)
