"""What every method provides."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self, TypeAlias, TypeVar

import numpy as np

from tsrs import progress
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, counted_spans
from tsrs.dependence.missing import Observed
from tsrs.dependence.politis_white import BlockLength
from tsrs.errors import Caveat, InputError
from tsrs.methods.allowance import Allowance
from tsrs.methods.block_length_selection import check_length, suggested_length
from tsrs.methods.blocks import IndexedRows
from tsrs.methods.studentization import StudentizedDraws
from tsrs.settings import Configurable, derived
from tsrs.statistics import Statistic
from tsrs.statistics.probes import depends_on_length

Number = TypeVar("Number", int, float)
# One column, and the statistic as it was fitted to that.
Column: TypeAlias = tuple[Floats, Statistic]


class Replicates(NamedTuple):
    """Draws that mimic the statistic's distribution, one a row; NaN where it was undefined."""

    values: Floats
    # Given where the method's formula is not just their standard deviation.
    standard_error: float | Floats | None = None
    leave_out_values: Floats | None = None
    caveats: tuple[Caveat, ...] = ()
    # One for each value, where the replicates were studentized to begin with.
    studentized: Sequence[StudentizedDraws] = ()
    # One for each value, where the method looks for a slow memory.
    allowances: Sequence[Allowance | None] = ()


