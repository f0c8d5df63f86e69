"""How a series was made. A recipe gives the series, and the code that gives the same series."""

import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsrs.data.samples import SAMPLES
from tsrs.data.table import Table, read_table
from tsrs.data.transforms import bound, within
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.differenced import Differenced
from tsrs.processes.nonlinear import AbsoluteAR
from tsrs.processes.simulation import simulate
from tsrs.reports.preparation import Preparation
from tsrs.reports.script import constructor
from tsrs.timeline.steps import Timeline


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
        table = read_table(name if content is None else content, **options)
        return cls(PurePath(name).name, table, _reader(name, options))

    @classmethod
    def pasted(cls, text: bytes, options: Mapping[str, Any]) -> "Tabular":
        return cls("Pasted values", read_table(text, **options), _reader(text, options))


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
        return f"Simulated {type(self.process).__name__}"

    @property
    def description(self) -> str:
        return "The process is known, so every page draws the truth as a dashed line."


Origin: TypeAlias = Tabular | Simulated


@dataclass(frozen=True)
class Recipe:
    """An origin; for a table, a column or two and a range of times; then the steps."""

    origin: Origin
    column: str | None = None
    start: str = ""
    end: str = ""
    preparation: Preparation = field(default_factory=Preparation)
    second: str | None = None

    def as_read(self) -> list["pd.Series[float]"]:
        """Its one or two columns, before any step."""
        columns = self._in_range()
        rows = self._to_fill(columns) or slice(None)
        return [column.iloc[rows] for column in columns]

    def _in_range(self) -> list["pd.Series[float]"]:
        origin = self.origin
        if isinstance(origin, Simulated):
            return [pd.Series(simulate(origin.process, origin.n, rng=origin.seed), name="value")]
        names = [self.column] if self.second is None else [self.column, self.second]
        return [within(origin.table.series(name), self.start, self.end) for name in names]

    def _to_fill(self, columns: "list[pd.Series[float]]") -> slice | None:
        """The rows between any empty ones at the ends, where filling would invent a future."""
        if not self.preparation.interpolate:
            return None
        known = np.flatnonzero(~np.isnan(columns).any(axis=0)).tolist()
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

    def code(self, has_gaps: bool, most_inline: int = 0) -> list[str]:
        """Lines that leave the series in ``x``. Users' text enters them only through `repr`.

        A file of up to ``most_inline`` values is written out in them, so that they run anywhere.
        """
        origin = self.origin
        if isinstance(origin, Simulated):
            call = f"tsrs.simulate({constructor(origin.process)}, n={origin.n}, rng={origin.seed})"
            lines = [f"x = pd.Series({call})"]
        elif not origin.is_sample and sum(map(len, columns := self.as_read())) <= most_inline:
            lines = _written_out(columns)
        else:
            lines = self._reading(origin)
        return lines + self.preparation.code(has_gaps, is_paired=self.second is not None)

    def _reading(self, origin: Tabular) -> list[str]:
        column = self.column or origin.table.default_column
        lines = [f"x = {origin.reader}, column={column!r})"]
        if self.second is not None:
            each = f"{origin.reader}, column=name) for name in {(column, self.second)!r}"
            lines = [f"x = pd.concat([{each}], axis=1)"]
        ends = [bound(origin.table.frame.index, end) for end in (self.start, self.end)]
        if ends != [None, None]:
            start, end = ("" if end is None else repr(end) for end in ends)
            lines.append(f"x = x.loc[{start}:{end}]")
        if rows := self._to_fill(self._in_range()):
            lines.append(f"x = x.iloc[{rows.start}:{rows.stop}]  # without the empty ends")
        return lines


def _written_out(columns: "list[pd.Series[float]]") -> list[str]:
    def listing(items: Iterable[str]) -> str:
        lines = textwrap.fill(", ".join(items), 92, break_on_hyphens=False)
        return "[\n" + textwrap.indent(lines, "    ") + "\n]"

    def numbers(column: "pd.Series[float]") -> str:
        return listing(map(repr, column.tolist())).replace("nan", "np.nan")

    if len(columns) == 1:
        lines = [f"x = pd.Series({numbers(columns[0])}, name={columns[0].name!r})"]
    else:
        entries = ", ".join(f"{column.name!r}: {numbers(column)}" for column in columns)
        lines = [f"x = pd.DataFrame({{{entries}}})"]
    # Otherwise the numbers do not depend on the times, which would double the script.
    if Timeline.of(index := columns[0].index).skipped:
        times = listing(repr(time.isoformat()) for time in index)
        lines.append(f'x.index = pd.to_datetime({times}, format="ISO8601")')
    return lines
