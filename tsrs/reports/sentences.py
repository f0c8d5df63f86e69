"""What a picture shows, said from its numbers. Markdown, with no user's text in it."""

from collections.abc import Sequence

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.correlogram import Correlogram, fragile
from tsrs.dependence.politis_white import BlockLength, widest_window
from tsrs.errors import Caveat
from tsrs.formatting import counted, percent, plural, rounded, supported
from tsrs.inference.diagnostics import UNSTEADY
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import Result
from tsrs.methods.fixed_length import IIDBootstrap
from tsrs.statistics import Statistic
from tsrs.studies.truth import SamplingLaw
from tsrs.tuning.plateau import Plateau, longest_usable

# Two standard errors this close differ by little more than the noise of resampling.
_ALIKE = 1.1
# The named methods run a little narrow, so widths within this factor tell the same story.
_AGREEING, _APART = 1.5, 2
# Stands for the series' name, which is the user's text, until a page puts that in.
SERIES = "\ue000"


def about_series(values: Floats, true_mean: float | None) -> str:
    spread = float(values.std(ddof=1))
    truth = "" if true_mean is None else f" The true mean is {rounded(true_mean, spread)}."
    return (
        f"**{values.size:,} values**, with mean **{rounded(float(values.mean()), spread)}** and "
        f"standard deviation **{rounded(spread)}**.{truth}"
    )


def about_memory(
    reading: Correlogram, lengths: BlockLength, statistic: Statistic, subject: str, reach: str
) -> str:
    """``reach`` is m, in the calendar's words."""
    m = reading.m
    last = min(m + reading.run_length, reading.n - 1)
    quiet = f"lags {m + 1} to {last} stay"
    if last <= m + 1:
        quiet = f"lag {last} stays" if last > m else "no later lag is left to lie"
    if last < m + reading.run_length:
        quiet = f"the series has only {reading.n - 1} lags, and {quiet}"
    memory = f"The memory of {subject} reaches **{reach}** back"
    memory = memory if m else f"There is **no memory** to be seen in {subject}"
    return (
        f"{memory}: {quiet} inside the band of ±{reading.band:.3f}, so m = {m}. "
        f"For the {statistic.label}, the rule suggests blocks of **{lengths.stationary:.1f}** for "
        f"the stationary bootstrap (SB) and **{lengths.circular}** for the circular one (CB)"
        f"{', the longest that it allows' if lengths.capped else ''}."
    )


def about_autocorrelations(result: Result) -> str:
    low, high = result.simultaneous_interval
    clear = [str(lag) for lag in result.labels[(low > 0) | (high < 0)]]
    found = (
        f"They leave out 0 at {plural(len(clear), 'lag')} **{', '.join(clear)}**"
        if clear
        else "**All of them hold 0**"
    )
    return (
        f"With {percent(result.confidence_level)} confidence, the orange whiskers hold the true "
        f"autocorrelations at all of the first {counted(len(result), 'lag')} at once. {found}."
    )


def doubts_about(reading: Correlogram, subject: str, known: Sequence[Caveat]) -> list[Caveat]:
    """Reasons not to take the m-rule's reading of the subject at its word."""
    doubts = list(fragile(reading, subject))
    # A trend or a season is the usual cause, and has a warning of its own.
    if reading.m > widest_window(reading) and not any(each.code in UNSTEADY for each in known):
        doubts.append(
            Caveat(
                "long_memory",
                f"The memory of {subject}, {reading.m:,} lags, outlasts the rule's window, so "
                "the errors may be far off.",
                "Try several block lengths, and compare with the Answer page.",
            )
        )
    return doubts


def about_errors(
    results: Sequence[Estimate], iid_error: float | None, length: int, truth: SamplingLaw | None
) -> str:
    """The standard errors of the results, against the iid bootstrap's and the truth."""
    last = results[-1]
    text = (
        f"With blocks of {length:,}, the {value_of(last)} has a standard error of "
        f"{errors_of(results)}. " + _against_iid(last.standard_error, iid_error, length)
    )
    if last.statistic.pairs_across_joins:
        center = rounded(float(last.replicates.mean()), last.standard_error)
        text += (
            f" The joins pull {last.method.abbreviation}'s resamples toward 0: "
            f"they center on **{center}**."
        )
    return text + true_error_of(truth)


