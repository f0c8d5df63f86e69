"""Forecasts from earlier origins, and how they did."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import special

from tsrs import checks, progress
from tsrs.arrays import Floats, Ints
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, percent, quoted
from tsrs.inference.estimator import Request
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.questions.forecast.history import History, Terms
from tsrs.questions.forecast.known import Known
from tsrs.questions.forecast.mixture import Mixture
from tsrs.questions.forecast.paths import futures
from tsrs.series import FEWEST_VALUES
from tsrs.threads import one_thread
from tsrs.timeline.times import as_times

BASELINE = "as last season"
LOSSES = ("interval_score", "error")
USUAL_ORIGINS, MOST_ORIGINS = 30, 1000
# A record that is this unlikely for a fan that holds its level gets a warning.
_CHANCE = 0.05


class Trial(NamedTuple):
    """One forecast from an earlier origin, which is the number of values that it had."""

    origin: int
    # The steps at which a value came, from 0, and those values.
    steps: Ints
    outcomes: Floats
    # By name: the forecast and the two ends (rows) at each of those steps.
    fans: dict[str, Floats]


@one_thread()
def fans_from(
    seen: Known, terms: Terms, methods: dict[str, Method], request: Request
) -> dict[str, Floats]:
    """The fans of each method. Every choice is made afresh, from the values in ``seen``."""
    history = History.of(seen, terms)
    mixture, tail = Mixture.of(history, terms), (1 - request.confidence_level) / 2
    fans = {
        name: np.quantile(
            futures(mixture, method, request.n_resamples, request.seed).paths,
            [0.5, tail, 1 - tail],
            axis=0,
        )
        for name, method in methods.items()
    }
    return fans | {BASELINE: _as_last_season(seen, history, tail)}


def _as_last_season(seen: Known, history: History, tail: float) -> Floats:
    """The last value of the same season, in the textbook's normal interval for a seasonal walk."""
    lag = max(history.lags, default=1) if history.seasons else 1
    past, future = np.split(seen.times.counts, [seen.values.size])
    latest = pd.Series(seen.values, past)
    changes = (latest - latest.reindex(past - lag).to_numpy()).dropna().to_numpy()
    changes = changes if changes.size else np.diff(seen.values)
    cycles = np.ceil((future - past[-1]) / lag)
    values = latest.groupby(past % lag).last().reindex(future % lag).fillna(seen.values[-1])
    margins = special.ndtri(1 - tail) * np.sqrt(np.mean(changes**2) * cycles)
    return history.possible.clipped(np.asarray(values.to_numpy() + np.outer([0, -1, 1], margins)))


@dataclass(frozen=True, eq=False)
class Record:
    """Trials, oldest first."""

    trials: tuple[Trial, ...]
    level: float
    # Why an origin was passed over, if one was.
    refusal: str

    @classmethod
    def of(
        cls,
        known: Known,
        positions: Ints,
        origins: Sequence[int],
        steps: int,
        terms: Terms,
        methods: dict[str, Method],
        request: Request,
    ) -> Self:
        """``positions`` are the values' steps. An origin too early for the terms is passed over."""
        trials = []
        refusal = InputError(
            f"An origin needs a value within the next {counted(steps, 'step')}. Choose others."
        )
        with progress.counting("Backtest", len(origins), quiet=len(origins) <= USUAL_ORIGINS):
            for origin in progress.each(origins):
                ahead = positions[origin : origin + steps] - positions[origin - 1] - 1
                if not (ahead := ahead[ahead < steps]).size:
                    continue
                end = origin + ahead.size
                try:
                    fans = fans_from(known.between(0, origin, end), terms, methods, request)
                    trials.append(Trial(origin, ahead, known.values[origin:end], fans))
                except InputError as error:
                    refusal = error
        if not trials:
            raise refusal
        return cls(tuple(trials), request.confidence_level, str(refusal))

    @property
    def names(self) -> list[str]:
        return list(self.trials[0].fans)

    @lazy
    def scores(self) -> pd.DataFrame:
        """One row a method and outcome. The interval score is Gneiting and Raftery's (2007)."""
        outcomes = np.concatenate([each.outcomes for each in self.trials])
        places = {
            "origin": np.concatenate([np.full(it.steps.size, it.origin) for it in self.trials]),
            "step": np.concatenate([each.steps for each in self.trials]) + 1,
        }
        tables = []
        for name in self.names:
            value, low, high = np.hstack([each.fans[name] for each in self.trials])
            miss = np.maximum(low - outcomes, 0) + np.maximum(outcomes - high, 0)
            scores = {
                "coverage": (miss <= 1e-12 * np.abs(outcomes)).astype(float),
                "interval_score": high - low + 2 / (1 - self.level) * miss,
                "error": np.abs(outcomes - value),
                "length": high - low,
            }
            tables.append(pd.DataFrame({"method": name} | places | scores))
        return pd.concat(tables, ignore_index=True)

    def by_step(self) -> pd.DataFrame:
        groups = self.scores.drop(columns="origin").groupby(["method", "step"])
        return groups.mean().assign(origins=groups.size()).loc[self.names].reset_index()

    def by_origin(self, loss: str, labels: "pd.Index[Any]") -> pd.DataFrame:
        """``labels`` are those of the values. An origin goes by the last that it had."""
        table = self.scores.pivot_table(loss, "origin", "method")[self.names]
        return table.set_axis(labels[table.index - 1]).rename_axis(columns=None)

    def of_method(self, name: str | None = None) -> pd.DataFrame:
        """Its rows of `scores`; by default, the first method's."""
        return self.scores[self.scores["method"] == (name or self.names[0])]

    def held(self, name: str | None = None) -> tuple[int, int]:
        """How many outcomes a method's fans held, and of how many."""
        held = self.of_method(name)["coverage"]
        return int(held.sum()), held.size

    def caveats(self) -> tuple[Caveat, ...]:
        """One fan's misses come in runs, so its steps count as the root of their number."""
        held, judged = self.held()
        count = sum(each.steps.size**0.5 for each in self.trials)
        misses = count * (1 - held / judged)
        # The binomial chance of that many misses or more.
        if held == judged or special.betainc(misses, count - misses + 1, 1 - self.level) > _CHANCE:
            return ()
        return (
            Caveat(
                "track_record",
                f"Earlier {percent(self.level)} fans held only {held:,} of {judged:,} values, so "
                "this one may be too narrow as well.",
                "Look for a break in the series, and use the part after it; or treat the fan as "
                "the least that could happen.",
            ),
        )


