"""What every question provides, and the simplest one."""

from abc import ABC, abstractmethod
from copy import copy
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

from tsrs.errors import issue_warnings
from tsrs.inference.estimator import Request, result_of
from tsrs.inference.joint import JointEstimate
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.methods import Method, MethodLike, as_method
from tsrs.statistics import Statistic

Result: TypeAlias = Estimate | JointEstimate
# In groups. The problems of one group share their resampled rows.
Posed: TypeAlias = list[list[Problem]]


class Question(ABC):
    """A subclass is a frozen dataclass of what was asked, apart from the data and the method."""

    statistic: Statistic

    @abstractmethod
    def posed(self, data: Any, nan_policy: str) -> Posed:
        """The checks and fits that every method shares."""

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        """Caveats go into the result, and are not issued."""
        return result_of(posed[0], method, request)

    @property
    def draws_by_itself(self) -> bool:
        """Whether the seed matters under a method that draws nothing.

        It does to a difference, which pairs the positions of its two jackknives at random.
        """
        return True

    def ask(self, data: Any, method: MethodLike, request: Request, nan_policy: str) -> Any:
        """For a public function: the result remembers all this, and its warnings are issued."""
        posed, chosen = self.posed(data, nan_policy), as_method(method)
        result = self.result(posed, chosen, request)
        issue_warnings(result.warnings, depth=2)
        # A copy, since the caller may go on to change the data.
        kept = tuple(map(copy, data)) if isinstance(data, tuple) else copy(data)
        return result.asked_by(Asked(self, kept, nan_policy, chosen, request))


class Asked(NamedTuple):
    """All that a result came from, for its report."""

    question: Question
    data: Any
    nan_policy: str
    method: Method
    request: Request

    def at_level(self, level: float) -> "Asked":
        return self._replace(request=replace(self.request, confidence_level=level))


@dataclass(frozen=True)
class Value(Question):
    """How large is this statistic, of a series or of each column?"""

    statistic: Statistic

    @property
    def draws_by_itself(self) -> bool:
        return False

    def posed(self, data: Any, nan_policy: str) -> Posed:
        return [Problem.each(data, self.statistic, nan_policy)]
