"""What the engine asks of every method, with defaults that follow from its few hooks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self, TypeAlias, cast

import numpy as np

from tsrs import progress
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, counted_spans
from tsrs.dependence.missing import Observed
from tsrs.dependence.politis_white import BlockLength
from tsrs.errors import Caveat, InputError
from tsrs.methods.auto.allowance import Allowance
from tsrs.methods.blocks import IndexedRows
from tsrs.methods.studentization import StudentizedDraws
from tsrs.settings import Configurable
from tsrs.statistics import Statistic
from tsrs.statistics.probes import depends_on_length

if TYPE_CHECKING:
    from tsrs.methods.base import Method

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
    widenings: Sequence[float] = ()
    # Of the default: which procedure it took, and why.
    route: str = ""


class MethodKernels(Configurable):
    """The built-in methods override these for speed, or where they are no plain bootstrap."""

    # From `Method`.
    abbreviation: ClassVar[str]
    tuned: Callable[..., tuple["Method", tuple[Caveat, ...]]]
    indices: Callable[..., Ints]
    resample: Callable[..., Floats]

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
    # Whether it weighs a fit's residuals against its rows, where other methods need one chosen.
    takes_residual_models: ClassVar[bool] = False

    @property
    def mention(self) -> str:
        """Its short name inside a sentence."""
        return f"the {self.title}" if self.abbreviation.islower() else self.abbreviation

    @property
    def block_size(self) -> float | None:
        """How many values in a row it keeps together, if it works with blocks."""
        return self.settings.get("block_length")

    @property
    def memory_kept(self) -> tuple[float, ...]:
        """How far it keeps rows together. Of its copies tuned on each column, the farthest wins."""
        return (self.block_size or 0,)

    @property
    def draws_rows(self) -> bool:
        raise NotImplementedError

    @property
    def takes_tables(self) -> bool:
        """Whether it treats all the columns of a row alike."""
        return self.draws_rows

    def for_interval(self, interval: str | None) -> "Method":
        """The method to use when that kind of interval is asked for."""
        return cast("Method", self)

    def for_table(self) -> "Method":
        """The method to use for several columns, or else a refusal."""
        if not self.takes_tables:
            raise InputError(
                f"The {self.title} models one series, so it cannot keep several columns together. "
                'Use "auto", or a method of blocks such as "cb".',
                methods=["auto", "cb"],
            )
        return cast("Method", self)

    def tuned_to(
        self, data: Observed, x: Floats, statistic: Statistic
    ) -> tuple["Method", tuple[Caveat, ...]]:
        """As `tuned`, for a method that also needs to know when each value was observed."""
        return self.tuned(x, statistic)

    def allows_for(self, caveat: Caveat, statistic: Statistic) -> bool:
        """Whether it keeps in place what this warning about the data has found."""
        return False

    def allowed_for(self, widening: float) -> tuple[str, ...]:
        """What its interval allows for, in words."""
        return ("a short memory", "a slow one") if widening >= 1.005 else ("a short memory",)

    def _among(self, lengths: BlockLength) -> float:
        """Which of Politis and White's lengths it takes."""
        return lengths.circular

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
        raise InputError(
            f'The {self.title} has no studentized interval. Use "cb" or "sb".', methods=["cb", "sb"]
        )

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
                'such as "cb", or a statistic per value, such as the mean.',
                methods=["cb"],
            )
