"""The series on show. When the settings name one that cannot be used, the last good one stays."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from tsrs.arrays import Floats
from tsrs.dependence.missing import observed
from tsrs.errors import InputError, joined_messages
from tsrs.formatting import counted, quoted
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Origin, Recipe, Simulated, Tabular
from tsrs.preparation.steps import Preparation
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.reports.script import Snippets
from tsrs.series import require_moderate_scale, require_varying
from tsrs.timeline.times import time_labels
from tsrs.transforms.logs import TRANSFORMS
from tsrs.ui.runtime import memory, pacing
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series import columns, files, sources
from tsrs.ui.state import asked
from tsrs.ui.state import parameters as p

_LONG_SERIES = 100_000
AWAITED = {"upload": "No file is uploaded yet.", "paste": "No values are pasted yet."}
_GONE = (
    "The {} gone: such data stay private to the tab that they were given in, which keeps only "
    "a few megabytes."
)


@dataclass(frozen=True, eq=False)
class CurrentSeries:
    """A series that has passed its checks, and where it came from."""

    prepared: Prepared
    # The first column without its gaps, or what `ui.subject` has put in its place.
    values: Floats
    # The cache knows the series by this.
    digest: str
    # The part of the URL that names it.
    parameters: dict[str, str] = field(default_factory=dict)
    # Its columns and steps, which for private data stay out of the URL.
    shaping: dict[str, str] = field(default_factory=dict)

    @classmethod
    def made(cls, recipe: Recipe) -> "CurrentSeries":
        make_room(recipe.origin.n)
        return cls._of(Prepared.by(recipe))

    def head(self, rows: int) -> "CurrentSeries":
        if self.with_gaps.size <= rows:
            return self
        starts = [column.iloc[:rows] for column in self.prepared.columns]
        return self._of(replace(self.prepared, columns=starts))

    def then(self, column: "pd.Series[float]", code: Sequence[str]) -> "CurrentSeries":
        """The series that some more lines of code make of this one."""
        made = self._of(replace(self.prepared, columns=[column], then=tuple(code)))
        return replace(made, parameters=self.parameters)

    @classmethod
    def _of(cls, prepared: Prepared) -> "CurrentSeries":
        # A question about several columns has its own words for what is wrong with the others.
        values = observed(prepared.columns[0], "omit", None).values
        require_varying(values, f"Column {quoted(prepared.columns[0].name)}")
        require_moderate_scale(values)
        values.flags.writeable = False
        # The times count too: a warning may name one, and a season is read off them.
        index = prepared.columns[0].index
        names = [column.name for column in prepared.columns]
        digest = hashlib.sha256(f"{names!r} {index.dtype} {index.name!r}".encode())
        digest.update(repr(prepared.recipe.levels).encode())
        for part in (index, *prepared.columns):
            digest.update(part.to_numpy().tobytes())
        return cls(prepared, values, digest.hexdigest())

    @property
    def recipe(self) -> Recipe:
        return self.prepared.recipe

    @property
    def with_gaps(self) -> "pd.Series[float]":
        return self.prepared.columns[0]

    @property
    def snippets(self) -> Snippets:
        return Snippets.of(self.prepared)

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
        return self.prepared.quantities[0]

    @property
    def subject(self) -> str:
        return (
            "the pseudo-values"
            if "pseudo_values" in "".join(self.prepared.then[-1:])
            else "the series"
        )

    @property
    def name(self) -> str:
        """In a sentence."""
        name = self.prepared.subject.removeprefix("pseudo-values of ")
        return "the regression" if name == "intercept" and self.prepared.then else name

    @property
    def caption(self) -> str:
        """For a figure that leaves the page."""
        quantity = "" if self.quantity == "value" else f": {self.quantity}"
        parts = [self.title + quantity, self.span, counted(self.n, "value")]
        if isinstance(origin := self.recipe.origin, Simulated):
            parts.append(f"draw {origin.seed}")
        return " ".join([", ".join(filter(None, parts)) + ".", *self.prepared.steps_taken])

    @property
    def span(self) -> str:
        index = self.with_gaps.index
        return " to ".join(time_labels(index, index[[0, -1]])) if index.name else ""


def current_series() -> CurrentSeries:
    """The series that the visitor has chosen, or the part of it that this page works on."""
    series: CurrentSeries = st.session_state.get("part") or st.session_state["series"]
    return series


def work_on(part: CurrentSeries) -> None:
    """Until the next run."""
    st.session_state["part"] = part


def refusal() -> str | None:
    """Why the series that the settings name is not the one on show."""
    reason: str | None = st.session_state["refusal"]
    return reason


def is_lost() -> bool:
    """Whether the visitor's own data are gone, so that there is no series to answer for."""
    return "lost" in st.session_state


