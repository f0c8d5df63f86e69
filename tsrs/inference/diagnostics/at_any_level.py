"""A result's warnings, in a form that gives them again for an interval of any level."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from tsrs.errors import Caveat
from tsrs.inference.intervals import ConfidenceInterval

# What is wrong with an interval that has these ends, at this level. It holds none of the data.
Check: TypeAlias = Callable[[ConfidenceInterval, float], Iterable[Caveat]]


class Doubts(NamedTuple):
    """In the order in which they are shown: warnings that hold at every level, and checks."""

    each: tuple[Caveat | Check, ...] = ()
    # Where they belong, as in "Before the change".
    place: str = ""

    def at(self, ends: ConfidenceInterval, level: float) -> tuple[Caveat, ...]:
        found = (
            caveat
            for each in self.each
            for caveat in ([each] if isinstance(each, Caveat) else each(ends, level))
        )
        if not self.place:
            return tuple(found)
        return tuple(replace(each, message=f"{self.place}: {each.message}") for each in found)
