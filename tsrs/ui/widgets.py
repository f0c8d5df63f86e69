"""Widgets that show a `Setting` and change it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from tsrs.ui.setting import Bounded, Setting

Number = TypeVar("Number", int, float)


def bound(setting: Setting[Any], shown: Any, variant: object = "") -> dict[str, Any]:
    """The arguments that tie a widget to a setting.

    A widget whose range or options change must be a new one to Streamlit: ``variant`` sees to that.
    """
    key = f"{setting.name}{variant}"
    # Writing an unchanged value would pull back a slider that the hand has already moved on.
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown

    def store() -> None:
        value = st.session_state[key]
        if isinstance(value, float):
            value = round(value, 10)  # Steps of 0.01 add up to 0.9600000000000001.
        setting.set(tuple(value) if isinstance(value, list) else value)

    return {"key": key, "on_change": store}


def _numeric(
    widget: Callable[..., object], label: str, setting: Bounded[Number], step: Number, **more: Any
) -> Number:
    """Streamlit wants the range and the value in the step's type."""
    kind = type(step)
    tied = bound(setting, kind(setting.get()))
    widget(label, kind(setting.low), kind(setting.high), step=step, **tied, **more)
    return setting.get()


def slider(label: str, setting: Bounded[Number], step: Number, **more: Any) -> Number:
    return _numeric(st.slider, label, setting, step, **more)


def automatic_slider(
    label: str, setting: Bounded[int | None], value: int, high: int, **more: Any
) -> None:
    """A slider for a setting whose range, and automatic value, depend on the series."""
    st.slider(label, int(setting.low), high, **bound(setting, value, f" to {high}"), **more)


def number(label: str, setting: Bounded[Number], step: Number, **more: Any) -> Number:
    return _numeric(st.number_input, label, setting, step, **more)


def select(label: str, setting: Setting[str], options: Mapping[str, str], **more: Any) -> str:
    st.selectbox(
        label,
        list(options),
        format_func=options.__getitem__,
        **bound(setting, setting.get()),
        **more,
    )
    return setting.get()


def segments(label: str, setting: Setting[str], options: Mapping[str, str], **more: Any) -> str:
    shown = setting.get() if setting.get() in options else None
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        **bound(setting, shown),
        **more,
    )
    return setting.get()


def pills(
    label: str, setting: Setting[tuple[str, ...]], options: Mapping[str, str], **more: Any
) -> Sequence[str]:
    st.pills(
        label,
        list(options),
        selection_mode="multi",
        format_func=options.__getitem__,
        **bound(setting, list(setting.get())),
        **more,
    )
    return [option for option in options if option in setting.get()]


def toggle(label: str, setting: Setting[bool], **more: Any) -> bool:
    st.toggle(label, **bound(setting, setting.get()), **more)
    return setting.get()


def text(label: str, setting: Setting[str], **more: Any) -> str:
    st.text_input(label, **bound(setting, setting.get()), **more)
    return setting.get()


def reset_button(label: str, settings: Sequence[Setting[Any]], **more: Any) -> None:
    """The way back to the automatic values. It is greyed out while they hold."""

    def reset() -> None:
        for setting in settings:
            setting.reset()

    at_default = all(setting.is_default for setting in settings)
    key = f"reset {settings[0].name}"
    st.button(label, key=key, on_click=reset, disabled=at_default, icon=":material/undo:", **more)
