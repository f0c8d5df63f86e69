"""What a published table is made of: cases that are simulated, and cells that sum them up."""

import csv
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeAlias

import numpy as np

from tsrs.arrays import Floats

# From one array for each measurement, with replications along the last axis, to a figure.
Summary: TypeAlias = Callable[..., Floats]
Measurements: TypeAlias = dict[str, float]
Row: TypeAlias = dict[str, str]


def mean(values: Floats) -> Floats:
    return np.asarray(values.mean(axis=-1))


def median(values: Floats) -> Floats:
    return np.asarray(np.median(values, axis=-1))


def standard_deviation(values: Floats) -> Floats:
    return np.asarray(values.std(axis=-1, ddof=1))


@dataclass(frozen=True)
class Printed:
    """A published figure. ``spread`` is that of one replication, where the paper reveals it."""

    value: float
    decimals: int
    spread: float | None = None

    @classmethod
    def read(cls, text: str, spread: float | None = None) -> Self:
        return cls(float(text), len(text.partition(".")[2]), spread)


@dataclass(frozen=True)
class Cell:
    """One figure of a table: a summary of the measurements that are named in ``of``."""

    method: str
    quantity: str
    summary: Summary
    of: tuple[str, ...]
    # None for a point on a graph, whose height the paper does not print.
    printed: Printed | None = None
    block_length: int | None = None
    # Where there is one replication, the measurement that holds its Monte Carlo error.
    noise: str | None = None


@dataclass(frozen=True)
class Case:
    """One model at one length. ``measure`` makes one replication, for all of its cells."""

    model: str
    n: int
    measure: Callable[[np.random.Generator], Measurements]
    cells: Sequence[Cell]
    # What a graph's estimates aim at.
    truth: float | None = None


@dataclass(frozen=True)
class Experiment:
    """A table or a graph of a paper, and how to make it again."""

    name: str
    paper: str
    title: str
    # Also takes the user's series, if `needs_file`.
    cases: Callable[..., Sequence[Case]]
    # The paper's own count: 0 for a table of formulas, and 1 for one of real data.
    replications: int
    # Roughly what one replication of every case takes on one core.
    seconds: float
    # What a reader should know before judging the result.
    note: str = ""
    is_graph: bool = False
    needs_file: bool = False

    @property
    def is_simulated(self) -> bool:
        return self.replications > 1


def published(file: str, **wanted: object) -> list[Row]:
    """The rows of a shipped table that have these values. They stay text, to keep their digits."""
    path = Path(__file__).with_name("published") / f"{file}.csv"
    with path.open(encoding="utf-8", newline="") as lines:
        rows = list(csv.DictReader(lines))
    return [row for row in rows if all(row[key] == str(value) for key, value in wanted.items())]


def grouped(rows: Sequence[Row], *keys: str) -> list[list[Row]]:
    """The rows that share these columns, in the table's order."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return list(groups.values())
