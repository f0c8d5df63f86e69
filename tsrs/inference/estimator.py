"""From a problem, a method and a request to estimates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats, Seed
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.inference import intervals
from tsrs.inference.acceleration import acceleration
from tsrs.inference.coupling import coupled, share_their_rows
from tsrs.inference.diagnostics import resampling
from tsrs.inference.diagnostics.tails import at_extreme, rests_on_extremes
from tsrs.inference.estimate import Doubts, Estimate
from tsrs.inference.intervals import Check
from tsrs.inference.problem import Outcome, Problem, outcomes
from tsrs.inference.result import Result, result_from
from tsrs.methods import Method, MethodLike, as_method
from tsrs.statistics import Statistic

DEFAULT_RESAMPLES = 2000
MOST_RESAMPLES = 100_000_000


@dataclass(frozen=True)
class Request:
    """The settings of an estimate that do not depend on its method."""

    n_resamples: int
    confidence_level: float
    interval: str | None
    seed: int
    diagnose: bool = True

    @classmethod
    def checked(
        cls, n_resamples: int, level: float, interval: str | None, rng: Seed, diagnose: bool = True
    ) -> "Request":
        return cls(
            checks.whole(n_resamples, "n_resamples", 2, MOST_RESAMPLES),
            checks.inside(level, "confidence_level", 0, 1),
            None if interval is None else checks.one_of(interval, "interval", intervals.INTERVALS),
            checks.seed_of(rng),
            diagnose,
        )

    def for_each_of(self, count: int) -> list["Request"]:
        """For so many separate series, each with a seed of its own."""
        seeds = np.random.SeedSequence(self.seed).generate_state(count).tolist()
        return [replace(self, seed=seed) for seed in seeds]

    @property
    def at_usual_level(self) -> "Request":
        """No draw depends on the level, so this gives a result that `at_level` can restate."""
        return replace(self, confidence_level=0.95)


def run_method(problem: Problem, method: Method, request: Request) -> Estimate:
    """The estimate of one number. Caveats go into the result, and are not issued."""
    (estimate,) = estimates([problem], method, request)
    return estimate


def result_of(problems: Sequence[Problem], method: Method, request: Request) -> Result:
    return result_from(estimates(problems, method, request))


def unchecked_result(x: Any, statistic: Any, method: MethodLike, count: int, rng: Seed) -> Result:
    """What `tsrs.estimate` gives with that many resamples and ``diagnose=False``."""
    request = Request.checked(count, 0.95, None, rng, diagnose=False)
    return result_of(Problem.each(x, statistic, "raise"), as_method(method), request)


def estimates(problems: Sequence[Problem], method: Method, request: Request) -> list[Estimate]:
    """One for each value of each problem, from one joint resampling if they share their rows."""
    if len(problems) == 1 or share_their_rows(problems):
        found = _together(problems, method, request)
    else:
        method = method.for_interval(request.interval).for_table()
        separate = [_together([each], method, request) for each in problems]
        found = coupled(problems, separate, request.n_resamples, request.seed)
    if problems[0].places is None:
        return found
    places = [place for each in problems for place in each.places or ()]
    return [found[which] for which in np.argsort(places)]


def _together(problems: Sequence[Problem], method: Method, request: Request) -> list[Estimate]:
    method, kind, from_tuning = tune(problems, method, request.interval)
    drawn = outcomes(problems, method, request.n_resamples, request.seed)
    return [
        estimate
        for problem, own in zip(problems, drawn, strict=True)
        for estimate in _estimates(problem, own, method, kind, from_tuning, request)
    ]


def _estimates(
    problem: Problem,
    drawn: list[Outcome],
    method: Method,
    kind: str,
    from_tuning: tuple[Caveat, ...],
    request: Request,
) -> Iterator[Estimate]:
    x, statistic, level = problem.x, problem.statistic, request.confidence_level
    accelerations = acceleration(x, statistic, method) if kind == "bca" else np.zeros(len(drawn))
    if request.diagnose:
        too_few = resampling.few_blocks(x, statistic, method) or problem.few_values
        errors = np.array([outcome.standard_error for outcome in drawn])
        are_extreme = rests_on_extremes(x, statistic, problem.values, errors)
    for which, (value, outcome) in enumerate(zip(problem.values.tolist(), drawn, strict=True)):
        if kind == "studentized":
            draws = outcome.studentized or problem.studentized(
                which, method, outcome.attempted, request.seed
            )
            family: intervals.Intervals = intervals.Studentized(draws)
        else:
            family = intervals_of(kind, value, method, outcome, float(accelerations[which]))
        # These are reported even without diagnosis: nothing else would reveal them.
        caveats: tuple[Caveat | Check, ...] = problem.data.about_times + outcome.dropped
        if request.diagnose:
            count = outcome.replicates.size
            off_center: Sequence[Caveat | Check] = resampling.off_center(
                value, outcome.replicates, statistic, method
            )
            beside_value = partial(resampling.beside_value, value, statistic.label)
            caveats = (
                *(each for each in problem.caveats if not method.allows_for(each, statistic)),
                *from_tuning,
                *too_few,
                *at_extreme(x, statistic, value, bool(are_extreme[which])),
                *outcome.doubts,
                *(off_center or [beside_value]),
                *outcome.dropped,
                *([partial(resampling.few_resamples, count)] if family.is_resampled else ()),
                partial(resampling.no_width, statistic.label),
            )
        yield Estimate(
            value=value,
            standard_error=outcome.standard_error,
            replicates=outcome.replicates,
            leave_out_values=outcome.leave_out_values,
            method=method,
            seed=request.seed,
            n=problem.n,
            statistic=statistic,
            n_resamples=outcome.attempted,
            confidence_level=level,
            interval=kind,
            label=None if problem.labels is None else problem.labels[which],
            route=outcome.route,
            widening=outcome.widening,
            allowed_for=outcome.allowed_for,
            intervals=family,
            doubts=Doubts(caveats),
            source=(problem, which),
        )


def tune(
    problems: Sequence[Problem], method: Method, interval: str | None
) -> tuple[Method, str, tuple[Caveat, ...]]:
    """The tuned method, its kind of interval, and the caveats of tuning; or else a refusal.

    Columns share their rows, so the one that needs the longest blocks decides.
    """
    method = method.for_interval(interval)
    if len(problems) > 1 or problems[0].x.ndim > 1:
        method = method.for_table()
    with problems[0].memo.in_use():
        tuned = [method.tuned_to(each.data, each.x, each.statistic) for each in problems]
    method, caveats = max(tuned, key=lambda each: each[0].memory_kept)
    kind = interval or method.default_interval
    if kind != method.default_interval:
        _check_interval(kind, method, problems[0].statistic)
    return method, kind, caveats


def _check_interval(kind: str, method: Method, statistic: Statistic) -> None:
    if kind in ("studentized", "bca") and not method.is_bootstrap:
        raise InputError(
            f'The "{kind}" interval needs new resamples, but the {method.title} works through the '
            f'{method.pieces} of the one series. Use "normal", or a bootstrap such as "cb".',
            methods=["cb"],
        )
    if kind == "studentized" and not statistic.components:
        raise InputError(
            'The "studentized" interval needs each resample\'s own standard error, from an '
            f"influence series, but {quoted(statistic.label)} is computed on the joined resample. "
            'Use "bca", or pass a built-in statistic by its name.',
            page={", or pass a built-in statistic by its name": ""},
        )


def intervals_of(
    kind: str, value: float, method: Method, outcome: Outcome | Estimate, accelerated: float = 0
) -> intervals.Intervals:
    """Of any kind but the studentized one."""
    centered = outcome.replicates
    if not method.centers_on_estimate:
        centered = value + (centered - centered.mean())
    match kind:
        case "percentile":
            return intervals.Percentile(centered)
        case "basic":
            return intervals.Basic(value, centered)
        case "normal":
            return intervals.Normal(value, outcome.standard_error)
    return intervals.BCa(value, centered, accelerated)


def side_by_side(groups: Sequence[Sequence[Estimate]], request: Request) -> list[Floats]:
    """As many replicates of each estimate. Those of one group, from one series, stay together."""
    every = [each for group in groups for each in group]
    if every[0].method.is_bootstrap and len({each.replicates.size for each in every}) == 1:
        return [each.replicates for each in every]
    # Positions are not independent draws, and two series have different numbers of them.
    shares = np.random.default_rng(request.seed).random((len(groups), request.n_resamples))
    return [
        each.replicates[(own * each.replicates.size).astype(np.intp)]
        for group, own in zip(groups, shares, strict=True)
        for each in group
    ]
