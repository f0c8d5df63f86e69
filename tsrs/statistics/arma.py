"""A coefficient of a fitted ARMA model."""

import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from tsrs import checks, progress
from tsrs.arrays import Floats, standardized
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat, InputError
from tsrs.formatting import listed, quoted
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.series import is_constant
from tsrs.statistics.base import Statistic

_HIGHEST_ORDER = 20
_MOST_ITERATIONS = 200


@dataclass(frozen=True)
class ArmaCoefficient(Statistic):
    """One coefficient of an ARMA model, fitted with statsmodels by maximum likelihood.

    Every resample needs a fit of its own, which starts from the whole series' fit. A progress bar
    appears on standard error. Fits that fail are left out, and counted in the result's warnings.

    Parameters
    ----------
    order : (int, int), default (1, 1)
        p and q, the numbers of AR and of MA coefficients. Signs are those of `ARMA`.
    term : str, optional
        Which coefficient: "ar1", "ar2" … or "ma1", "ma2" …, or statsmodels' name for it, such as
        "ma.L1". By default the first.

    References
    ----------
    Brockwell and Davis (1991). Time Series: Theory and Methods, second edition. Springer.

    Examples
    --------
    >>> import tsrs
    >>> nile, statistic = tsrs.load_sample("nile_flow"), tsrs.ArmaCoefficient((1, 1), "ma1")
    >>> round(tsrs.estimate(nile, statistic, "sb", n_resamples=5, diagnose=False, rng=1).value, 2)
    -0.52
    """

    name = "arma"
    title = "ARMA coefficient"
    is_slow = True

    order: tuple[int, int] = (1, 1)
    term: str | None = None
    _start: tuple[float, ...] | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "order", _checked_order(self.order))
        if self.term is None:
            term = self.terms[0]
        elif match := re.fullmatch(r"(ar|ma)(?:\.l)?(\d*)", str(self.term).lower()):
            term = match[1] + (match[2] or "1")
        else:
            term = ""
        if term not in self.terms:
            raise InputError(
                f"An ARMA{self.order} model has no term {quoted(self.term)}. "
                f"Choose from {listed(self.terms)}."
            )
        object.__setattr__(self, "term", term)

    @property
    def terms(self) -> list[str]:
        p, q = self.order
        return [f"ar{i + 1}" for i in range(p)] + [f"ma{i + 1}" for i in range(q)]

    @property
    def label(self) -> str:
        return f"ARMA{self.order} coefficient {self.term}"

    @property
    def fewest_values(self) -> int:
        return 3 * (sum(self.order) + 1)

    def check(self, x: Floats) -> None:
        if x.size < self.fewest_values:
            raise InputError(
                f"order = {self.order} is too high for {x.size} values: it needs at least "
                f"{self.fewest_values}. Use a lower order, or a longer series.",
                settings=["order"],
            )

    def fitted_to(self, data: Observed) -> Self:
        """From statsmodels' own start, about one fit in a hundred ends on a far-off local peak.

        That is enough to double a jackknife's standard error.
        """
        fitted = replace(self)  # The copy has no start yet.
        start = fitted._fit(data.values)
        if np.isfinite(start).all():
            object.__setattr__(fitted, "_start", tuple(start))
        return fitted

    def of_series(self, series: Floats) -> Floats:
        which, values = self.terms.index(str(self.term)), []
        for each in series.reshape(-1, series.shape[-1]):
            values.append(self._fit(each)[which])
            progress.step()
        return np.reshape(values, series.shape[:-1])

    def true_value(self, process: Process) -> float | None:
        if not isinstance(process, ARMA) or (len(process.ar), len(process.ma)) != self.order:
            return None
        return [*process.ar, *process.ma][self.terms.index(str(self.term))]

    def undefined(self, where: str) -> Caveat:
        return Caveat(
            "failed_fits",
            f"The ARMA{self.order} fit failed to converge on {where}.",
            "Try a lower order, or longer blocks.",
        )

    def _fit(self, values: Floats) -> Floats:
        """All the coefficients, or NaN if the fit fails."""
        # statsmodels is slow to import, and few callers get here.
        from statsmodels.tsa.arima.model import ARIMA

        (p, q), failure = self.order, np.full(sum(self.order), np.nan)
        if values.size < self.fewest_values or is_constant(values):
            return failure
        # Its warnings are about starting values and convergence, which is checked below.
        with warnings.catch_warnings(action="ignore"):
            # Standardized, so that the optimizer's tolerances mean the same in any unit.
            model = ARIMA(standardized(values), order=(p, 0, q), trend="n", concentrate_scale=True)
            for start in (self._start, np.zeros(p + q)):
                with suppress(np.linalg.LinAlgError, ValueError):
                    options = {"maxiter": _MOST_ITERATIONS}
                    fit = model.fit(start, method_kwargs=options, cov_type="none", low_memory=True)
                    if fit.mle_retvals["converged"]:
                        return np.asarray(fit.params)
        return failure


def _checked_order(order: object) -> tuple[int, int]:
    parts = np.atleast_1d(np.asarray(order, dtype=object)).tolist()
    if len(parts) == 3 and parts[1] == 0:
        del parts[1]  # statsmodels' (p, d, q)
    if len(parts) != 2 or not any(parts):
        raise InputError(
            f"order must be (p, q), such as (1, 1), and not both 0, got {quoted(order)}. "
            "To fit differences, take them first.",
            settings=["order"],
        )
    p, q = (checks.whole(part, "Each part of order", 0, _HIGHEST_ORDER) for part in parts)
    return p, q
