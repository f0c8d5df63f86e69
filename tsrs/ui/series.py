"""The series on show. When the settings name one that cannot be used, the last good one stays."""

import hashlib
from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from tsrs.arrays import Floats
from tsrs.data.transforms import TRANSFORMS, time_labels
from tsrs.errors import Caveat, InputError
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.reports.recipe import Recipe, Simulated
from tsrs.series import observed, require_moderate_scale
from tsrs.ui import origins
from tsrs.ui import parameters as p


@dataclass(frozen=True, eq=False)
class CurrentSeries:
    """A series that has passed its checks, and where it came from."""

    recipe: Recipe
    with_gaps: "pd.Series[float]"
    values: Floats
    caveats: tuple[Caveat, ...]
    # Caches are keyed on this, since Streamlit hashes only a sample of a long array.
    digest: str
    parameters: dict[str, str]

    @classmethod
    def made(cls, recipe: Recipe, parameters: dict[str, str]) -> "CurrentSeries":
        with_gaps = recipe.series()
        values, caveats = observed(with_gaps, "omit")
        require_moderate_scale(values)
        values.flags.writeable = False
        digest = hashlib.sha256(values.tobytes()).hexdigest()
        return cls(recipe, with_gaps, values, caveats, digest, parameters)

    @property
    def n(self) -> int:
        return self.values.size

    @property
    def gaps(self) -> int:
        return self.with_gaps.size - self.n

    @property
    def process(self) -> Process | None:
        return self.recipe.process

    @property
    def title(self) -> str:
        return self.recipe.origin.title

    @property
    def quantity(self) -> str:
        """The column's name, with what was done to it."""
        name, transform = str(self.with_gaps.name), self.recipe.transform
        return name if transform is TRANSFORMS["none"] else f"{transform.title} of {name}"

    @property
    def span(self) -> str:
        index = self.with_gaps.index
        return " to ".join(time_labels(index, index[[0, -1]])) if index.name else ""


def current_series() -> CurrentSeries:
    """The series that the visitor has chosen."""
    series: CurrentSeries = st.session_state["series"]
    return series


def refusal() -> str | None:
    """Why the series that the settings name is not the one on show."""
    reason: str | None = st.session_state["refusal"]
    return reason


def refresh(from_link: bool) -> None:
    """Make the series that the settings name, or note why that is not possible."""
    state = st.session_state
    try:
        _follow_settings(from_link)
        reason = None
    except InputError as error:
        reason = str(error)
    if "series" not in state:
        origin = Simulated(ARMA([p.PHI.default]), p.N.default, p.DRAW.default)
        state["series"] = CurrentSeries.made(Recipe(origin), {p.SOURCE.name: "simulate"})
        state["refusal"] = reason and f"{reason} A simulated series stands in."
    else:
        state["refusal"] = reason and f"{reason} The previous series stays."


def _follow_settings(from_link: bool) -> None:
    origin = origins.chosen()
    if origin is None:
        if from_link:
            raise InputError(
                "This link was made with uploaded or pasted data, which stay private to one visit. "
                "Load the data again on the Series page."
            )
        return
    transform = TRANSFORMS[p.TRANSFORM.get()]
    recipe = Recipe(origin, p.COLUMN.get() or None, p.START.get(), p.END.get(), transform)
    previous, parameters = st.session_state.get("series"), origins.link_parameters()
    if previous is not None and previous.recipe == recipe:
        st.session_state["series"] = replace(previous, parameters=parameters)
    else:
        st.session_state["series"] = CurrentSeries.made(recipe, parameters)
