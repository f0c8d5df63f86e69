"""What a study tries, and what comes of it on one series."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request, run_method, tune
from tsrs.inference.intervals import Normal
from tsrs.inference.problem import Problem
from tsrs.methods import Method
from tsrs.processes.base import Process
from tsrs.statistics import Statistic


class Trial(NamedTuple):
    """One method on one series. All are NaN where it refused, and the length where it has none."""

    value: float = math.nan
    standard_error: float = math.nan
    low: float = math.nan
    high: float = math.nan
    block_length: float = math.nan


@dataclass(frozen=True)
class Design:
    """Each series has a seed of its own, so it is the same wherever and whenever it is run."""

    process: Process
    n: int
    statistic: Statistic
    methods: tuple[Method, ...]
    request: Request
    # Whether formulas take the place of resampling.
    exact: bool = False

    def problem(self, index: int) -> tuple[Problem, int]:
        """A series, and the seed that every method resamples it with."""
        rng = np.random.default_rng([self.request.seed, index])
        x = self.process.draw(1, self.n, rng)[0]
        return Problem.checked(x, self.statistic, "raise"), checks.seed_of(rng)

    def check(self, method: Method) -> None:
        """Raise now what would otherwise be raised on every series."""
        problem, _ = self.problem(0)
        tuned, _, _ = tune([problem], method, self.request.interval)
        if self.exact and problem.exact_variances([tuned]) is None:
            raise InputError(
                f"There is no formula for the {self.statistic.label} under the {method.title}. "
                'Leave exact out, or use a block bootstrap such as "cb".',
                methods=["cb"],
                page={"Leave exact out, or use": "Use"},
            )

    def run(self, index: int) -> Floats:
        """The trials of one series, one method a row."""
        if not self.exact:
            return self.trials(self.results(index))
        try:
            problem, _ = self.problem(index)
        except InputError:
            return np.array([Trial()] * len(self.methods))
        return np.array(list(self._by_formula(problem)))

    def at_level(self, level: float) -> "Design":
        return replace(self, request=replace(self.request, confidence_level=level))

    def results(self, index: int) -> list[Estimate | None]:
        """Of each method on one series, or None where it refuses. They serve any level."""
        results: list[Estimate | None] = [None] * len(self.methods)
        with suppress(InputError):
            problem, seed = self.problem(index)
            request = replace(self.request, seed=seed, diagnose=False)
            for place, method in enumerate(self.methods):
                with suppress(InputError):
                    results[place] = run_method(problem, method, request).without_data()
        return results

    def trials(self, results: Sequence[Estimate | None]) -> Floats:
        def trial(result: Estimate) -> Trial:
            ends = result.intervals.at(self.request.confidence_level)
            length = result.method.settings.get("block_length", math.nan)
            return Trial(result.value, result.standard_error, *ends, length)

        return np.array([Trial() if each is None else trial(each) for each in results])

    def _by_formula(self, problem: Problem) -> Iterator[Trial]:
        margin = Normal(0, 1).at(self.request.confidence_level).high
        for _, alike in groupby(self.methods, type):
            with problem.memo.in_use():
                tuned = [method.tuned(problem.x, problem.statistic)[0] for method in alike]
            variances = problem.exact_variances(tuned) or [math.nan] * len(tuned)
            errors, value = np.sqrt(np.maximum(variances, 0)).tolist(), problem.value
            for method, error in zip(tuned, errors, strict=True):
                ends = value - margin * error, value + margin * error
                length = method.settings.get("block_length", math.nan)
                yield Trial(value, error, *ends, length)
