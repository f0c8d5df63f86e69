"""From a posed change and a method to its estimates."""

import math
from dataclasses import replace

import numpy as np

from tsrs.arrays import deviations
from tsrs.asking.differences import minus, separately
from tsrs.errors import Caveat
from tsrs.inference.estimate import Doubts, Estimate
from tsrs.inference.estimator import Request, estimates
from tsrs.inference.intervals import OfDifference
from tsrs.inference.problem import Problem
from tsrs.methods import Method
from tsrs.questions.change.effect import as_a_mean, keeps_errors_in_place, problem_of
from tsrs.questions.change.expectation import Expectation
from tsrs.questions.change.intervals import AfterSearch, Hedged, Scaled
from tsrs.questions.change.posing import PLACES, PosedChange
from tsrs.questions.change.search import Search
from tsrs.statistics.design_fit import held_by


def estimates_of(
    posed: PosedChange, method: Method, request: Request, trend: str
) -> list[Estimate]:
    if posed.effects:
        found = _by(method, request, *posed.effects)
    else:
        after, before = separately(posed.sides, method, request, PLACES)
        found = minus(after, before, ("after", "before"), request)
    every = list(posed.expectations.values())
    finished = []
    for which, estimate in enumerate(found):
        # Each column has as many values, unless the statistic takes the columns together.
        is_own = posed.effects or len(posed.sides[0]) == len(every)
        own = [every[which * len(every) // len(found)]] if is_own else every
        is_level = len(own) == 1 and (
            posed.subject.is_of_mean or is_a_level(estimate.parts["after"])
        )
        if is_level:
            estimate = _with_error_of_terms(estimate, own[0], method, request)
        if posed.search is not None:
            estimate = _after_search(estimate, posed.search, len(found) == 1, request.seed)
        if is_level:
            estimate = _hedged(estimate, own[0], method, request)
        else:
            own = [replace(each, rivals=()) for each in own]
        if posed.effects:
            estimate = _with_parts(estimate, own[0])
        has_judged = trend != "none" and posed.subject.is_of_mean
        finished.append(_explained(estimate, own, has_judged, request.diagnose))
    return finished


def _by(method: Method, request: Request, *problems: Problem) -> list[Estimate]:
    in_place = keeps_errors_in_place(method)
    return estimates([as_a_mean(each) if in_place else each for each in problems], method, request)


def is_a_level(part: Estimate) -> bool:
    """Whether it moves along when the series is shifted."""
    statistic, x = part.statistic, part.problem.x
    if statistic.weighs_time or statistic.is_slow or x.ndim > 1 or len(part.problem.values) > 1:
        return False
    moved = statistic.of_series(np.asarray(x + x.std()))
    return bool(np.isclose(moved - part.value, x.std(), rtol=1e-3, atol=0))


def _with_error_of_terms(
    change: Estimate, expectation: Expectation, method: Method, request: Request
) -> Estimate:
    """The sides were resampled net of the terms, whose own error comes on top.

    Least squares makes that error uncorrelated with the plain difference of the sides.
    """
    if change.source is not None or expectation.is_plain or expectation.fitted.is_exact:
        return change
    sizes = [expectation.before, expectation.after]
    weights = expectation.weights - np.repeat([-1 / sizes[0], 1 / sizes[1]], sizes)
    if np.linalg.norm(weights) < 1e-6 * np.linalg.norm(expectation.weights):
        return change
    quiet = replace(request, diagnose=False)
    (terms,) = _by(method, quiet, problem_of(expectation, weights, 0.0, "mean"))
    draws = np.random.default_rng(request.seed).choice(terms.replicates, change.replicates.size)
    return replace(
        change,
        standard_error=math.hypot(change.standard_error, terms.standard_error),
        replicates=change.replicates - deviations(draws),
        intervals=OfDifference((change.value, 0.0), (change.intervals, terms.intervals)),
    )


def _hedged(
    change: Estimate, expectation: Expectation, method: Method, request: Request
) -> Estimate:
    quiet = replace(request, diagnose=False)
    for rival, share in expectation.rivals:
        if not rival.fitted.is_exact:
            value = change.value + rival.effect - expectation.effect
            (other,) = _by(method, quiet, problem_of(rival, rival.weights, value, "mean"))
            change = replace(change, intervals=Hedged(change.intervals, other.intervals, share))
    return change


def _after_search(change: Estimate, search: Search, is_only: bool, seed: int) -> Estimate:
    """Of several values, each is held to the search by its own t ratio."""
    found, by_chance = search.ratios(seed)
    error = abs(change.value) / found if is_only and found else change.standard_error
    return replace(change, intervals=AfterSearch(change.intervals, change.value, error, by_chance))


def _with_parts(effect: Estimate, expectation: Expectation) -> Estimate:
    """What happened is known, so all the error of the effect is that of what was expected."""
    happened = float(expectation.data.values[expectation.before :].mean())
    after = scaled(effect, 0.0, happened)
    expected = scaled(effect, -1.0, happened)
    parts = {
        "after": replace(after, n=expectation.after),
        "expected": replace(expected, n=expectation.before),
    }
    return replace(effect, qualifier="after minus expected", parts=parts)


def scaled(estimate: Estimate, factor: float, shift: float = 0.0) -> Estimate:
    """A shift plus a multiple of it, without its parts and its warnings."""
    return replace(
        estimate,
        value=shift + factor * estimate.value,
        standard_error=abs(factor) * estimate.standard_error,
        replicates=shift + factor * estimate.replicates,
        leave_out_values=None,
        intervals=Scaled(estimate.intervals, factor, shift),
        doubts=Doubts(),
        parts={},
    )


def _explained(
    change: Estimate, expectations: list[Expectation], has_judged: bool, diagnose: bool
) -> Estimate:
    """With the terms in words, and no warning of what they hold.

    ``has_judged`` says that the model has weighed a line and a walk itself.
    """

    def is_held(doubt: object) -> bool:
        if not isinstance(doubt, Caveat):
            return False
        is_judged = has_judged and doubt.code in ("trend", "unit_root")
        return is_judged or any(held_by(each.fitted.design, doubt) for each in expectations)

    def kept(estimate: Estimate) -> Doubts:
        return estimate.doubts._replace(
            each=tuple(d for d in estimate.doubts.each if not is_held(d))
        )

    own = tuple(caveat for each in expectations for caveat in each.caveats if diagnose)
    return replace(
        change,
        terms=tuple(word for each in expectations for word in each.words),
        doubts=Doubts((*own, *kept(change).each)),
        parts={name: replace(part, doubts=kept(part)) for name, part in change.parts.items()},
        is_of_one_series=True,
    )
