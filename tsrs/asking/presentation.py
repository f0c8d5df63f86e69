"""The pieces in which a question shows its answer. All text is plain, with users' names in it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from tsrs.inference.estimate import Estimate
from tsrs.inference.result import estimates_in
from tsrs.plots.style import Figure
from tsrs.processes.base import Process
from tsrs.statistics import Statistic


class Test(NamedTuple):
    """The value to test, if one was asked for, and on which side the truth might lie instead."""

    value: float | None = None
    alternative: str = "two-sided"


class View(NamedTuple):
    """A result, and what the reader has asked to see of it."""

    result: Any
    test: Test = Test()
    # Of several values, the place of the one to speak of.
    place: int = 0
    # The columns' names; and the first, with its steps, for an axis and for a sentence.
    names: Sequence[str] = ()
    quantity: str = ""
    subject: str = "the series"
    # Whether the values are logarithms, so that a difference stands for a percentage.
    is_in_logs: bool = False
    # What a simulated series was drawn from.
    process: Process | None = None
    # Whether it is one of a slider's many frames, which leave out what is slow.
    is_preview: bool = False

    @property
    def focus(self) -> Estimate:
        return estimates_in(self.result)[self.place]


class Headline(NamedTuple):
    """A sentence in two parts, of which the second is shown large; and what follows from it."""

    lead: str
    main: str
    verdict: str = ""

    def __str__(self) -> str:
        return f"{self.lead} {self.main}. {self.verdict}".strip()


class Picture(NamedTuple):
    """A figure from `plots.style.figure`, with its name on the page and its height in pixels."""

    name: str
    figure: Figure
    height: int = 380
    # The setting that a click fills with the time under the pointer.
    sets: str = ""
    # Whether a report has it, even if it is not the main one.
    is_reported: bool = False


class Call(NamedTuple):
    """A function of tsrs and its arguments, as code."""

    function: str
    arguments: str
    # The function that takes the same arguments with a list of methods, if there is one.
    for_several: str = ""
    # Lines that print what else a page shows of ``result``.
    then: tuple[str, ...] = ()

    def written(self, keywords: str) -> str:
        return f"tsrs.{self.function}(\n    {self.arguments},\n    {keywords},\n)"


class Reach(NamedTuple):
    """Of a question's slider: its automatic value, and the highest that it offers."""

    automatic: int
    highest: int


class Remedy(NamedTuple):
    """A button's label, and the settings that it changes."""

    label: str
    changes: Mapping[Any, object]


class Part(NamedTuple):
    """One series for a tuning page, the lines of code that leave it in ``x``, and its statistic."""

    series: "pd.Series[float]"
    code: Sequence[str]
    statistic: Statistic
    # What to say after the column's name, if it keeps that.
    suffix: str = ""
