"""`block_length`: automatic block lengths."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, standardized
from tsrs.dependence.correlogram import DEFAULT_C, MRule
from tsrs.dependence.missing import observed
from tsrs.dependence.politis_white import (
    DEFAULT_WINDOW_RULE,
    WINDOW_RULES,
    BlockLength,
    longest_length,
)
from tsrs.errors import issue_warnings
from tsrs.methods.block_length_selection import series_to_tune_on, suggested_length
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.tuning.hhj import hall_horowitz_jing
from tsrs.tuning.nppi import nonparametric_plug_in

# These try the moving block bootstrap out, where Politis and White's reads the correlogram.
TRIAL_RULES = {"hhj": hall_horowitz_jing, "nppi": nonparametric_plug_in}
RULES = ("politis-white", *TRIAL_RULES)


def by_trial(x: Floats, statistic: Statistic, rule: str, standard: BlockLength) -> BlockLength:
    """The standard lengths, with a trial rule's in place of Politis and White's."""
    cap = longest_length(statistic.row_count(x.shape[-1]))
    series, _ = series_to_tune_on(x, statistic)
    length = max(TRIAL_RULES[rule](standardized(each)) for each in series)
    return replace(
        standard,
        # SB's variance is 3/2 times CB's at one length, and its bias is the same.
        stationary=float(np.clip((2 / 3) ** (1 / 3) * length, 1, cap)),
        circular=round(float(np.clip(length, 1, cap))),
        capped=length > cap,
        rule=rule,
    )


def block_length(
    x: ArrayLike,
    statistic: StatisticLike = "mean",
    rule: str = "politis-white",
    *,
    c: float = DEFAULT_C,
    run_length: int | None = None,
    log_base: float = 10,
    window_rule: str = DEFAULT_WINDOW_RULE,
    nan_policy: str = "raise",
) -> BlockLength:
    """Choose block lengths for the stationary and the circular bootstrap.

    The rule reads the statistic's influence series, so the median and the variance of one series
    get their own lengths. A plain function gets the longer of those for the mean and the variance.
    Of a table, it reads the columns that the statistic depends on, and the longest length wins.
    The lengths lie between 1 and ⌈min(3√n, n/3)⌉, and do not depend on the unit of measurement.

    Parameters
    ----------
    x : array_like
        The series, oldest value first.
    statistic : str, statistic or function, default "mean"
        As for `estimate`.
    rule : {"politis-white", "hhj", "nppi"}
        Politis & White (2004), as corrected by Patton, Politis & White (2009); Hall, Horowitz &
        Jing (1995); or the nonparametric plug-in of Lahiri, Furukawa & Lee (2007). None of them
        draws a random number.
    c, run_length, log_base
        The m-rule's settings, as for `correlogram`.
    window_rule : {"2(m+1)", "2m"}
        How the flat-top window's width follows from m. The paper's text has "2m", meaning
        2·max(m, 1); the default reproduces its Table 4.
    nan_policy : {"raise", "omit", "interpolate"}
        Whether missing values are an error, are left out, or are filled by `interpolate`.

    Returns
    -------
    BlockLength
        With ``stationary`` (a float), ``circular`` (an int), ``tapered`` (an int, for TBB),
        ``capped``, ``window``, ``correlogram``, ``rule`` and ``warnings``.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.block_length(tsrs.load_sample("nile_flow"))
    Block length: stationary 12.33, circular 14, from m = 8
    """
    chosen = as_statistic(statistic)
    wanted = None if chosen.n_columns == 1 else chosen.n_columns
    data = observed(x, nan_policy, wanted)
    checks.one_of(rule, "rule", RULES)
    checks.one_of(window_rule, "window_rule", WINDOW_RULES)
    m_rule, found = MRule.checked(c, run_length, log_base), []
    for each in data.each_column() if chosen.columns_taken(data) == 1 else [data]:
        chosen.check(each.values)
        fitted = chosen if chosen.is_slow else chosen.fitted_to(each)
        values = fitted.to_resample(each.values)
        lengths = suggested_length(values, fitted, m_rule, window_rule)
        found.append(by_trial(values, fitted, rule, lengths) if rule in TRIAL_RULES else lengths)
    lengths = max(found, key=lambda each: (each.stationary, each.circular))
    lengths = replace(lengths, warnings=data.about_times + lengths.warnings)
    issue_warnings(lengths.warnings)
    return lengths
