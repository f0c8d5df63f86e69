"""One headline result, the other methods beside it, and all that is needed to repeat them."""

from dataclasses import dataclass, replace
from typing import Self

from tsrs.errors import Caveat
from tsrs.formatting import capitalized, p_value, percent, rounded
from tsrs.inference.diagnostics import FEWEST_TO_TEST, UNSTEADY
from tsrs.inference.estimator import Request, each_that_can, run_method
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.methods import METHODS, Method
from tsrs.preparation.prepared import Prepared
from tsrs.reports.script import Snippets
from tsrs.statistics import Statistic


@dataclass(frozen=True, eq=False)
class Answer:
    """``request`` is the other methods'. The headline shares it, but for its interval and count."""

    prepared: Prepared
    best: Estimate
    others: list[Estimate]
    refusals: dict[Method, str]
    request: Request
    tested: float | None

    @classmethod
    def by_every_method(
        cls,
        prepared: Prepared,
        statistic: Statistic,
        method: Method,
        request: Request,
        tested: float | None,
    ) -> Self:
        """The others get their own intervals. Where each value takes a fit, there are none."""
        problem, own = (
            Problem.checked(prepared.data, statistic, "omit"),
            replace(request, interval=None),
        )
        best = run_method(problem, method, request)
        methods = [] if statistic.is_slow else [kind() for kind in METHODS.values()]
        others, refusals = each_that_can(methods, lambda other: run_method(problem, other, own))
        return cls(prepared, best, others, refusals, own, tested)

    @property
    def results(self) -> list[Estimate]:
        return [self.best, *self.others]

    @property
    def warnings(self) -> list[Caveat]:
        return [*self.prepared.caveats(self.best.statistic), *self.best.warnings]

    @property
    def other_warnings(self) -> dict[Caveat, list[Method]]:
        """What only other methods warn of, and which."""
        methods: dict[Caveat, list[Method]] = {}
        for result in self.others:
            for caveat in result.warnings:
                if caveat not in self.best.warnings:
                    methods.setdefault(caveat, []).append(result.method)
        return methods

    @property
    def is_doubtful(self) -> bool:
        """Whether the series fails the one thing that every method assumes."""
        return any(caveat.code in UNSTEADY for caveat in self.best.warnings)

    @property
    def unchecked(self) -> str:
        """Says so, if the series is too short for the checks of that assumption."""
        if self.best.n >= FEWEST_TO_TEST:
            return ""
        return (
            f"With fewer than {FEWEST_TO_TEST} values, the series is too short to be tested for "
            "stationarity: nothing has ruled out a trend, a season or a shift."
        )

    @property
    def value(self) -> str:
        return rounded(self.best.value, self._precision)

    @property
    def interval(self) -> str:
        return " to ".join(rounded(end, self._precision) for end in self.best.confidence_interval)

    @property
    def level(self) -> str:
        return percent(self.best.confidence_level)

    @property
    def heading(self) -> str:
        statistic = self.best.statistic
        return ", ".join(filter(None, [capitalized(statistic.label), statistic.definition]))

    @property
    def verdict(self) -> str:
        """On the tested value, if there is one."""
        if self.tested is None:
            return ""
        p, (low, high) = self.best.p_value(self.tested), self.best.confidence_interval
        fate = "not rejected" if low <= self.tested <= high else "rejected"
        return (
            f"A {self.best.statistic.label} of {self.tested:.12g} is {fate} at "
            f"the {percent(round(1 - self.best.confidence_level, 10))} level ({p_value(p)})."
        )

    def code(self) -> list[str]:
        snippets, best = Snippets.of(self.prepared), self.best
        kind = None if best.interval == best.method.default_interval else best.interval
        own = replace(self.request, interval=kind, n_resamples=best.n_resamples)
        return [
            snippets.statistic(best.statistic),
            snippets.estimate(best, own, self.tested),
            snippets.compare(self.others, self.request),
        ]

    @property
    def _precision(self) -> float:
        """The error, unless a skewed interval comes much nearer than that to the estimate."""
        value, error = self.best.value, self.best.standard_error
        margins = (abs(end - value) for end in self.best.confidence_interval)
        return min(filter(None, (error, *margins)), default=0.0)