def spaced_origins(n: int, steps: int, count: int, stride: int) -> list[int]:
    """The last ones that leave all their steps to be seen, and a third of the series to fit."""
    earliest = max(FEWEST_VALUES, n // 3)
    if n - steps < earliest:
        raise InputError(
            f"A backtest of {counted(steps, 'step')} needs {earliest:,} values to start from, and "
            f"then those steps, but the series has {n:,} in all. Ask for fewer steps, or use a "
            "longer series."
        )
    stride = max(min(stride, (n - steps - max(earliest, n // 2)) // max(count - 1, 1)), 1)
    return list(range(n - steps, earliest - 1, -stride))[:count][::-1]


def chosen_origins(origins: Any, data: Observed, n: int, steps: int) -> list[int]:
    """From a number of them, or from their labels. ``n`` of the last values are in use."""
    if origins is None or not (np.iterable(origins) or isinstance(origins, pd.Timestamp)):
        count = USUAL_ORIGINS if origins is None else checks.whole(origins, "origins", 1)
        checks.between(count, "origins", 1, MOST_ORIGINS)
        # A stride of one whole horizon would always start at the same place of a season.
        found = spaced_origins(n, steps, count, steps - 1)
        if origins is not None and len(found) < count:
            raise InputError(
                f"The series has room for {counted(len(found), 'origin')} of "
                f"{counted(steps, 'step')}, not {count:,}. Ask for fewer of either."
            )
        return found
    labels = list(origins) if np.iterable(origins) and not isinstance(origins, str) else [origins]
    checks.between(len(labels), "The number of origins", 1, MOST_ORIGINS)
    return sorted(set(_places(labels, data, n, steps)))


def _places(labels: list[Hashable], data: Observed, n: int, steps: int) -> Iterator[int]:
    own = data.labels[-n:]
    for label in labels:
        times = as_times(pd.Index([label])) if isinstance(own, pd.DatetimeIndex) else None
        key: Any = label if times is None else times[0]
        try:
            found: Ints = np.flatnonzero(own <= key)
        except (TypeError, ValueError):
            raise InputError(
                f"The origin {quoted(label)} is no time of this series. Give labels of its index, "
                "or the number of origins."
            ) from None
        if not FEWEST_VALUES <= (origin := int(found.max(initial=-1)) + 1) <= n - steps:
            raise InputError(
                f"The origin {quoted(label)} has {counted(origin, 'value')} up to it and "
                f"{n - origin:,} after it, but needs {FEWEST_VALUES} and {steps:,}. Choose another."
            )
        yield origin


def named(methods: Sequence[Method]) -> dict[str, Method]:
    """By their short names, or by their labels where two share a name."""
    names = [each.name for each in methods]
    return {each.name if names.count(each.name) == 1 else each.label: each for each in methods}
