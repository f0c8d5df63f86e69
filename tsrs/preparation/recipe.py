"""How a series was made."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import PurePath
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsrs.categories import Coded, decoded
from tsrs.columns import Columns
from tsrs.data.result import Table, left_out
from tsrs.data.samples import SAMPLES
from tsrs.data.table import read_quietly
from tsrs.errors import Caveat, InputError
from tsrs.formatting import listed, quoted
from tsrs.preparation.derived import Derived
from tsrs.preparation.steps import Preparation
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.differenced import Differenced
from tsrs.processes.nonlinear import AbsoluteAR
from tsrs.processes.simulation import PROCESSES, simulate
from tsrs.processes.slow import ARFIMA, FastPlusSlow
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import for_an_axis
from tsrs.transforms.ranges import within


@dataclass(frozen=True, eq=False)
class Tabular:
    """A sample, a file or pasted text, already read."""

    title: str
    table: Table
    reader: str  # the call that reads it, up to its closing parenthesis
    description: str = ""
    is_sample: bool = False

    @property
    def n(self) -> int:
        return len(self.table.frame)

    def passed_over(self, used: Collection[object]) -> list[str]:
        """Where the reader chose the column, a sentence that names the others."""
        others = [name for name in self.table.frame.columns if name not in used]
        return [f"The file also has {listed(others, 10)}."] if others and not self.is_sample else []

    def partner_of(self, column: str | None) -> str | None:
        """The column to pair with this one, unless told: the next, if there is another."""
        names = [str(name) for name in self.table.frame.columns]
        first = column or self.table.default_column
        place = names.index(first) if first in names else 0
        return next(iter(names[place + 1 :] + names[:place]), None)

    @classmethod
    def sample(cls, name: str, table: Table) -> "Tabular":
        title, description = SAMPLES[name]
        return cls(title, table, f"tsrs.load_sample({name!r}", description, is_sample=True)

    @classmethod
    def file(cls, name: str, options: Mapping[str, Any], content: bytes | None = None) -> "Tabular":
        """From its content if that is given, and else from the path that the name is."""
        table = read_quietly(name if content is None else content, **options)
        return cls(PurePath(name).name, table, _reader(name, options))

    @classmethod
    def pasted(cls, text: bytes, options: Mapping[str, Any]) -> "Tabular":
        return cls("Pasted values", read_quietly(text, **options), _reader(text, options))


def _reader(file: str | bytes, options: Mapping[str, Any]) -> str:
    return f"tsrs.read_series({file!r}" + "".join(f", {k}={v!r}" for k, v in options.items())


@dataclass(frozen=True)
class Simulated:
    """One draw from a process."""

    process: Process
    n: int
    seed: int

    @property
    def title(self) -> str:
        match self.process:
            case ARMA(ar=[], ma=[]):
                return "Simulated white noise"
            case ARMA(ar=[phi], ma=[]):
                return f"Simulated AR(1), φ = {phi:g}"
            case ARMA(ar=ar, ma=ma):
                return f"Simulated ARMA({len(ar)}, {len(ma)})"
            case AbsoluteAR(phi=phi):
                return f"Simulated absolute-value AR(1), φ = {phi:g}"
            case ARFIMA(d=d):
                return f"Simulated ARFIMA, d = {d:g}"
            case FastPlusSlow():
                return "Simulated fast plus slow"
        is_own = self.process.name in PROCESSES
        return f"Simulated {self.process.title if is_own else type(self.process).__name__}"

    @property
    def description(self) -> str:
        return "The process is known, so every page draws the truth as a dashed line."


@dataclass(frozen=True, eq=False)
class Given:
    """What a program passed to the library, by the name that a script gives each part."""

    parts: dict[str, Columns]
    title: str = "Data"
    description: str = ""

    @property
    def n(self) -> int:
        return max(int(part.values.shape[-1]) for part in self.parts.values())

    def columns(self) -> list["pd.Series[float]"]:
        """For showing: in time order, on one index that an axis can take."""
        found = []
        for variable, part in self.parts.items():
            timeline = Timeline.of(part.row_labels)
            index = None if len(self.parts) > 1 else for_an_axis(timeline.times)
            names = part.names.tolist() if part.is_table else part.labels(variable)
            values = np.atleast_2d(timeline.by_step(part.values))
            found += [pd.Series(v, index, name=name) for name, v in zip(names, values, strict=True)]
        rows = range(max(each.size for each in found))
        return [each.reindex(rows) for each in found] if len(self.parts) > 1 else found


Origin: TypeAlias = Tabular | Simulated | Given


@dataclass(frozen=True)
class Recipe:
    """An origin; for a table, its columns and a range of times; then the steps."""

    origin: Origin
    column: str | None = None
    start: str = ""
    end: str = ""
    preparation: Preparation = field(default_factory=Preparation)
    others: tuple[str, ...] = ()
    # Those that ``column`` and ``others`` may name, besides the table's own.
    derived: tuple[Derived, ...] = ()
    # A column's name, and one of `OWN_STEPS` for it.
    own_steps: tuple[tuple[str, str], ...] = ()
    # The columns that stand for categories, if they are among ``others``.
    categories: tuple[str, ...] = ()

    def is_categories(self, name: object) -> bool:
        return name in self.categories and name in self.others

    @property
    def levels(self) -> dict[Any, tuple[str, ...]]:
        """Of each column of text, which its columns hold as codes."""
        if isinstance(origin := self.origin, Given):
            return {name: it for part in origin.parts.values() for name, it in part.levels.items()}
        texts = origin.table.categories.items() if isinstance(origin, Tabular) else ()
        return {name: tuple(it.cat.categories) for name, it in texts if self.is_categories(name)}

    def in_words(self, columns: "list[pd.Series[float]]") -> "list[pd.Series[Any]]":
        """The columns, with categories in place of their codes."""
        levels = self.levels
        return [decoded(it, levels[it.name]) if it.name in levels else it for it in columns]

    def preparation_of(self, column: "pd.Series[float]") -> Preparation:
        """A column of 0 and 1 beside others has no logarithm, so it goes without that step."""
        steps = self.preparation
        if self.is_categories(column.name):
            if steps.aggregate:
                raise InputError(
                    f"Column {quoted(column.name)} holds categories, which cannot be gathered by "
                    f"{steps.aggregate[0]}. Leave it out, or use one value for each row."
                )
            return Preparation()
        if steps.transform.log and self.others and set(column.dropna().unique()[:3]) <= {0, 1}:
            steps = steps.but("difference" if steps.transform.difference else "none")
        for name, step in self.own_steps:
            steps = steps.but(step) if name == column.name else steps
        return steps

    def derivation(self, name: str | None) -> Derived | None:
        """A column of the table comes before a derived one of its name."""
        if isinstance(self.origin, Tabular) and name not in self.origin.table.frame:
            return next((each for each in self.derived if each.name == name), None)
        return None

    @property
    def of_reading(self) -> tuple[Caveat, ...]:
        """The reader's doubts about the columns in use."""
        if not isinstance(self.origin, Tabular):
            return ()
        table = self.origin.table
        sources = [name for each in self.derived for name in (each.first, each.second)]
        return table.warnings_about([self.column or table.default_column, *self.others, *sources])

    @property
    def notes(self) -> list[str]:
        """What the reader did, but for what `of_reading` warns of."""
        if not isinstance(self.origin, Tabular):
            return []
        warned = tuple(each.message for each in self.of_reading)
        notes = [note for note in self.origin.table.notes if not note.startswith(warned)]
        if not (used := self.levels):
            return notes
        notes = [note for note in notes if not note.startswith("Left out column")]
        unread = self.origin.table.unreadable.items()
        unused = [name for name, why in unread if name not in used and why not in " ".join(notes)]
        return [*notes, f"Read {listed(used, 10)} as categories.", *left_out(unused)]

    def as_read(self) -> list["pd.Series[float]"]:
        """Its columns, before any step."""
        columns = self.in_range()
        rows = self.rows_to_fill(columns) or slice(None)
        return [column.iloc[rows] for column in columns]

    def in_range(self) -> list["pd.Series[float]"]:
        origin = self.origin
        if isinstance(origin, Simulated):
            return [pd.Series(simulate(origin.process, origin.n, rng=origin.seed), name="value")]
        if isinstance(origin, Given):
            return origin.columns()

        @cache  # Or columns that are derived from each other would take ever longer.
        def column(name: str | None) -> "pd.Series[float]":
            derived = self.derivation(name)
            return derived.of(column) if derived else origin.table.series(name)

        def codes(name: str) -> "pd.Series[float]":
            text = origin.table.categories[name]
            return pd.Series(Coded.of(text).codes, text.index, name=name)

        levels = self.levels
        others = (codes(name) if name in levels else column(name) for name in self.others)
        return [within(each, self.start, self.end) for each in (column(self.column), *others)]

    def rows_to_fill(self, columns: "list[pd.Series[float]]") -> slice | None:
        """The rows between any empty ones at the ends, where filling would invent a future."""
        if not self.preparation.interpolate:
            return None
        known = np.flatnonzero(~np.isnan(columns).all(axis=0)).tolist()
        has_empty_ends = known and known[-1] - known[0] + 1 < columns[0].size
        return slice(known[0], known[-1] + 1) if has_empty_ends else None

    @property
    def process(self) -> Process | None:
        """The process that the finished series follows, if it is known."""
        steps = self.preparation
        if not isinstance(self.origin, Simulated) or steps.transform.log or steps.adjusts:
            return None
        process = self.origin.process
        return Differenced(process) if steps.transform.difference else process
