"""The result of a change."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints
from tsrs.errors import InputError
from tsrs.inference import printing
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import Result
from tsrs.questions.change import dates
from tsrs.questions.change.intervals import Relative
from tsrs.questions.change.posing import PosedChange
from tsrs.questions.change.resampling import scaled
from tsrs.questions.change.search import plausible


class TimeInterval(NamedTuple):
    """The first and the last time at which a change may have come."""

    low: Any
    high: Any


@dataclass(frozen=True, eq=False, repr=False)
class ChangeResult(Result):
    """A change, with its time and with what was to be expected."""

    _posed: PosedChange

    @property
    def at(self) -> Any:
        """The first time after the change; without an index, its position."""
        return self._label(self._posed.start)

    @property
    def at_interval(self) -> TimeInterval | None:
        """Where tsrs searched for that time, its interval; else None."""
        steps = self._plausible_steps
        return None if steps is None else TimeInterval(*map(self._label, steps))

    @property
    def expected(self) -> Any:
        """What was to be expected at each time after, without the change. A table gives a table."""
        found = {
            self._posed.subject.name([place]): pd.Series(
                each.data.values[each.before :] - each.gap,
                each.data.labels[each.before :],
                name="expected",
            )
            for place, each in self._posed.expectations.items()
        }
        if len(found) == 1 or self.label in found:
            return found.get(self.label, next(iter(found.values())))
        # Times may repeat, so the columns are lined up by their steps.
        every = list(self._posed.expectations.values())
        steps = [each.data.positions[each.before :] for each in every]
        pairs = zip(found.items(), steps, strict=True)
        table = pd.DataFrame({name: path.set_axis(own) for (name, path), own in pairs})
        first, *others = (path.index for path in found.values())
        return table.set_axis(
            first.append(others)[np.unique(np.hstack(steps), return_index=True)[1]]
        )

    @property
    def net(self) -> Any:
        """The series less its season, trend and controls, but with the change left in."""
        net = self._posed.net
        if net.values.ndim == 1:
            return pd.Series(net.values, net.row_labels, name=net.name, copy=True)
        return pd.DataFrame(net.values.T, net.row_labels, net.names, copy=True)

    @property
    def relative(self) -> Result:
        """The effect as a share of what was to be expected: −0.2 is a fall of 20%."""
        return self._derived(list(map(_relative, self._estimates)))

    @property
    def total(self) -> Result:
        """The effect, summed over the values after the change."""
        if not self._posed.subject.is_of_mean:
            raise InputError(
                f"Only the change of a mean adds up to a total, not that of a "
                f"{self.statistic.label}. Ask for the mean."
            )
        totals = (scaled(each, each.parts["after"].n) for each in self._estimates)
        return self._derived([replace(each, qualifier="change in total") for each in totals])

    def __getitem__(self, label: Hashable) -> "ChangeResult":
        return replace(self, _estimates=super().__getitem__(label)._estimates, _is_one=True)

    def _derived(self, found: list[Estimate]) -> Result:
        named = (
            replace(new, terms=old.fitted_terms)
            for new, old in zip(found, self._estimates, strict=True)
        )
        asked = self._asked and self._asked.of(found[0])
        return Result(tuple(named), self._is_one, _caveats=self.warnings, _asked=asked)

    @property
    def _plausible_steps(self) -> Ints | None:
        if (search := self._posed.search) is None:
            return None
        return search.steps[list(plausible(search.scores, self.confidence_level))]

    def _label(self, step: int) -> Any:
        """As the index has it, so that years stay numbers."""
        given, timeline = self._posed.subject.given, self._posed.timeline
        if given.row_labels is None:
            return int(step)
        row = int(np.argmax(dates.steps_of(given, timeline) == step))
        if timeline.clock is not None and given.row_labels.dtype == object:
            return timeline.times[step]  # type: ignore[index]
        return given.row_labels[row : row + 1].tolist()[0]

    def _in_words(self, step: int) -> str:
        return dates.in_words(step, self._posed.timeline)

    def _shares(self) -> dict[str, Result]:
        """The relative and the total effect, where they are defined."""
        found = {}
        for name in ("relative", "total"):
            with suppress(InputError):
                found[name] = getattr(self, name)
        return found

    def _numbers(self) -> dict[str, Any]:
        ends = self.at_interval
        more: dict[str, Any] = {"at": printing.plain(self.at)}
        more["at_interval"] = ends and list(map(printing.plain, ends))
        for name, each in self._shares().items():
            ends_of: Floats = np.transpose(each.confidence_interval)
            more[name] = {
                "value": np.asarray(each.value).tolist(),
                "confidence_interval": np.where(np.isinf(ends_of), None, ends_of).tolist(),  # type: ignore[call-overload]
            }
        return super()._numbers() | more

    def _lines(self) -> list[tuple[str, str]]:
        lines, when = super()._lines(), self._in_words(self._posed.start)
        if (steps := self._plausible_steps) is not None:
            when += f"  (searched for; {' to '.join(map(self._in_words, steps))})"
        place = [name for name, _ in lines].index("model")
        return [*lines[:place], ("from", when), *lines[place:]]


def _relative(change: Estimate) -> Estimate:
    happened, expected = (part.value for part in change.parts.values())
    if not (expected > 0 and happened >= 0):
        raise InputError(
            f"A change from {expected:.4g} to {happened:.4g} has no percentage, which takes values "
            "above 0. Use the change itself."
        )
    return replace(
        scaled(change, 1 / expected),
        intervals=Relative(change.intervals, happened, expected),
        qualifier="relative change",
    )
