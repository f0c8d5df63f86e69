"""How a series was made. A recipe gives the series, and the code that gives the same series."""

from dataclasses import dataclass, field
from typing import TypeAlias

import pandas as pd

from tsrs.data.samples import SAMPLES
from tsrs.data.table import Table
from tsrs.data.transforms import TRANSFORMS, Transform, bound, within
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process, simulate
from tsrs.processes.differenced import Differenced
from tsrs.processes.nonlinear import AbsoluteAR
from tsrs.reports.script import constructor


@dataclass(frozen=True)
class Tabular:
    """A sample, a file or pasted text, already read."""

    title: str
    table: Table
    reader: str  # the call that reads it, up to its closing parenthesis
    description: str = ""

    @classmethod
    def sample(cls, name: str, table: Table) -> "Tabular":
        title, description = SAMPLES[name]
        return cls(title, table, f"tsrs.load_sample({name!r}", description)

    @classmethod
    def file(cls, name: str, table: Table) -> "Tabular":
        return cls(name, table, f"tsrs.read_series({name!r}")

    @classmethod
    def pasted(cls, text: str, table: Table) -> "Tabular":
        return cls("Pasted values", table, f"tsrs.read_series({text.encode()!r}")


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
    """An origin; for a table, a column and a range of times; then a transform."""

    origin: Origin
    column: str | None = None
    start: str = ""
    end: str = ""
    transform: Transform = field(default=TRANSFORMS["none"])

    def series(self) -> "pd.Series[float]":
        origin = self.origin
        if isinstance(origin, Simulated):
            x = pd.Series(simulate(origin.process, origin.n, rng=origin.seed), name="value")
        else:
            x = within(origin.table.series(self.column), self.start, self.end)
        return self.transform.apply(x)

    @property
    def process(self) -> Process | None:
        """The process that the finished series follows, if it is known."""
        if not isinstance(self.origin, Simulated) or self.transform.log:
            return None
        process = self.origin.process
        return Differenced(process) if self.transform.difference else process

    def code(self, has_gaps: bool) -> list[str]:
        """Lines that leave the series in ``x``. Users' text enters them only through `repr`."""
        origin = self.origin
        if isinstance(origin, Simulated):
            lines = [
                f"x = tsrs.simulate({constructor(origin.process)}, n={origin.n}, rng={origin.seed})"
            ]
        else:
            column = self.column or origin.table.default_column
            lines = [f"x = {origin.reader}, column={column!r})"]
            ends = [bound(origin.table.frame.index, end) for end in (self.start, self.end)]
            if ends != [None, None]:
                start, end = ("" if end is None else repr(end) for end in ends)
                lines.append(f"x = x.loc[{start}:{end}]")
            if has_gaps:
                lines.append("x = x.dropna()  # omit the gaps")
        if self.transform.log:
            lines.append("x = np.log(x)")
        if self.transform.difference:
            lines.append("x = np.diff(x)")
        return lines
