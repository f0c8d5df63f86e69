"""The data that a recipe gives, with what a page or a report says of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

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

    @classmethod
    def by(cls, recipe: Recipe) -> "Prepared":
        as_read = recipe.as_read()
        columns = [recipe.preparation.apply(column) for column in as_read]
        return cls(recipe, columns, int(np.isnan(as_read).any(axis=0).sum()))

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
        """What `estimate` cannot see, since it gets the gaps already filled."""
        return much_filled(self.filled, self.columns[0].size, statistic.is_of_level)

    @property
    def quantities(self) -> list[str]:
        """Each column's name, with what was done to it."""
        return [self.recipe.preparation.name_for(str(column.name)) for column in self.columns]

    @property
    def steps_taken(self) -> list[str]:
        """A sentence for each thing that was done to the data as read."""
        recipe = self.recipe
        sentences = [step.sentence for step in recipe.preparation.steps()]
        if isinstance(recipe.origin, Tabular) and (recipe.start or recipe.end):
            whole, part = recipe.origin.table.frame.index, recipe.as_read()[0].index
            first, last, start, end = time_labels(whole, whole[[0, -1]].append(part[[0, -1]]))
            if part.size < whole.size:
                used = f"Of the data from {first} to {last}, only {start} to {end} was used."
                return [used, *sentences]
        return sentences