def about_agreement(best: Estimate, others: Sequence[Estimate], tested: float | None) -> str:
    """Whether the other methods agree with the headline: on any test, and on the width."""
    width = float(np.ptp(best.confidence_interval))
    shares = {r.method: np.ptp(r.confidence_interval) / width for r in others if width}
    iid = shares.pop(IIDBootstrap(), None)
    sentences = []
    if shares:
        span = " to ".join(dict.fromkeys(_share(end(shares.values())) for end in (min, max)))
        typical = float(np.median(list(shares.values())))
        far = [method for method, share in shares.items() if not 1 / _APART < share < _APART]
        verdict = "**Other methods disagree:**" if far else "**Other methods broadly agree:**"
        if not 1 / _AGREEING < typical < _AGREEING:
            verdict = f"**Other methods are {'surer' if typical < 1 else 'less sure'}:**"
        apart = [
            r for r in others if r.method in shares and _holds(r, tested) != _holds(best, tested)
        ]
        if apart:
            sentences.append(
                f"**{len(apart)} of {counted(len(shares), 'other method')} would judge a value "
                f"of {tested:.12g} the other way.**"
            )
        sentences.append(
            f"{'Their' if apart else f'{verdict} their'} intervals are **{span}** as wide."
        )
        if 0 < len(far) <= len(shares) / 2:
            names = ", ".join(method.abbreviation for method in far)
            sentences.append(f"All but {names} are within a factor of {_APART}.")
    if iid is not None:
        sentences.append(f"Ignoring dependence, as iid does, gives **{_share(iid)}** of the width.")
    return " ".join(sentences)


def _holds(result: Estimate, value: float | None) -> bool:
    low, high = result.confidence_interval
    return value is None or low <= value <= high


def _share(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else "<1%"


def value_of(result: Estimate) -> str:
    """Such as "mean of flow, 920,"."""
    value = supported(result.value, 2 * result.standard_error)
    of_series = "" if result.statistic.n_columns == 2 else f" of {SERIES}"
    return f"{result.statistic.label}{of_series}, **{value}**,"


def errors_of(results: Sequence[Estimate]) -> str:
    *others, last = (f"**{rounded(r.standard_error)}** by {r.method.mention}" for r in results)
    return f"{', '.join(others)} and {last}" if others else last


def true_error_of(truth: SamplingLaw | None) -> str:
    """A sentence to add, if the truth is known."""
    if truth is None:
        return ""
    error = truth.standard_error
    source = "exact" if error.exact else "simulated"
    return f" The true error is **{rounded(error.value)}** ({source})."


def about_plateau(found: Plateau, n: int) -> str:
    if found.length is not None:
        return f"The curve **levels off from blocks of about {found.length:,}**."
    moves, errs = ("rising", "small") if found.rises else ("falling", "large")
    why = ", as a slow memory makes it" if found.is_slow else ""
    return (
        f"At blocks of {longest_usable(n):,} the curve is **still {moves}**{why}, and longer ones "
        f"are too few to trust. So every block method's error is too {errs}; the Answer page "
        "allows for that."
    )


def about_curve(basis: str | None) -> str:
    return {
        "exact": "The curves are exact; the histograms' errors vary a little with the seed.",
        "influence": "The curves are first-order approximations, from the influence series.",
        "resampled": "Each point of the curves is resampled, from the same seed.",
        None: "",
    }[basis]


def _against_iid(error: float, iid_error: float | None, length: int) -> str:
    if length == 1:
        return "Blocks of one value ignore dependence: this is the iid bootstrap."
    if not error or not iid_error:
        return ""
    factor = max(error / iid_error, iid_error / error)
    if factor < _ALIKE:
        return "Ignoring dependence would give about the same error."
    direction = "smaller" if iid_error < error else "larger"
    return f"Ignoring dependence would make the error look **{factor:.1f} times {direction}**."
