"""The routes of the default that have a formula: an influence series, or a fit's residuals."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from tsrs import checks, progress
from tsrs.arrays import Floats, deviations, equal_borders, in_order_of
from tsrs.dependence.long_run import AveragedAutoregression, rebinned, usual_max_order
from tsrs.dependence.slow_memory import SlowMemory
from tsrs.methods.auto import residual_sieve
from tsrs.methods.auto.constants import LONGEST_OF_SEVERAL, LONGEST_SIEVE
from tsrs.methods.auto.drift import Drift
from tsrs.methods.auto.studentized_sieve import studentized_sieve
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.studentization import StudentizedDraws
from tsrs.statistics import Statistic
from tsrs.statistics.residual_models import ResidualModel

# The draws of a value, and how far it moves for a small step on their scale.
Drawn = tuple[StudentizedDraws, float]


class Run(NamedTuple):
    """One run of the default. Each route is a method, which gives the draws of every value."""

    x: Floats
    statistic: Statistic
    max_order: int
    resamples: int
    rng: np.random.Generator
    cautious: bool

    def by_influence(self) -> list[Drawn]:
        return [studentized_sieve(*self)]

    def by_each_influence(self) -> list[Drawn]:
        drawn = progress.in_turn(self._of_component, self.statistic.components)
        blocks = CircularBootstrap(suggested_length(self.x, self.statistic).circular)
        rng = np.random.default_rng(checks.seed_of(self.rng))
        return _in_order(
            drawn, blocks.replicates(self.x, self.statistic, self.resamples, rng).values.T
        )

    def by_residuals(self) -> list[Drawn]:
        return [self._allowing(*each, Drift()) for each in enumerate(self._of_residuals())]

    def by_rows_or_residuals(self) -> list[Drawn]:
        of_residuals, components = self._of_residuals(), self.statistic.components

        def of_value(which: int) -> Drawn:
            (influence,) = (component := components[which]).influences(self.x)
            series = rebinned(influence, LONGEST_OF_SEVERAL)
            if not series.any():
                return self._allowing(which, of_residuals[which], Drift())
            if (
                AveragedAutoregression.fit(series, self._order).errors[0]
                > of_residuals[which].error
            ):
                return self._of_component(component)
            drift = Drift.of(self.x, component, influence)
            memory = SlowMemory.of(series, influence.size) if drift.exposure else None
            return self._allowing(which, of_residuals[which], drift, memory)

        drawn = progress.in_turn(of_value, range(len(components)))
        return _in_order(drawn, [draws.ratios for draws in of_residuals])

    @property
    def _order(self) -> int:
        n = self.x.shape[-1]
        usual = usual_max_order(min(self.statistic.row_count(n), LONGEST_OF_SEVERAL))
        return self.max_order if n <= LONGEST_OF_SEVERAL else min(self.max_order, usual)

    @property
    def _model(self) -> ResidualModel:
        assert self.statistic.residual_model is not None, "the plan sees to it"
        return self.statistic.residual_model

    def _of_component(self, component: Statistic) -> Drawn:
        run = self._replace(statistic=component, max_order=self._order)
        return studentized_sieve(*run, LONGEST_OF_SEVERAL)

    def _of_residuals(self) -> list[StudentizedDraws]:
        values, model = np.atleast_1d(self.statistic.of_series(self.x)), self._model
        errors = residual_sieve.standard_errors(model, self.max_order)
        shortened = model.shortened(LONGEST_OF_SEVERAL)
        ratios = residual_sieve.studentized_moves(
            shortened, self.max_order, self.resamples, self.rng
        )
        biases = np.broadcast_to(model.biases, values.shape)
        return [
            StudentizedDraws(own, float(error), partial(_moved, value, bias), symmetric=True)
            for own, error, value, bias in zip(ratios.T, errors, values, biases, strict=True)
        ]

    def _allowing(
        self, which: int, draws: StudentizedDraws, drift: Drift, own: SlowMemory | None = None
    ) -> Drawn:
        """Allow for a slow memory of the residuals. A smooth trend takes such drift for its own."""
        if (weights := (model := self._model).weights_of(which)) is None:
            return draws, 1.0
        residuals = rebinned(model.residuals, LONGEST_SIEVE)
        summed = np.add.reduceat(weights, equal_borders(weights.size, residuals.size)[:-1])
        memory = SlowMemory.of(
            residuals, weights.size, summed, min(model.terms, residuals.size // 4)
        )
        start = AveragedAutoregression.fit(deviations(model.residuals[:LONGEST_SIEVE]), 1)
        independent = float(model.independent_errors[which]), start.independence
        return draws.allowing_for(memory, self.cautious, *independent, drift, own), 1.0


def _in_order(drawn: list[Drawn], guides: Iterable[Floats]) -> list[Drawn]:
    """Give each value's draws the ranks of its guide, so that the values move together."""
    return [
        (draws._replace(ratios=draws.ratios[in_order_of(guide, draws.ratios)]), unit)
        for guide, (draws, unit) in zip(guides, drawn, strict=True)
    ]


def _moved(value: float, bias: float, steps: Floats) -> Floats:
    """A bias lengthens the interval on the side where the truth would then lie."""
    return np.asarray(value + steps - bias * (steps * bias < 0))
