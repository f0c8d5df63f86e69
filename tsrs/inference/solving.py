"""From a problem, a method and a request to an estimate."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from tsrs import checks
from tsrs.arrays import Seed
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.inference import intervals
from tsrs.inference.acceleration import acceleration
from tsrs.inference.diagnostics import resampling
from tsrs.inference.diagnostics.extremes import at_extreme
from tsrs.inference.problem import Outcome, Problem
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.statistics import Statistic

DEFAULT_RESAMPLES = 2000
MOST_RESAMPLES = 100_000_000

Outcomes = tuple[list[Estimate], dict[Method, str]]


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


def solve(problem: Problem, method: Method, request: Request) -> Estimate:
    """Estimate from checked inputs. Caveats go into the result, and are not issued."""
    method, kind, from_tuning = settled(problem, method, request.interval)
    statistic = problem.statistic
    outcome = problem.outcome(method, request.n_resamples, request.seed)
    family = _intervals(kind, problem, method, outcome, request.seed)
    ends = family.at(request.confidence_level)
    # These are reported even without diagnosis: nothing else would reveal them.
    caveats = problem.data.about_times + outcome.dropped
    if request.diagnose:
        caveats = (
            *problem.caveats,
            *from_tuning,
            *(resampling.few_blocks(problem.x, statistic, method) or problem.few_values),
            *at_extreme(problem.x, statistic, problem.value, outcome.standard_error, ends),
            *outcome.doubts,
            *(
                resampling.off_center(problem.value, outcome.replicates, statistic, method)
                or resampling.beside_value(problem.value, ends, statistic)
            ),
            *outcome.dropped,
            *resampling.few_resamples(outcome.replicates.size, request.confidence_level)
            * family.is_resampled,
            *resampling.no_width(ends, statistic),
        )
    return Estimate(
        value=problem.value,
        standard_error=outcome.standard_error,
        confidence_interval=ends,
        replicates=outcome.replicates,
        leave_out_values=outcome.leave_out_values,
        method=method,
        seed=request.seed,
        warnings=caveats,
        n=problem.n,
        statistic=statistic,
        n_resamples=outcome.attempted,
        confidence_level=request.confidence_level,
        interval=kind,
        _intervals=family,
    )


def settled(
    problem: Problem, method: Method, interval: str | None
) -> tuple[Method, str, tuple[Caveat, ...]]:
    """The tuned method, its kind of interval, and the caveats of tuning; or else a refusal."""
    method, caveats = method.for_interval(interval).tuned(problem.x, problem.statistic)
    kind = interval or method.default_interval
    if kind != method.default_interval:
        _check_interval(kind, method, problem.statistic)
    return method, kind, caveats


def each_that_can(methods: Iterable[Method], estimate: Callable[[Method], Estimate]) -> Outcomes:
    """The results, and the reason of each method that refuses."""
    results, refusals = [], {}
    for method in methods:
        try:
            results.append(estimate(method))
        except InputError as error:
            refusals[method] = str(error)
    return results, refusals


def _check_interval(kind: str, method: Method, statistic: Statistic) -> None:
    if kind in ("studentized", "bca") and not method.is_bootstrap:
        raise InputError(
            f'The "{kind}" interval needs new resamples, but the {method.title} works through the '
            f'{method.pieces} of the one series. Use "normal", or a bootstrap such as "cb".'
        )
    if kind == "studentized" and not statistic.has_influence:
        raise InputError(
            'The "studentized" interval needs each resample\'s own standard error, from an '
            f"influence series, but {quoted(statistic.label)} is computed on the joined resample. "
            'Use "bca", or pass a built-in statistic by its name.'
        )


def _intervals(
    kind: str, problem: Problem, method: Method, outcome: Outcome, seed: int
) -> intervals.Intervals:
    value, centered = problem.value, outcome.replicates
    if not method.centers_on_estimate:
        centered = value + (centered - centered.mean())
    match kind:
        case "percentile":
            return intervals.Percentile(centered)
        case "basic":
            return intervals.Basic(value, centered)
        case "normal":
            return intervals.Normal(value, outcome.standard_error)
        case "bca":
            return intervals.BCa(
                value, centered, acceleration(problem.x, problem.statistic, method)
            )
    return intervals.Studentized(outcome.pivot or problem.pivot(method, outcome.attempted, seed))
