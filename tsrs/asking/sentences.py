"""Estimates in a sentence, with their unit and in the digits that their intervals support."""

import numpy as np

from tsrs.asking.presentation import Headline, Test
from tsrs.formatting import capitalized, counted, label_text, listed, p_value, percent, supported
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import Result

_MOST_NAMED = 4


def heading(estimate: Estimate, of_name: str = "") -> str:
    title = capitalized(estimate.title) + of_name
    return ", ".join(filter(None, [title, estimate.statistic.definition]))


def of_name(estimate: Estimate, name: str) -> str:
    """The words " of flow". A statistic of several columns, or a function, is of no one series."""
    return f" of {name}" if estimate.statistic.n_columns == 1 and estimate.label is None else ""


def written(estimate: Estimate) -> tuple[str, str]:
    """The value and the interval."""
    ends = " to ".join(supported(end, margin(estimate)) for end in estimate.confidence_interval)
    return supported(estimate.value, margin(estimate)), ends


def size(estimate: Estimate) -> str:
    """The value with its unit, and without its sign."""
    return f"{written(estimate)[0].lstrip('-')} {estimate.unit}".rstrip()


def margin(estimate: Estimate) -> float:
    """The shorter of the two distances from the value to an end of the interval."""
    margins = (abs(end - estimate.value) for end in estimate.confidence_interval)
    return min(filter(None, margins), default=2 * estimate.standard_error)


def with_interval(lead: str, estimate: Estimate, test: Test, noun: str = "") -> Headline:
    """Go on from a lead to the interval. With a ``noun``, also say whether there is any."""
    lead = f"{lead} a {percent(estimate.confidence_level)} interval of"
    return Headline(lead, written(estimate)[1], _verdict(estimate, test, noun))


def of_difference(estimate: Estimate, first: str, second: str, test: Test) -> Headline:
    side = "above" if estimate.value > 0 else "below"
    lead = f"The {estimate.statistic.label} of {first} is {size(estimate)} {side} that of {second}"
    return with_interval(f"{lead}, with", estimate, test, "difference")


def _verdict(estimate: Estimate, test: Test, noun: str) -> str:
    if test.value is None and not noun:
        return ""
    level, tested = round(1 - estimate.confidence_level, 10), test.value or 0
    p = estimate.p_value(tested, test.alternative)
    low, high = estimate.confidence_interval
    rejects = p < level if test.alternative != "two-sided" else not low <= tested <= high
    if test == Test():
        fate = "is more than chance would give" if rejects else "could be chance"
        return f"The {noun} {fate} ({p_value(p)})."
    return (
        f"A {noun or estimate.statistic.label} of {tested:.12g} is "
        f"{'rejected' if rejects else 'not rejected'} at the {percent(level)} level"
        f"{against_side(test.alternative)} ({p_value(p)})."
    )


def against_side(alternative: str) -> str:
    sides = {"greater": ", against a higher one", "less": ", against a lower one"}
    return sides.get(alternative, "")


def of_range(result: Result, lowest: Estimate, highest: Estimate) -> Headline:
    subject = f"{result.statistic.label} {result.unit}".strip()
    lead = f"The {counted(len(result), 'value')} of the {subject} run from"
    return Headline(lead, f"{written(lowest)[0]} to {written(highest)[0]}")


def of_tests(result: Result, test: Test, mark: str) -> Headline:
    """How many of several values are clearly apart from the tested one, which ``mark`` names."""
    subject, count = f"{result.statistic.label} {result.unit}".strip(), len(result)
    tested, level = test.value or 0.0, 1 - result.confidence_level
    clear = result.value[result.adjusted_p_values(tested, test.alternative) < level]
    alone = int(np.sum(result.p_value(tested, test.alternative) < level))
    relation = {"greater": "above", "less": "below"}.get(test.alternative, "different from")
    sides = {
        "Above": clear[clear > tested].sort_values(ascending=False),
        "Below": clear[clear < tested].sort_values(),
    }
    verdict = [
        f"{side}: {listed(map(label_text, each.index), _MOST_NAMED)}."
        for side, each in sides.items()
        if each.size
    ]
    if alone > clear.size:
        verdict.append(f"Tested one at a time, {alone:,} would seem so.")
    return Headline(
        f"Allowing for {count:,} comparisons, the {subject} is clearly {relation} {mark} for",
        f"{clear.size or 'none'} of the {count:,}",
        " ".join(verdict),
    )
