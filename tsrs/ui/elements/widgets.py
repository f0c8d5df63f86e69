"""Widgets that show a `Setting` and change it."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from tsrs.formatting import capitalized
from tsrs.settings import Declaration
from tsrs.ui.state.setting import Bounded, Setting

Number = TypeVar("Number", int, float)


def bound(
    setting: Setting[Any], shown: Any, variant: object = "", then: Callable[[], None] | None = None
) -> dict[str, Any]:
    """The arguments that tie a widget to a setting. ``then`` is called after a change.

    The widget must get ``shown`` as its default too. The session's state only moves a widget that
    is already on the screen; one that a new page or an opened popover mounts shows its default.
    A widget whose range or options change must be a new one to Streamlit: ``variant`` sees to that.
    """
    key, stored = f"{setting.name}{variant}", setting.get()
    # Writing an unchanged value would pull back a slider that the hand has already moved on.
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown

    def store() -> None:
        # A request that was under way can report a widget that the page has dropped since.
        if key not in st.session_state:
            return
        value = st.session_state[key]
        # On a slow line, a widget that has been replaced reports the value that it was given.
        if value == shown and setting.get() == stored:
            return
        if isinstance(value, float):
            value = round(value, 10)  # Steps of 0.01 add up to 0.9600000000000001.
        setting.set(tuple(value) if isinstance(value, list) else value)
        if then:
            then()

    return {"key": key, "on_change": store}


def _numeric(
    widget: Callable[..., object], label: str, setting: Bounded[Number], step: Number, **more: Any
) -> Number:
    """Streamlit wants the range and the value in the step's type."""
    kind = type(step)
    low, high, shown = kind(setting.low), kind(setting.high), kind(setting.get())
    widget(label, low, high, shown, step, **bound(setting, shown), **more)
    return setting.get()


def slider(label: str, setting: Bounded[Number], step: Number, **more: Any) -> Number:
    return _numeric(st.slider, label, setting, step, **more)


def automatic_slider(
    label: str, setting: Bounded[int | None], value: int, high: int, **more: Any
) -> None:
    """A slider for a setting whose range, and automatic value, depend on the series."""
    st.slider(label, int(setting.low), high, value, **bound(setting, value, f" to {high}"), **more)


def number(label: str, setting: Bounded[Number], step: Number, **more: Any) -> Number:
    return _numeric(st.number_input, label, setting, step, **more)


def automatic_number(
    label: str, setting: Bounded[int | None], value: int, high: int, **more: Any
) -> None:
    tied = bound(setting, value, f" to {high}")
    st.number_input(label, int(setting.low), high, value, **tied, **more)


def select(label: str, setting: Setting[str], options: Mapping[str, str], **more: Any) -> str:
    tied = bound(setting, setting.get())
    index = list(options).index(setting.get())
    st.selectbox(label, list(options), index, options.__getitem__, **tied, **more)
    return setting.get()


def select_among(
    label: str,
    setting: Setting[str],
    options: Mapping[str, str] | Sequence[str],
    shown: object,
    then: Callable[[], None] | None = None,
    **more: Any,
) -> None:
    """For options that depend on the data or on another setting. ``shown`` is the one in use."""
    titles = dict(options) if isinstance(options, Mapping) else {each: each for each in options}
    index = next((place for place, each in enumerate(titles) if each == shown), None)
    variant = f" among {hash((label, *titles.items()))}"
    tied = bound(setting, None if index is None else shown, variant, then)
    st.selectbox(label, list(titles), index, titles.__getitem__, **tied, **more)


def multiselect(
    label: str, setting: Setting[Any], options: Sequence[str], shown: Sequence[str], **more: Any
) -> None:
    """For options that depend on the data. ``shown`` are those in use."""
    in_use = [each for each in shown if each in options]
    tied = bound(setting, in_use, f" among {hash((label, *options))}")
    st.multiselect(label, options, in_use, **tied, **more)


