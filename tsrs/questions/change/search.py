"""Looking for the time of a change (Andrews 1993), and how sure that time is."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy import special, stats

from tsrs.arrays import Floats, Ints, deviations, equal_borders
from tsrs.dependence.long_run import AveragedAutoregression, rebinned, usual_max_order
from tsrs.dependence.whitening import Whitening
from tsrs.design.design import Design
from tsrs.design.season_choice import seasons_of
from tsrs.design.terms import Line, Ramp, Step
from tsrs.errors import InputError
from tsrs.inference.problem import Problem
from tsrs.methods.auto.constants import LONGEST_OF_SEVERAL, LONGEST_SIEVE
from tsrs.methods.auto.studentized_sieve import EndlessRun
from tsrs.questions.change.choice import Column, Terms, with_a_line
from tsrs.series import FEWEST_VALUES
from tsrs.statistics.design_fit import WANDERS_FROM, DesignFit, wandering_odds
from tsrs.statistics.jackknife_updates import Deletions

# No date is tried within this share of an end.
_TRIMMED = 0.1
# What a line must earn, in long-run variances, beside a step that is free to move.
_COST_OF_A_LINE = 11
# The other shocks of a walk lack the largest, which chance can take this much further out.
_BEYOND_THE_SEEN = 1.5
_RESAMPLES, _MOST_DELETIONS = 600, 300


class Ratios(NamedTuple):
    """The size of the t ratio at the best date: of the data, and of series with no change."""

    found: float
    by_chance: Floats


@dataclass(frozen=True, eq=False)
class Scan:
    """How much of a series a change would explain at each row, beside the terms of a design."""

    fitted: DesignFit
    # The steps of its rows on the table's timeline.
    positions: Ints
    # A step, or for a change of slope, a ramp.
    kind: type[Step] = Step

    def gains(self) -> Floats:
        """The fall in the sum of squares, if that row were the first after; 0 near the ends."""
        fit, whitening = self.fitted.fit, self.fitted.whitening
        return _gains(fit.residuals, fit.basis, whitening, self.kind)

    def with_change(self, row: int) -> DesignFit:
        design = self.fitted.design
        return replace(self.fitted, design=design.plus(self.kind(design.times.steps[row])))


@dataclass(frozen=True, eq=False)
class Search:
    """The best step of a timeline for a change, by the scans of one series or several."""

    steps: Ints
    scores: Floats
    # The scan that shows the change most clearly.
    leading: Scan
    _drawn: dict[int, Ratios] = field(default_factory=dict)

    @classmethod
    def over(cls, scans: Sequence[Scan]) -> "Search":
        first = max(each.positions[_trimmed(each.positions.size)] for each in scans)
        last = min(each.positions[-_trimmed(each.positions.size)] for each in scans)
        steps = np.unique(np.concatenate([each.positions for each in scans]))
        if not (steps := steps[(first <= steps) & (steps <= last)]).size:
            raise InputError(
                f"No time has {FEWEST_VALUES} values of every column on each side. Search one "
                "column at a time."
            )
        total, leading, highest = np.zeros(steps.size), scans[0], 0.0
        for scan in scans:
            scores = _scores(scan)[np.searchsorted(scan.positions, steps)]
            total += scores
            if scores.max() > highest:
                leading, highest = scan, scores.max()
        return cls(steps, total, leading)

    @property
    def best(self) -> int:
        return int(self.steps[self.scores.argmax()])

    def ratios(self, seed: int) -> Ratios:
        """Search again in each resample of a series that has no change."""
        if seed not in self._drawn:
            row = int(np.searchsorted(self.leading.positions, self.best))
            draw = _of_walks if self.leading.fitted.wanders else _of_stationary
            self._drawn[seed] = draw(self.leading, row, np.random.default_rng([seed, 1]))
        return self._drawn[seed]


def plausible(scores: Floats, level: float) -> tuple[int, int]:
    """The first and the last place that a likelihood ratio test does not reject."""
    kept = np.flatnonzero(scores >= scores.max() + 2 * math.log(1 - math.sqrt(level)))
    return int(kept[0]), int(kept[-1])


def scan_of_level(column: Column, terms: Terms) -> Scan:
    """With the terms that the series needs beside a step, wherever that is."""
    y, design, positions = column.data.values, column.design, column.data.positions
    if y.size < 2 * FEWEST_VALUES:
        raise InputError(
            f"A search for a change needs {FEWEST_VALUES} values on each side, but the series has "
            f"only {y.size}. Use a longer one, or give the time."
        )

    def scan(chosen: Design, wanders: bool = False) -> Scan:
        return Scan(DesignFit(chosen, y, wanders), positions)

    lined = with_a_line(y, design, terms.trend)
    seasons = seasons_of(y, _at_best(scan(lined)).design, terms.season).seasons
    level, sloped = scan(design.plus(*seasons)), scan(lined.plus(*seasons))
    if terms.trend == "none":
        return level
    if wandering_odds(y, sloped.fitted.design, with_a_step=True) > WANDERS_FROM:
        return scan(sloped.fitted.design, wanders=True)
    flat, tilted = _at_best(level), _at_best(sloped)
    saved = np.sum(flat.plain.residuals**2) - np.sum(tilted.plain.residuals**2)
    # A line and a step together can take out so much that the rest seems to have negative memory.
    rest = tilted.plain.residuals
    needs_line = saved > _COST_OF_A_LINE * max(_long_run_variance(rest), rest.var())
    return sloped if terms.trend == "line" or needs_line else level


def scans_of_statistic(problem: Problem, has_line: bool) -> Iterator[Scan]:
    """A statistic changes where the mean of its influence series does.

    That is scanned as normal scores, since a few wild values would decide the date.
    """
    data, design = problem.data, Column(problem.data).design
    if problem.statistic.weighs_time and data.values.ndim == 1:
        yield Scan(DesignFit(design.plus(Line()), data.values), data.positions, Ramp)
        return
    for series in filter(np.any, _influences(problem)):
        own = design.rows(np.arange(series.size)).plus(*[Line()] * has_line)
        yield Scan(
            DesignFit(own, special.ndtri(stats.rankdata(series) / (series.size + 1))),
            data.positions[: series.size],
        )


def _influences(problem: Problem) -> list[Floats]:
    """Without a formula, from how far leaving out each stretch moves the statistic."""
    x, statistic, n = problem.x, problem.statistic, problem.n
    if found := statistic.influences(x):
        return found
    starts = equal_borders(n, min(n, _MOST_DELETIONS))[:-1]
    lengths = np.diff(starts, append=n)
    with suppress(InputError):
        left = statistic.without(x, Deletions(starts, lengths)).reshape(starts.size, -1)
        pulls = np.nan_to_num(problem.values - left) / lengths[:, None]
        return list(deviations(np.repeat(pulls, lengths, axis=0).T))
    return statistic.tuning_series(x)


def _trimmed(n: int) -> int:
    return min(max(int(_TRIMMED * n), FEWEST_VALUES), n // 2)


def _at_best(scan: Scan) -> DesignFit:
    gains = scan.gains()
    return scan.with_change(int(gains.argmax())) if gains.any() else scan.fitted


def _gains(residuals: Floats, basis: Floats, whitening: Whitening, kind: type[Step]) -> Floats:
    """A step's product with a series is the sum of its later values. A ramp's sums those."""
    n, is_ramp = residuals.shape[-1], kind is Ramp

    def products(series: Floats) -> Floats:
        sums = np.cumsum(whitening.on_values(series)[..., ::-1], axis=-1)
        return np.asarray(np.cumsum(sums, axis=-1) - sums if is_ramp else sums)[..., ::-1]

    even = whitening._replace(roots=None if whitening.roots is None else np.ones(n))
    sizes = np.cumsum(even(np.arange(n, dtype=float) if is_ramp else np.ones(n)) ** 2)[::-1]
    sizes = sizes if whitening.roots is None else sizes / whitening.roots**2
    left = sizes - sum(products(each) ** 2 for each in basis)
    is_open = left > 1e-8 * sizes
    is_open[: _trimmed(n)] = is_open[n - _trimmed(n) + 1 :] = False
    return np.asarray(products(residuals) ** 2 / np.where(is_open, left, np.inf))


def _long_run_variance(residuals: Floats) -> float:
    """Of the bias-corrected autoregression, since a fitted step takes memory out."""
    series = rebinned(residuals, LONGEST_SIEVE)
    if not series.any():
        return 0.0
    blend = AveragedAutoregression.fit(series, terms=2)
    return blend.unbiased(blend.model()).long_run_variance * residuals.size / series.size


def _scores(scan: Scan) -> Floats:
    """Were the change earlier, the rows between would have the spread of those after."""
    gains = scan.gains()
    if not gains.any():
        return gains
    best = int(gains.argmax())
    rest = scan.with_change(best).fit.residuals
    whole = rest.var() if scan.fitted.wanders else _long_run_variance(rest)
    whole = max(whole, 1e-12 * gains[best])
    shares = [
        max(side.var() / rest.var(), 1) if rest.any() else 1 for side in np.split(rest, [best])
    ]
    falls = (gains[best] - gains) / np.where(np.arange(gains.size) < best, *shares[::-1])
    return np.asarray((gains[best] - falls) / whole)


def _of_stationary(scan: Scan, row: int, rng: np.random.Generator) -> Ratios:
    """From a sieve of the residuals. Each series is searched, and studentized by a new fit."""
    n = scan.positions.size
    model = scan.fitted.model(np.ones(n)).shortened(LONGEST_OF_SEVERAL)
    basis, m = model.basis, model.residuals.size
    errors = rebinned(scan.with_change(row).plain.residuals, m)
    if not errors.any():
        return Ratios(0.0, np.ones(1))
    order, terms = usual_max_order(m), model.terms + 1

    def best_ratios(series: Floats) -> Floats:
        residuals = series - series @ basis.T @ basis
        gains = _gains(residuals, basis, Whitening(None), scan.kind)
        since = np.arange(m) - gains.argmax(axis=1)[:, None]
        changes = np.maximum(since, 0.0) if scan.kind is Ramp else (since >= 0).astype(float)
        changes -= changes @ basis.T @ basis
        sizes = np.vecdot(changes, residuals) / np.vecdot(changes, changes).clip(min=1e-12)
        own = AveragedAutoregression.fit(residuals - sizes[:, None] * changes, order, terms)
        return np.asarray(np.sqrt(gains.max(axis=1) / own.inflation) / own.spreads)

    # The change's own interval must exclude 0 too, and has allowed for heavy tails.
    blend = AveragedAutoregression.fit(errors, order, terms + 1)
    endless = EndlessRun(
        [blend.unbiased(blend.model())], lambda k: rng.normal(size=(1, k)), np.float64
    )
    by_chance = [best_ratios(batch[:, 0]) for batch in endless.batches(m, _RESAMPLES)]
    return Ratios(best_ratios(model.residuals[None]).item(), np.concatenate(by_chance))


def _of_walks(scan: Scan, row: int, rng: np.random.Generator) -> Ratios:
    """A walk's best step is its largest shock. That of k draws lies at a quantile u^(1/k)."""
    sizes = np.abs(scan.with_change(row).fit.residuals)
    tried = sizes.size - 2 * _trimmed(sizes.size) + 1
    largest = _BEYOND_THE_SEEN * np.quantile(sizes, rng.random(_RESAMPLES) ** (1 / tried))
    spread = math.sqrt(np.mean(sizes**2)) or 1.0
    return Ratios(math.sqrt(scan.gains()[row]) / spread, largest / spread)
