"""Estimates that rest on different rows of one table, and how they move together."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.errors import InputError
from tsrs.inference.estimate import Estimate
from tsrs.inference.problem import Problem
from tsrs.methods.block_length_selection import suggested_length
from tsrs.statistics.jackknife_updates import Deletions

_MOST_STRETCHES = 500


def share_their_rows(problems: Sequence[Problem]) -> bool:
    first, *others = (problem.data for problem in problems)
    return all(
        each.positions is first.positions or np.array_equal(each.ticks, first.ticks)
        for each in others
    )


def coupled(
    problems: Sequence[Problem], separate: Sequence[Sequence[Estimate]], count: int, seed: int
) -> list[Estimate]:
    """Each keeps its own draws, which are put in one joint order (Iman & Conover 1982).

    The table is cut into stretches as long as a block. Each stretch gets one normal multiplier a
    draw, on its pull on every value. So values move together only through the times they share.
    """
    ticks: Any = np.unique(np.concatenate([problem.data.ticks for problem in problems]))
    block = max(suggested_length(each.x, each.statistic).circular for each in problems)
    stretches = int(np.clip(ticks.size // block, 2, _MOST_STRETCHES))
    multipliers = np.random.default_rng(seed).standard_normal((count, stretches))
    found = []
    for problem, estimates in zip(problems, separate, strict=True):
        places = np.searchsorted(ticks, problem.data.ticks) * stretches // ticks.size
        pulls, orders = _pulls(problem, places, stretches), []
        for guide, own in zip(pulls @ multipliers.T, estimates, strict=False):
            size = own.replicates.size
            ranks = (np.argsort(np.argsort(guide)) + 0.5) * size // count
            orders.append(np.argsort(own.replicates)[ranks.astype(np.intp)])
        # Where only the first value has a pull, the others keep their place by it.
        orders += orders[:1] * (len(estimates) - len(orders))
        pairs = zip(estimates, orders, strict=True)
        found += [replace(each, replicates=each.replicates[order]) for each, order in pairs]
    return found


def _pulls(problem: Problem, places: Ints, stretches: int) -> Floats:
    """How far each stretch (columns) moves each value, or else the first, up to a factor."""
    x, statistic = problem.x, problem.statistic
    if not statistic.is_linearizable and not statistic.is_slow:
        own, starts, lengths = np.unique(places, return_index=True, return_counts=True)
        with suppress(InputError):
            moves = problem.values - statistic.without(x, Deletions(starts, lengths)).reshape(
                own.size, -1
            )
            pulls = np.zeros((problem.values.size, stretches))
            pulls[:, own] = np.nan_to_num(moves.T)
            return pulls
    series = statistic.influences(x) or statistic.tuning_series(x)[:1]
    weights = (
        problem.data.positions - problem.data.positions.mean() if statistic.weighs_by_line else 1
    )
    return np.array(
        [np.bincount(places[: each.size], each * weights, stretches) for each in series]
    )
