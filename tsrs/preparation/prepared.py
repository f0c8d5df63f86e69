"""The data that a recipe gives, with what a page or a report says of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tsrs.data.aggregation import aggregated
from tsrs.dependence.missing import much_filled
from tsrs.errors import Caveat
from tsrs.preparation.recipe import Recipe, Tabular
from tsrs.statistics import Statistic
from tsrs.timeline.labels import time_labels


@dataclass(frozen=True, eq=False)
class Prepared:
    """What a recipe gives: its columns, with any gaps still in them."""

    recipe: Recipe
    columns: list["pd.Series[float]"]
    # How many rows had a gap before the steps.
    gaps_as_read: int
    of_aggregation: tuple[Caveat, ...] = ()
    # Where the columns were made from those of the recipe: the lines of code that do it.
    then: tuple[str, ...] = ()

    @classmethod
    def by(cls, recipe: Recipe) -> "Prepared":
        as_read, caveats = recipe.as_read(), tuple[Caveat, ...]()
        if recipe.preparation.aggregate:
            table, caveats = aggregated(pd.concat(as_read, axis=1), *recipe.preparation.aggregate)
            as_read = [column for _, column in table.items()]
        columns = [recipe.preparation.apply(column) for column in as_read]
        return cls(recipe, columns, int(np.isnan(as_read).any(axis=0).sum()), caveats)

    @property
    def data(self) -> Any:
        """As `estimate` takes it."""
        return pd.concat(self.columns, axis=1) if len(self.columns) > 1 else self.columns[0]

    @property
    def has_gaps(self) -> bool:
        return any(column.hasnans for column in self.columns)

    @property
    def filled(self) -> int:
        return self.gaps_as_read * self.recipe.preparation.interpolate

    def caveats(self, statistic: Statistic) -> tuple[Caveat, ...]:
        """What `estimate` cannot see, since it gets the data already read, and its gaps filled."""
        filled = much_filled(self.filled, self.columns[0].size, statistic.is_of_level)
        return self.recipe.of_reading + self.of_aggregation + filled

    @property
    def quantities(self) -> list[str]:
        """Each column's name, with what was done to it."""
        names = [str(column.name) for column in self.columns]
        return names if self.then else list(map(self.recipe.preparation.name_for, names))

    @property
    def steps_taken(self) -> list[str]:
        """A sentence for each thing that was done to the data as read."""
        recipe = self.recipe
        sentences = [step.sentence for step in recipe.preparation.steps()]
        if recipe.preparation.aggregate:
            period, summary = recipe.preparation.aggregate
            taken = "last value" if summary == "last" else summary
            sentences.insert(0, f"The {taken} of each {period} was taken.")
        if isinstance(recipe.origin, Tabular) and (recipe.start or recipe.end):
            whole, part = recipe.origin.table.frame.index, recipe.as_read()[0].index
            first, last, start, end = time_labels(whole, whole[[0, -1]].append(part[[0, -1]]))
            if part.size < whole.size:
                used = f"Of the data from {first} to {last}, only {start} to {end} was used."
                return [used, *sentences]
        return sentences
