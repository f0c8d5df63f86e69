"""The effect of a change, as a statistic that the methods can resample."""

from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from tsrs.arrays import Floats, deviations
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.design.design import Design
from tsrs.errors import Caveat, InputError
from tsrs.formatting import joined
from tsrs.inference.problem import Problem
from tsrs.methods import Method
from tsrs.methods.dependent_wild import DependentWildBootstrap
from tsrs.questions.change.expectation import Expectation
from tsrs.settings import learned_field
from tsrs.statistics import Statistic
from tsrs.statistics.design_fit import held_by
from tsrs.statistics.jackknife_updates import Deletions
from tsrs.statistics.level_and_spread import Mean
from tsrs.statistics.of_residuals import OfResiduals
from tsrs.statistics.residual_models import LinearModel, ResidualModel


@dataclass(frozen=True)
class _OfDesign(Statistic):
    """What both ways of resampling an effect say of themselves."""

    name = "mean"
    title = "mean"

    _: KW_ONLY
    _label: str = learned_field()
    _design: Design = learned_field()
    _model: LinearModel = learned_field()

    @property
    def label(self) -> str:
        return self._label

    def residuals(self, x: Floats) -> Floats:
        return self._model.residuals

    def holds(self, caveat: Caveat) -> bool:
        return held_by(self._design, caveat)


@dataclass(frozen=True)
class Effect(_OfDesign, OfResiduals):
    """A weighted sum of the errors, which is what fitting every term again to a resample gives."""

    how_resampled = "Only the errors were resampled, and every term was fitted again each time."

    @property
    def residual_model(self) -> ResidualModel:
        return self._model

    def moves(self, errors: Floats) -> Floats:
        return np.asarray(errors @ self._model.weights[0])

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        return np.asarray(self._values - deletions.sums(x * self._model.weights[0]))


@dataclass(frozen=True)
class EffectAsMean(_OfDesign, Mean):
    """For a method that leaves each error in place, where the fit has taken the effect's out."""

    how_resampled = "The errors were scaled so that their mean varies as the effect does."


def keeps_errors_in_place(method: Method) -> bool:
    return not method.is_bootstrap or isinstance(method, DependentWildBootstrap)


def problem_of(expectation: Expectation, weights: Floats, value: float, label: str) -> Problem:
    """That of a value which moves with those weights on the errors."""
    fitted = expectation.fitted
    if fitted.is_exact:
        exact = value if abs(value) > 1e-7 * fitted.y.std() else 0
        raise InputError(
            f"The series is exactly {joined([*expectation.words, f'a change of {exact:.6g}'])}, so "
            "there is no error to estimate. Use a series with noise in it."
        )
    model = expectation.model(weights)
    n, own = weights.size, deviations(model.weights[0])
    # Fitting shrinks the residuals, and their resamples must center on the value.
    x = model.residuals * np.sqrt(n / (n - len(model.basis)))
    x = x - own * (own @ x) / (own @ own)
    statistic = Effect().learned(
        _label=label, _design=fitted.design, _model=model, _values=np.float64(value), _residuals=x
    )
    return Problem(x, statistic, np.array([value]), None, expectation.data)


def as_a_mean(problem: Problem) -> Problem:
    effect = problem.statistic
    assert isinstance(effect, Effect)
    model = effect._model
    blend = AveragedAutoregression.fit(model.residuals, terms=model.terms)
    # Memory may weigh more or less on the effect than on a mean.
    share = model.inflation(blend).item() / blend.spectrum(np.zeros(1)).item()
    size = np.linalg.norm(model.weights) * np.sqrt(problem.n * share)
    mean = EffectAsMean().learned(_label=effect.label, _design=effect._design, _model=model)
    return replace(problem, x=problem.value + size * problem.x, statistic=mean)