def segments(label: str, setting: Setting[str], options: Mapping[str, str], **more: Any) -> str:
    shown = setting.get() if setting.get() in options else None
    st.segmented_control(
        label,
        list(options),
        default=shown,
        format_func=options.__getitem__,
        required=True,
        **bound(setting, shown),
        **more,
    )
    return setting.get()


def pills(
    label: str,
    setting: Setting[Any],
    options: Mapping[str, str],
    automatic: Sequence[str] = (),
    **more: Any,
) -> Sequence[str]:
    """``automatic`` stands in for a setting of None."""
    shown = list(automatic if setting.get() is None else setting.get())
    st.pills(
        label,
        list(options),
        selection_mode="multi",
        default=shown,
        format_func=options.__getitem__,
        **bound(setting, shown),
        **more,
    )
    return [option for option in options if option in shown]


def toggle(label: str, setting: Setting[bool], **more: Any) -> bool:
    st.toggle(label, setting.get(), **bound(setting, setting.get()), **more)
    return setting.get()


def text(
    label: str,
    setting: Setting[str],
    then: Callable[[], None] | None = None,
    lines: bool = False,
    **more: Any,
) -> str:
    widget = st.text_area if lines else st.text_input
    widget(label, setting.get(), **bound(setting, setting.get(), then=then), **more)
    return setting.get()


def declared(settings: Mapping[Declaration, Setting[Any]], prefix: str = "", **more: Any) -> None:
    """The control that suits each declaration."""
    for each, setting in settings.items():
        label = capitalized(prefix + (each.title or each.name.replace("_", " ")))
        hint, shown = each.help or None, setting.get()
        if isinstance(setting, Bounded):
            kind: Any = int if each.type is int else float
            step = each.step or (1 if kind is int else min((setting.high - setting.low) / 20, 0.1))
            shown = None if shown is None else kind(shown)
            st.number_input(
                label,
                kind(setting.low),
                kind(setting.high),
                shown,
                kind(step),
                format="%d" if kind is int else "%g",
                placeholder=each.unset if each.default is None else None,
                help=hint,
                **bound(setting, shown),
                **more,
            )
        elif each.options:
            options: dict[Any, str] = {None: each.unset} if each.default is None else {}
            select(label, setting, options | {word: word for word in each.options}, help=hint)
        else:
            (toggle if each.type is bool else text)(label, setting, help=hint, **more)


def upload(
    label: str,
    name: str,
    in_use: str | None,
    on_change: Callable[[tuple[str, bytes] | None], None],
    **more: Any,
) -> None:
    """``on_change`` gets a file's name and content, or None when the visitor removes it.

    Streamlit's box forgets its file on leaving the page, so the caller keeps that, as ``in_use``.
    """
    # After a lost connection, the browser would go on showing the last session's file.
    key = f"{name} {st.session_state.setdefault('uploads', secrets.token_hex(4))}"

    def changed() -> None:
        # The box also empties on the way to another file, which a slow line takes a while to bring.
        if (file := st.session_state.get(key)) is not None:
            on_change((file.name, file.getvalue()))

    def remove() -> None:
        del st.session_state["uploads"]
        on_change(None)

    in_box = st.file_uploader(label, key=key, on_change=changed, **more)
    with st.container(horizontal=True, vertical_alignment="center"):
        if in_use is not None:
            if in_box is None:
                st.text(f"Uploaded: {in_use}")
            st.button("Remove", key="remove-upload", on_click=remove, icon=":material/close:")


def reset_button(
    label: str,
    settings: Sequence[Setting[Any]],
    then: Callable[[], None] | None = None,
    **more: Any,
) -> None:
    """The way back to the automatic values. It is greyed out while they hold."""

    def reset() -> None:
        for setting in settings:
            setting.reset()
        if then:
            then()

    at_default = all(setting.is_default for setting in settings)
    key = f"reset {settings[0].name}"
    st.button(label, key=key, on_click=reset, disabled=at_default, icon=":material/undo:", **more)
