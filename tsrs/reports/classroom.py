"""What the classroom's pages say from their numbers. Markdown, with no user's text in it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from tsrs.dependence.autocovariance import autocovariances
from tsrs.formatting import capitalized, percent, rounded
from tsrs.illustrations.draws import Draws, InclusionCounts, MeanMoments
from tsrs.methods import Method
from tsrs.reports.sentences import SERIES
from tsrs.studies.block_lengths import Tradeoff, efficiency

# A ratio of two errors this close to 1 is little more than noise.
_ALIKE = 1.15
_ENOUGH_DRAWS = 100
_CLEARLY = 0.005


def about_draws(draws: Draws, yardstick: float, is_true: bool) -> str:
    method, error = draws.result.method, draws.result.standard_error
    text = ""
    if method.is_bootstrap:
        kept, had = (autocovariances(each, 1) for each in (draws.latest.values, draws.x))
        text = (
            f"Neighbors correlate by **{had[1] / had[0]:z.2f}** in {SERIES}, and by "
            f"**{kept[1] / (kept[0] or 1):z.2f}** in this resample. "
        )
    if draws.order.size < min(_ENOUGH_DRAWS, draws.result.replicates.size):
        return f"{text}Draw more to see how far the {draws.result.statistic.label} spreads."
    other = "the true one" if is_true else "the recommended one"
    text += f"{capitalized(method.mention)} ends at a standard error of **{rounded(error)}**"
    if not error or not yardstick:
        return f"{text}."
    factor = max(error / yardstick, yardstick / error)
    size = f"**{factor:.1f} times {'smaller' if error < yardstick else 'larger'}** than"
    return f"{text}, {'near' if factor < _ALIKE else size} {other}, {rounded(yardstick)}."


def about_inclusion_counts(counts: InclusionCounts, method: Method) -> str:
    if np.allclose(counts.exact, 1):
        return (
            f"Under {method.mention} every value is as likely as any other, so it is **on center**."
        )
    return (
        f"Fewer blocks hold the values at an end: {method.mention} picks one of them only "
        f"**{counts.exact.min():.2f} times** a resample. So its resamples center **off the data's "
        "mean**, and tsrs takes that bias out of the histogram."
    )


def moments_as_text(moments: MeanMoments, mean: float) -> pd.DataFrame:
    precision, spread = moments.exact_variance**0.5 / 10, moments.simulated_variance
    return pd.DataFrame(
        {
            "The resamples' means": ["Center", "Less the data's mean", "Variance"],
            "Exact": [
                rounded(moments.exact_mean, precision),
                rounded(moments.exact_mean - mean, precision),
                rounded(moments.exact_variance),
            ],
            "So far": [
                rounded(moments.simulated_mean, precision),
                rounded(moments.simulated_mean - mean, precision),
                "draw more" if spread is None else rounded(spread),
            ],
        }
    )


def about_coverage(methods: Sequence[Method], table: pd.DataFrame, level: float) -> str:
    count = int(table["n_series"].max())
    hits = np.rint(table["coverage"] * table["n_series"])
    short = np.asarray(stats.binom.cdf(hits, table["n_series"], level)) < _CLEARLY
    failing = [
        f"{method.mention} (**{share:.0%}**)"
        for method, share, falls in zip(methods, table["coverage"], short, strict=True)
        if falls
    ]
    verdict = f"these fall clearly short of {percent(level)}: {', '.join(failing)}"
    none = f"no method falls clearly short of {percent(level)}"
    return f"On {count:,} series, {verdict if failing else none}."


def figures_of_draws(draws: Draws, yardstick: float) -> dict[str, str]:
    """For a lesson's answer, by the names that it gives them."""
    name, error = draws.result.method.name, draws.result.standard_error
    if not error or not yardstick:
        return {}
    return {f"ratio {name}": f"{max(error / yardstick, yardstick / error):.1f}"}


def figures_of_study(methods: Sequence[Method], table: pd.DataFrame) -> dict[str, str]:
    """As `figures_of_draws`."""
    rows = zip(methods, table["n_series"], 1 - table["coverage"], strict=True)
    return {
        f"misses {method.name}": f"{share * count:,.0f} of {count:,}"
        for method, count, share in rows
        if count
    }


def about_tradeoff(stationary: Tradeoff, circular: Tradeoff) -> str:
    first, second = (f"{each.lengths[each.mse.argmin()]:,}" for each in (stationary, circular))
    return (
        f"The mean squared error (MSE) is least at a length of **{first}** for the stationary "
        f"bootstrap (SB), and **{second}** for the circular one (CB). There SB is "
        f"**{efficiency(stationary, circular)[1]:.0%}** as efficient as CB."
    )
