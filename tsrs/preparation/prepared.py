"""The data that a recipe gives, with what a page or a report says of them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import inside
from tsrs.dependence.missing import much_filled
from tsrs.errors import Caveat
from tsrs.formatting import listed
from tsrs.lazy import lazy
from tsrs.preparation.recipe import Recipe, Tabular
from tsrs.preparation.steps import Preparation
from tsrs.statistics import Statistic
from tsrs.statistics.risk import MaxDrawdown
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import time_labels
from tsrs.transforms.aggregation import aggregated
from tsrs.transforms.stepping import with_gaps


@dataclass(frozen=True, eq=False)
class Prepared:
    """What a recipe gives: its columns, with any gaps still in them."""

    recipe: Recipe
    columns: list["pd.Series[float]"]
    # By the name of each column of the recipe.
    steps: dict[Any, Preparation]
    # Before the steps: how many rows had a gap, and how many had one inside a column.
    gaps_as_read: int
    inner_gaps: int
    of_aggregation: tuple[Caveat, ...] = ()
    # Whether rows were put in for skipped periods, to be filled.
    is_padded: bool = False
    # Where the columns were made from those of the recipe: the lines of code that do it.
    then: tuple[str, ...] = ()

    @classmethod
    def by(cls, recipe: Recipe) -> "Prepared":
        as_read, caveats, common = recipe.as_read(), tuple[Caveat, ...](), recipe.preparation
        steps = {column.name: recipe.preparation_of(column) for column in as_read}
        if common.aggregate:
            by = {name: each.aggregate[1] for name, each in steps.items() if each.aggregate}
            table, caveats = aggregated(pd.concat(as_read, axis=1), common.aggregate[0], by)
            as_read = [column for _, column in table.items()]
        if is_padded := common.interpolate and Timeline.of(as_read[0].index).skipped > 0:
            as_read = list(map(with_gaps, as_read))
        is_missing = np.isnan(as_read)
        is_inner = [each & inside(~each) for each in is_missing]
        gaps = (int(np.any(each, axis=0).sum()) for each in (is_missing, is_inner))
        rows = slice(int(_lose_a_row(steps, recipe)), None)
        columns = [steps[column.name].apply(column).iloc[rows] for column in as_read]
        return cls(recipe, columns, steps, next(gaps), next(gaps), caveats, is_padded)

    def code(self) -> list[str]:
        """The lines that lead from the data as read, in ``x``, to these."""
        lines, (first, *others) = [], self.steps.values()
        if first.aggregate:
            by = {name: each.aggregate[1] for name, each in self.steps.items() if each.aggregate}
            summary = by if len(set(by.values())) > 1 else first.aggregate[1]
            lines.append(f"x = tsrs.aggregate(x, {first.aggregate[0]!r}, {summary!r})")
        if self.is_padded and (texts := list(self.recipe.levels)):
            numbers = f"tsrs.with_gaps(x.drop(columns={texts!r}))"
            lines.append(f"x = {numbers}.join(x[{texts!r}])[x.columns]")
        elif self.is_padded:
            lines.append("x = tsrs.with_gaps(x)")
        if all(each.code("x", True) == first.code("x", True) for each in others):
            lines += first.code("x", is_table=bool(others))
        else:
            for name, own in self.steps.items():
                lines += own.code(f"x[{name!r}]", is_table=False)
        return [*lines, *["x = x.iloc[1:]"] * _lose_a_row(self.steps, self.recipe), *self.then]

    def suited(self, statistic: Statistic) -> Statistic:
        """The statistic, told what the steps have made of the values."""
        are_returns = all(e.transform.log and e.transform.difference for e in self.steps.values())
        if isinstance(statistic, MaxDrawdown) and statistic.returns is None and are_returns:
            return replace(statistic, returns="log")
        return statistic

    @property
    def data(self) -> Any:
        """As `estimate` takes it."""
        if len(self.columns) == 1:
            return self.columns[0]
        return pd.concat(self.recipe.in_words(self.columns), axis=1)

    @property
    def has_gaps(self) -> bool:
        return any(column.hasnans for column in self.columns)

    @property
    def filled(self) -> int:
        return self.inner_gaps * self.recipe.preparation.interpolate

    def caveats(self, statistic: Statistic) -> tuple[Caveat, ...]:
        """What `estimate` cannot see, since it gets the data already read, and its gaps filled."""
        filled = much_filled(self.filled, self.columns[0].size, statistic.is_of_level)
        return self.recipe.of_reading + self.of_aggregation + filled

    @property
    def quantities(self) -> list[str]:
        """Each column's name, with what was done to it."""
        if self.then:
            return [str(column.name) for column in self.columns]
        return [self.steps[column.name].name_for(str(column.name)) for column in self.columns]

    @property
    def subject(self) -> str:
        """The first column, as a sentence names it."""
        name, _, removed = self.quantities[0].partition(", less its ")
        if name in ("value", "x", "0"):
            name = "the series"
        elif name != str(self.columns[0].name):
            name = f"the {name}"
        return f"{name} (less its {removed})" if removed else name

    @lazy
    def timeline(self) -> Timeline:
        return Timeline.of(self.columns[0].index)

    @property
    def steps_taken(self) -> list[str]:
        """A sentence for each thing that was done to the data as read."""
        recipe, takers = self.recipe, dict[str, list[Any]]()
        for name, own in self.steps.items():
            for sentence in own.sentences(self.timeline):
                takers.setdefault(sentence, []).append(name)
        sentences = [
            said if len(names) == len(self.steps) else f"{said[:-1]}, only for {listed(names, 8)}."
            for said, names in takers.items()
        ]
        if isinstance(recipe.origin, Tabular) and (recipe.start or recipe.end):
            whole, part = recipe.origin.table.frame.index, recipe.as_read()[0].index
            first, last, start, end = time_labels(whole, whole[[0, -1]].append(part[[0, -1]]))
            if part.size < whole.size:
                used = f"Of the data from {first} to {last}, only {start} to {end} was used."
                return [used, *sentences]
        return sentences


def _lose_a_row(steps: dict[Any, Preparation], recipe: Recipe) -> bool:
    """The first row is empty once every column of amounts is differenced."""
    return all(it.transform.difference or recipe.is_categories(name) for name, it in steps.items())