@dataclass(frozen=True)
class Method(Configurable):
    """The base of a method of your own. A subclass is a frozen dataclass of its settings.

    It needs one of two functions. `indices` says which rows each resample holds, and then serves
    every statistic and any table. `resample` builds new series instead, and takes one column.

    A setting of None is chosen from the data, by `tuned`. That already fills in a
    ``block_length``; extend it for any other.

    Attributes
    ----------
    name, abbreviation, title : str
        What to type, its label in a figure, and its name in full. By default, from the class's.
    color : str
        "blue", "orange", "green", "purple", "gold", "indigo" or "gray".
    sources : tuple of str
        Whom a report credits, such as ``("Shao 2010",)``.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> class Independent(tsrs.Method):
    ...     def indices(self, n, count, rng):
    ...         return rng.integers(n, size=(count, n))
    >>> nile = tsrs.load_sample("nile_flow")
    >>> round(tsrs.estimate(nile, "mean", Independent(), rng=1).standard_error)
    17
    """

    abbreviation: ClassVar[str] = derived(lambda kind: kind.name)
    color: ClassVar[str] = "gray"
    # Keys of `reports.sources.SOURCES`, or else the citations themselves.
    sources: ClassVar[tuple[str, ...]] = ()
    default_interval: ClassVar[str] = "percentile"
    # What it computes the statistic on, in the plural.
    pieces: ClassVar[str] = "resamples"
    is_random: ClassVar[bool] = True
    # Whether it draws new series, which the studentized and the BCa interval need.
    is_bootstrap: ClassVar[bool] = True
    # If not, intervals are built from the deviations about the replicates' own mean.
    centers_on_estimate: ClassVar[bool] = True
    # Whether `variances_of_mean`, on a statistic's influence series, will do for a tuning curve.
    follows_influence: ClassVar[bool] = False

    @property
    def mention(self) -> str:
        """Its short name inside a sentence."""
        return f"the {self.title}" if self.abbreviation.islower() else self.abbreviation

    @property
    def label(self) -> str:
        """The name in full, with the settings."""
        return self.title_with_settings

    @property
    def block_size(self) -> float | None:
        """How many values in a row it keeps together, if it works with blocks."""
        return self.settings.get("block_length")

    @property
    def urgency(self) -> tuple[float, ...]:
        """Columns share their rows. Of its copies tuned on each, the highest in this serves all."""
        return (self.block_size or 0,)

    @property
    def draws_rows(self) -> bool:
        return type(self).indices is not Method.indices

    @property
    def takes_tables(self) -> bool:
        """Whether it treats all the columns of a row alike."""
        return self.draws_rows

    def for_interval(self, interval: str | None) -> "Method":
        """The method to use when that kind of interval is asked for."""
        return self

    def for_table(self) -> "Method":
        """The method to use for several columns, or else a refusal."""
        if not self.takes_tables:
            raise InputError(
                f"The {self.title} models one series, so it cannot keep several columns together. "
                'Use "auto", or a method of blocks such as "cb".'
            )
        return self

    def tuned(self, x: Floats, statistic: Statistic) -> tuple["Method", tuple[Caveat, ...]]:
        """A copy with every setting filled in and checked, and any doubts about that.

        The functions below are called only on what this returns.
        """
        if "block_length" not in self.settings:
            return self, ()
        if (length := self.settings["block_length"]) is not None:
            check_length(length, x.shape[-1], statistic)
            return self, ()
        suggested = suggested_length(x, statistic)
        return self.with_setting("block_length", self._among(suggested)), suggested.warnings

    def tuned_to(
        self, data: Observed, x: Floats, statistic: Statistic
    ) -> tuple["Method", tuple[Caveat, ...]]:
        """As `tuned`, for a method that also needs to know when each value was observed."""
        return self.tuned(x, statistic)

    def allows_for(self, caveat: Caveat, statistic: Statistic) -> bool:
        """Whether it keeps in place what this warning about the data has found."""
        return False

    def _among(self, lengths: BlockLength) -> float:
        """Which of Politis and White's lengths it takes."""
        return lengths.circular

    def indices(self, n: int, count: int, rng: np.random.Generator) -> Ints:
        """The positions, from 0 to n − 1, that each resample holds: shape (count, n)."""
        raise InputError(
            f"The {self.title} does not draw rows of the data, so it has no indices. Use a block "
            'bootstrap, such as "cb" or "sb".'
        )

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Resamples of one series: shape (count, n)."""
        if not self.draws_rows:
            raise InputError(
                f"The {self.title} draws no new series: it works through the {self.pieces} of the "
                'one that it has. To get resamples, use a bootstrap, such as "cb" or "m2bb".'
            )
        return x[self.indices_of_length(x.size, x.size, count, rng)]

    def indices_of_length(self, n: int, length: int, count: int, rng: np.random.Generator) -> Ints:
        """As `indices`, cut to this length, or with several joined end to end."""
        each = -(-length // n)
        drawn = np.concatenate(list(self._index_batches(n, each * count, rng)))
        return drawn.reshape(count, -1)[:, :length]

    def resample_of_length(
        self, x: Floats, length: int, count: int, rng: np.random.Generator
    ) -> Floats:
        """As `resample`, cut to this length, or with several joined end to end."""
        if self.draws_rows:
            return x[self.indices_of_length(x.size, length, count, rng)]
        each = -(-length // x.size)
        return self.resample(x, each * count, rng).reshape(count, -1)[:, :length]

    def replicate_count(self, n: int, statistic: Statistic, asked: int) -> int:
        """How many replicates it gives. A jackknife has one for each position of its block."""
        return asked

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        """The statistic on each resample. ``count`` is what `replicate_count` gave."""
        if self.draws_rows:
            rows = statistic.rows(x)
            batches = self._index_batches(rows.size, count, rng)
            return Replicates(np.concatenate([rows.evaluate(IndexedRows(b)) for b in batches]))
        if type(self).resample is Method.resample:
            raise InputError(f"The {self.title} must define indices or resample.")
        self._require_one_column(x)
        sizes = (last - first for first, last in counted_spans(count, VALUES_AT_A_TIME // x.size))
        series = (np.asarray(self.resample(x, size, rng), dtype=float) for size in sizes)
        return Replicates(np.concatenate([statistic.of_series(batch) for batch in series]))

    def joint_replicates(
        self, columns: Sequence[Column], count: int, seed: int
    ) -> list[Replicates]:
        """Of a statistic on each column. From one seed, every column gets the same rows."""
        return progress.in_turn(
            lambda column: self.replicates(*column, count, np.random.default_rng(seed)), columns
        )

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        """The error of a centered series' mean, and each resample's mean over its own error."""
        raise InputError(f'The {self.title} has no studentized interval. Use "cb" or "sb".')

    def mean_of_resamples(self, x: Floats) -> float:
        """Exactly, where the means of a bootstrap's resamples center."""
        return float(x.mean())

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float] | None:
        """Exactly, the variance of the mean under each of several settings; None if unknown."""
        return None

    def _index_batches(self, n: int, count: int, rng: np.random.Generator) -> Iterator[Ints]:
        for first, last in counted_spans(count, VALUES_AT_A_TIME // n):
            drawn = np.asarray(self.indices(n, last - first, rng))
            fits = drawn.shape == (last - first, n) and drawn.dtype.kind in "iu"
            if not fits or drawn.min() < 0 or drawn.max() >= n:
                raise InputError(
                    f"The indices of the {self.title} must be whole numbers from 0 to {n - 1:,}, "
                    f"of shape {(last - first, n)}, got {drawn.dtype} of shape {drawn.shape}."
                )
            yield drawn

    def _require_one_column(self, x: Floats) -> None:
        if x.ndim > 1:
            self.for_table()

    def _refuse_totals(self, x: Floats, statistic: Statistic) -> None:
        if depends_on_length(x, statistic):
            raise InputError(
                f"The {statistic.label} grows or shrinks with the length of the series, as a sum "
                f"does, but the {self.title} compares stretches of other lengths. Use a bootstrap, "
                'such as "cb", or a statistic per value, such as the mean.'
            )


def in_common(methods: Iterable[Method]) -> Method:
    """The first, with each setting unset that the others chose differently."""
    first, *others = {id(each): each for each in methods}.values()
    for name, setting in first.settings.items():
        if any(each.settings.get(name) != setting for each in others):
            first = first.with_setting(name, None)
    return first


def given(setting: Number | None) -> Number:
    """A setting of a tuned method."""
    assert setting is not None, "tuned() fills it in"
    return setting
