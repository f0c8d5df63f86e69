"""Whether a series' spread drifts, and how far a statistic drifts with it."""

from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np

from tsrs import progress
from tsrs.arrays import Floats, deviations, normal_scores
from tsrs.dependence.long_run import stretch_length
from tsrs.dependence.spread_drift import SpreadOdds, spread_odds
from tsrs.methods.auto.constants import LEVEL_LIKE, LONGEST_SIEVE
from tsrs.statistics import Statistic

_is_allowed_for = ContextVar("is_allowed_for", default=True)


def left_out() -> AbstractContextManager[None]:
    """For a question about the drift itself, such as whether a spread changed after a date."""
    return progress.setting(_is_allowed_for, False)


class Drift(NamedTuple):
    """By default, a steady spread."""

    odds: SpreadOdds = SpreadOdds()
    # 0 for a level, such as a mean; 1 for a spread, a tail or a relation.
    exposure: float = 0.0

    @classmethod
    def of(cls, x: Floats, statistic: Statistic, influence: Floats) -> "Drift":
        """A fit in time has its own ways to allow for a changing spread."""
        if statistic.weighs_time or not _is_allowed_for.get():
            return cls()
        if (found := statistic.drift_sources(x, influence)) is None:
            return cls()
        return cls(spread_odds(found[0]), 0.0 if statistic.is_linear else _exposure(*found))


def _exposure(columns: Floats, influence: Floats) -> float:
    """A level's influence series rises or falls with the data. That of a spread does not."""
    rows = np.s_[: influence.size : stretch_length(influence.size, LONGEST_SIEVE)]
    own = deviations(influence[rows] / (np.abs(influence[rows]).max() or 1))
    scores = deviations(np.array([normal_scores(each[rows]) for each in np.atleast_2d(columns)]))
    products = scores @ own
    explained = products @ np.linalg.lstsq(scores @ scores.T, products)[0]
    return float(np.interp(explained / (own @ own or 1), LEVEL_LIKE, (1, 0)))
