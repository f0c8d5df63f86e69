"""Choosing a table's columns, and deriving new ones."""

import streamlit as st

from tsrs import plots
from tsrs.errors import InputError, joined_messages
from tsrs.formatting import quoted
from tsrs.preparation.derived import KINDS, MOST_LAG, Derived
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Tabular
from tsrs.preparation.steps import OWN_STEPS
from tsrs.transforms.aggregation import SUMMARIES
from tsrs.transforms.logs import TRANSFORMS
from tsrs.ui.charts import component
from tsrs.ui.elements import text, widgets
from tsrs.ui.series import columns, current
from tsrs.ui.state import parameters as p

_MOST_DRAWN, _LONGEST_DRAWN = 4, 100_000
_STEP_TITLES = {
    **{name: each.title.capitalize() for name, each in TRANSFORMS.items()},
    **{summary: f"Each period's {summary}" for summary in SUMMARIES},
    "none": "No transform",
    "keep-season": "No season removed",
    "keep-trend": "No trend removed",
}


def columns_and_deriving(origin: Tabular) -> None:
    try:
        names, _ = columns.offered(origin), columns.own_steps()
    except InputError:  # The page says why.
        widgets.reset_button("Choose the columns anew", p.NAMING)
        return
    if names != [columns.first(origin)]:
        widgets.select_among("Column", p.COLUMN, names, columns.first(origin))
    if columns.besides_first(origin):
        others("More columns", origin, placeholder="for a comparison or a regression")
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Derive a column", icon=":material/add:", key="deriving"):
            _deriving(names)
        if len(names) > 1:
            with st.popover("Own steps", key="own-steps"):
                _own_steps(origin, names)


def others(label: str, origin: Tabular, **more: str) -> None:
    widgets.multiselect(
        label, p.COLUMNS, columns.besides_first(origin), columns.chosen(origin), **more
    )


def other_pictures() -> None:
    origin = current.current_series().recipe.origin
    if not isinstance(origin, Tabular) or origin.n > _LONGEST_DRAWN:
        return
    try:
        names = tuple(it for it in columns.chosen(origin) if it not in origin.table.categories)
        names = names[:_MOST_DRAWN]
        if not names:
            return
        prepared = Prepared.by(current.recipe_as_set(origin, names))
    except InputError as error:
        if not current.refusal():
            text.warning(joined_messages("The further columns cannot be shown.", error))
        return
    for which in range(1, len(names) + 1):
        if prepared.columns[which].notna().any():
            figure = plots.series(prepared.columns[which], prepared.quantities[which], "", None)
            component.chart(figure, f"series-{which + 1}", 200)


def _own_steps(origin: Tabular, names: list[str]) -> None:
    chosen = columns.own_steps()
    in_use = [columns.first(origin), *columns.chosen(origin), *columns.others(origin)]
    st.caption("Every column takes the steps below, unless it has one of its own.")
    name = st.selectbox(
        "For the column", [it for it in dict.fromkeys([*in_use, *names]) if it in names]
    )
    kind = st.selectbox("Take", OWN_STEPS, format_func=_STEP_TITLES.__getitem__)
    rivals = next((each for each in (TRANSFORMS, SUMMARIES) if kind in each), [kind])
    kept = [pair for pair in chosen if pair[0] != name or pair[1] not in rivals]
    st.button("Set it", on_click=p.OWN_STEPS.set, args=[columns.spelled([*kept, (name, kind)])])
    for place, pair in enumerate(chosen):
        st.button(
            text.literal(f"{pair[0]}: {_STEP_TITLES[pair[1]].lower()}"),
            key=f"own step {place}",
            icon=":material/close:",
            on_click=p.OWN_STEPS.set,
            args=[columns.spelled(each for each in chosen if each != pair)],
        )


def _deriving(names: list[str]) -> None:
    kind = st.selectbox("Kind", KINDS[2 * (len(names) < 2) :], format_func=str.capitalize)
    first = st.selectbox("Of", names)
    if kind == "lag":
        second = str(st.number_input("Steps back", 1, MOST_LAG))
    else:
        label = "Minus" if kind == "difference" else "Divided by"
        second = st.selectbox(label, [name for name in names if name != first])
    made = Derived(kind, first, second)

    def add(as_first: bool) -> None:
        if made.name not in names:
            p.DERIVED.set((*(p.DERIVED.get() or ()), made.kind, made.first, made.second))
        if as_first:
            p.COLUMN.set(made.name)
        else:
            p.COLUMNS.set((*(p.COLUMNS.get() or ()), made.name))

    is_full = len(columns.derived()) >= columns.MOST_DERIVED
    st.caption(text.literal(f"The new column is {quoted(made.name)}."))
    with st.container(horizontal=True):
        st.button("Analyze it", on_click=add, args=[True], type="primary", disabled=is_full)
        st.button("Add it to more columns", on_click=add, args=[False], disabled=is_full)
