"""`tuning_curve`: the standard error against a setting."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks, progress
from tsrs.arrays import Seed
from tsrs.dependence.autoregression import highest_automatic_order
from tsrs.dependence.covariance import widest_automatic_bandwidth
from tsrs.dependence.politis_white import longest_length
from tsrs.dependence.tapers import BLOCK_WEIGHTS, TAPERS
from tsrs.errors import Caveat, InputError, issue_warnings
from tsrs.formatting import quoted
from tsrs.inference.estimator import DEFAULT_RESAMPLES, MOST_RESAMPLES
from tsrs.inference.problem import Problem, counting_curve, outcomes
from tsrs.methods import Method, MethodLike, as_method
from tsrs.methods.auto.calibrated import CalibratedBootstrap
from tsrs.methods.auto.recommended import Recommended
from tsrs.methods.missing_blocks import USUAL_LONGEST_GAP
from tsrs.settings import settings_of
from tsrs.statistics import StatisticLike


def tuning_curve(
    x: ArrayLike,
    statistic: StatisticLike = "mean",
    method: MethodLike = "cb",
    values: Iterable[float | str] | None = None,
    setting: str | None = None,
    *,
    n_resamples: int | None = None,
    nan_policy: str = "raise",
    rng: Seed = None,
) -> pd.DataFrame:
    """Trace the standard error as one setting of a method moves.

    For the mean the curve is exact, and no random number is drawn; so it is for any statistic
    under MBJ, M²BJ and subsampling. For other built-in statistics, the block bootstraps apply the
    mean's formulas to the influence series, which is right to first order. Otherwise each point is
    resampled from one seed.

    Parameters
    ----------
    x : array_like
        The series, oldest value first.
    statistic : str, statistic or function, default "mean"
        As for `estimate`.
    method : str or method, default "cb"
        As for `estimate`.
    values : iterable, optional
        The values of the setting. By default its usual range, as far as the method can take it:
        for a length, up to 100 values from 1 to ⌈min(3√n, n/3)⌉.
    setting : str, optional
        The setting to move. By default the method's first, such as "block_length".
    n_resamples : int, optional
        Give it to have every point resampled, as `estimate` would, whatever the statistic.
    nan_policy : {"raise", "omit", "interpolate"}
        Whether missing values are an error, are left out, or are filled by `interpolate`.
    rng : int or numpy.random.Generator, optional
        A seed, used only when points are resampled.

    Returns
    -------
    pandas.DataFrame
        The setting and ``standard_error``. ``.attrs["basis"]`` says how they were found: "exact",
        "influence" or "resampled"; in the last case ``.attrs["seed"]`` repeats them.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.tuning_curve(tsrs.load_sample("nile_flow"), "mean", "sb", values=[1, 8]).round(2)
       block_length  standard_error
    0             1           16.84
    1             8           33.74
    """
    problem = Problem.checked(x, statistic, nan_policy)
    chosen = as_method(method)
    if not problem.statistic.has_influence and isinstance(chosen, Recommended):
        chosen = CalibratedBootstrap(memory="cautious" if chosen.is_cautious else "adaptive")
    if not chosen.settings:
        raise InputError(
            f'The {chosen.title} has no setting to move. Try "cb" or "sb".', methods=["cb", "sb"]
        )
    setting = next(iter(chosen.settings)) if setting is None else setting
    if n_resamples is not None:
        n_resamples = checks.whole(n_resamples, "n_resamples", 2, MOST_RESAMPLES)
    if values is None:
        methods = usable(problem, chosen, setting, _usual_values(problem, chosen, setting))
    elif isinstance(values, Iterable) and (values := list(values)):
        methods = [_tuned(problem, chosen, setting, value) for value in values]
    else:
        raise InputError(f"values must hold at least one value to try, got {quoted(values)}.")
    issue_warnings(problem.data.about_times)
    curve = None if n_resamples else curve_by_formula(problem, methods, setting)
    if curve is None:
        seed = checks.seed_of(rng) if chosen.is_random else 0
        count = n_resamples or DEFAULT_RESAMPLES
        curve, caveats = curve_by_resampling(problem, methods, setting, count, seed)
        issue_warnings(caveats)
    return curve


def usable(problem: Problem, method: Method, setting: str, values: Iterable[Any]) -> list[Method]:
    """The method, tuned at each value that it can take. If there is none, its first refusal."""
    methods, refusals = [], []
    for value in values:
        try:
            methods.append(_tuned(problem, method, setting, value))
        except InputError as refusal:
            refusals.append(refusal)
        # The automatic order depends on no other setting, so one fit serves every value.
        if methods and "order" in method.settings:
            method = method.with_setting("order", methods[0].settings["order"])
        progress.pulse()
    if not methods:
        raise refusals[0]
    return methods


def _tuned(problem: Problem, method: Method, setting: str, value: object) -> Method:
    return method.with_setting(setting, value).tuned_to(problem.data, problem.x, problem.statistic)[
        0
    ]


def _usual_values(problem: Problem, method: Method, setting: str) -> Iterable[Any]:
    n = problem.n
    others: dict[str, Iterable[Any]] = {
        "gap": range(USUAL_LONGEST_GAP + 1),
        "order": range(highest_automatic_order(n) + 1),
        "max_order": range(1, highest_automatic_order(n) + 1),
        "bandwidth": [0, *spaced_lengths(widest_automatic_bandwidth(n))],
        "taper": TAPERS,
        "weights": BLOCK_WEIGHTS,
    }
    if setting in others or setting == "block_length":
        return others.get(setting, spaced_lengths(longest_length(problem.statistic.row_count(n))))
    method.with_setting(setting, method.settings.get(setting))  # Refuses one that it lacks.
    declared = next(each for each in settings_of(type(method)) if each.name == setting)
    low, high = declared.offered or (declared.low, declared.high)
    if declared.options or declared.type is bool:
        return declared.options or (False, True)
    if not np.isfinite(high - low):
        raise InputError(f"{setting} has no usual range. Give the values to try.")
    values = np.linspace(low, high, 21)
    return list(np.unique(values.round() if declared.type is int else values).tolist())


def spaced_lengths(longest: int, most: int = 100) -> list[int]:
    """Every length from 1, or if those are too many, a choice that is densest at the start."""
    if longest <= most:
        return list(range(1, longest + 1))
    steps = np.arange(most)
    return [int(n) for n in np.rint(1 + steps + (longest - most) * (steps / (most - 1)) ** 2)]


def curve_by_formula(
    problem: Problem, methods: Sequence[Method], setting: str
) -> pd.DataFrame | None:
    """The curve from the exact variance of the influence series' mean, if that can serve."""
    variances = problem.exact_variances(methods)
    if variances is None:
        return None
    # Rounding can take a variance of 0 just below it.
    errors = np.sqrt(np.maximum(variances, 0)).tolist()
    basis = "exact" if problem.statistic.is_linear else "influence"
    return _frame(methods, setting, errors, basis=basis)


def curve_by_resampling(
    problem: Problem, methods: Sequence[Method], setting: str, count: int, seed: int
) -> tuple[pd.DataFrame, tuple[Caveat, ...]]:
    """The curve point by point, with the first caveat that any point raised."""
    errors: list[float] = []
    first: tuple[Caveat, ...] = ()
    # Only a point that takes fits is slow enough for a bar of its own.
    points = nullcontext() if problem.statistic.is_slow else progress.shown_by(progress.no_bar)
    with counting_curve(methods), points:
        for method in progress.each(methods):
            ((outcome,),) = outcomes([problem], method, count, seed)
            errors.append(outcome.standard_error)
            first = first or outcome.dropped
    if not methods[0].is_random:
        return _frame(methods, setting, errors, basis="exact"), first
    return _frame(methods, setting, errors, basis="resampled", n_resamples=count, seed=seed), first


def _frame(
    methods: Sequence[Method], setting: str, errors: list[float], **attrs: object
) -> pd.DataFrame:
    values = [method.settings[setting] for method in methods]
    curve = pd.DataFrame({setting: values, "standard_error": errors})
    curve.attrs.update(attrs)
    return curve