def why_lost() -> str:
    return str(st.session_state["lost"])


def remove(source: str) -> None:
    """Stop using an upload or a paste."""
    origin = files.last_readable(source)
    if not files.remove(source) and origin is current_series().recipe.origin:
        st.session_state["lost"] = "Your data were removed."
        del st.session_state["series"]


def refresh(from_link: bool) -> None:
    """Make the series that the settings name, or note why that is not possible."""
    state, source = st.session_state, p.SOURCE.get()
    state.pop("part", None)
    try:
        if (origin := sources.chosen()) is not None:
            _follow_settings(origin)
            state.pop("lost", None)
        elif from_link or not ("series" in state or is_lost()):
            state["lost"] = _GONE.format("upload is" if source == "upload" else "pasted values are")
        reason = None if origin else AWAITED[source]
        if source in sources.PRIVATE and (reading := files.reading(source)):
            reason = reading.refusal or reason
    except InputError as error:
        reason = str(error)
    fate = "The previous series stays."
    if "series" not in state:
        origin = Simulated(ARMA([p.PHI.default]), p.N.default, p.DRAW.default)
        state["series"] = replace(_shared(Recipe(origin)), parameters={p.SOURCE.name: "simulate"})
        fate = "A simulated series stands in."
    if is_lost():
        if source in sources.PRIVATE:
            state["series"] = replace(state["series"], parameters=sources.link_parameters())
        state["refusal"] = None if reason in AWAITED.values() else reason
    else:
        state["refusal"] = reason and joined_messages(reason, fate)


def recipe_as_set(origin: Origin, others: tuple[str, ...] | None = None) -> Recipe:
    """By default, with the further columns that the question takes."""
    period, question = p.AGGREGATE.get(), asked.question()
    preparation = Preparation(
        TRANSFORMS[p.TRANSFORM.get()],
        interpolate=p.GAPS.get() == "interpolate",
        periods=sources.seasons(),
        detrend=p.DETREND.get(),
        aggregate=None if period == "none" else (period, p.AGGREGATE_BY.get()),
        spans_holes=question.statistic.grows_with_length,
        in_model=question.fits_terms,
    )
    if others is None:
        others = columns.others(origin) if isinstance(origin, Tabular) else ()
    column = columns.first(origin) if p.COLUMN.get() and isinstance(origin, Tabular) else None
    ends, derived = (p.START.get(), p.END.get()), columns.derived()
    categories = question.categories_in(origin) if isinstance(origin, Tabular) else ()
    own = columns.own_steps(), tuple(name for name in categories if name in others)
    return Recipe(origin, column, *ends, preparation, others, derived, *own)


def _follow_settings(origin: Origin) -> None:
    recipe = recipe_as_set(origin)
    series = st.session_state.get("series")
    if series is None or series.recipe != recipe:
        series = (CurrentSeries.made if p.SOURCE.get() in sources.PRIVATE else _shared)(recipe)
        memory.hold(series, can_be_remade=not files.has_private_data())
    shaping = {each.name: each.text for each in p.SHAPING if not each.is_default}
    st.session_state["series"] = replace(
        series, parameters=sources.link_parameters(), shaping=shaping
    )


@cached("Making the series")
def _shared(recipe: Recipe) -> CurrentSeries:
    """A class that follows one link holds one copy of its series."""
    return CurrentSeries.made(recipe)


def make_room(n: int) -> None:
    """Before any work on a series of this length."""
    if n > _LONG_SERIES:
        pacing.wait_for_memory()
