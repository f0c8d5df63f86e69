"""What was done, in words that can go into a paper. Plain text."""

import math
from collections.abc import Iterator
from functools import singledispatch
from typing import NamedTuple

from tsrs.formatting import counted, listed, quoted, rounded
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.methods.calibrated import CalibratedBootstrap
from tsrs.methods.calibrated_sieve import CalibratedSieve
from tsrs.methods.recommended import Recommended
from tsrs.methods.studentized_sieve import LONGEST_SIEVE, models_the_series
from tsrs.questions.base import Value
from tsrs.questions.benchmark import Against
from tsrs.questions.change import Change
from tsrs.questions.groups import Difference, Groups
from tsrs.questions.regression import Regress
from tsrs.reports.answer import Answer
from tsrs.reports.headlines import written
from tsrs.reports.sources import SOURCES, Source
from tsrs.statistics.scales import Scale
from tsrs.version import __version__


class Paragraph(NamedTuple):
    """The text, and the works that it cites."""

    text: str
    references: list[Source]


def methods_paragraph(answer: Answer) -> Paragraph:
    best, prepared = answer.best, answer.prepared
    statistic, method = best.statistic, best.method
    omitted = int(sum(column.isna().sum() for column in prepared.columns))
    seed = f" and seed {best.seed}" if method.is_random else ""
    kind = f"{best.interval} interval"
    if best.interval == "bca":
        kind = f"bias-corrected and accelerated interval{_cited('bca')}"
    sentences = [
        _what(answer),
        *prepared.steps_taken,
        f"We omitted {counted(omitted, 'missing value')}." if omitted > 0 else "",
        f"To allow for serial dependence, the standard error and a {answer.level} {kind} were "
        f"computed by the {method.title}{_cited(*method.sources)}, with {best.n_resamples:,} "
        f"{method.pieces}{seed}, in tsrs {__version__}.",
        *_procedure(method, best),
        statistic.how_resampled,
        *_findings(answer),
        _checks(answer),
    ]
    text = " ".join(filter(None, sentences))
    # Two works can share their authors and year, so the text alone does not tell which it cites.
    keys = (key for key in (*method.sources, "bca", "burg", "romano", "woodruff") if key in SOURCES)
    return Paragraph(text, sorted(SOURCES[key] for key in keys if SOURCES[key].citation in text))


def _what(answer: Answer) -> str:
    statistic, question, n = answer.best.statistic, answer.question, answer.best.n
    names = [str(column.name) for column in answer.prepared.columns]
    definition = f" ({statistic.definition})" if statistic.definition else ""
    of = " and ".join(map(quoted, names)) if len(names) < 3 else listed(names, 12)
    start = f"We estimated the {statistic.label}{definition} of {of}"
    match question:
        case Regress():
            return (
                f"We regressed {quoted(names[0])} on {listed(names[1:], 12)} by least squares, "
                f"on {n:,} observations."
            )
        case Change():
            return (
                f"{start} before and after a time, from {n:,} observations, and resampled "
                "each side on its own."
            )
        case Groups() | Against(paired=False):
            return f"{start}, as separate series, and resampled each on its own."
        case Against(benchmark=benchmark):
            return f"{start}, less that of {quoted(str(benchmark))}, from {n:,} observations."
    return f"{start} from {n:,} observations."


def _findings(answer: Answer) -> Iterator[str]:
    best = answer.best
    if best.label is not None or not isinstance(answer.question, Value):
        yield str(answer.headline)
        is_family = len(answer.result.estimates) > 1 and not isinstance(answer.question, Regress)
        if is_family and answer.tested is not None:
            yield f"The p-values were adjusted by the step-down method{_cited('romano')}."
        return
    value, interval = written(best)
    yield (
        f"The estimate is {f'{value} {best.unit}'.strip()} (standard error "
        f"{rounded(best.standard_error, 10 * best.standard_error)}; "
        f"{answer.level} confidence interval {interval})."
    )
    yield answer.headline.verdict


@singledispatch
def _procedure(method: Method, result: Estimate) -> Iterator[str]:
    if settings := method.label.removeprefix(method.title).strip(", "):
        yield f"Its settings were: {settings}."


@_procedure.register
def _(method: CalibratedBootstrap | CalibratedSieve, result: Estimate) -> Iterator[str]:
    yield from _procedure.dispatch(Method)(method, result)
    if isinstance(method, CalibratedSieve):
        yield "Whole series were drawn from an autoregression, since joins break the statistic."
        if result.statistic.n_columns == 2:
            return
    proxies = "the mean, the standard deviation or the lag-1 autocorrelation"
    if result.statistic.n_columns == 2:
        proxies = "the mean of its jackknife influence series"
    yield (
        f"The part of the statistic that follows {proxies} was given the spread of that "
        "statistic's studentized sieve interval."
    )


@_procedure.register
def _(method: Recommended, result: Estimate) -> Iterator[str]:
    statistic = result.statistic
    orders = f"orders 1 to {method.max_order}" if method.max_order else "many orders"
    subject = "series" if statistic.is_linear else f"influence series of the {statistic.label}"
    if statistic.weighs_time:
        subject = "residuals"
    elif statistic.residual_model:
        subject = "residuals, and to each coefficient's influence series"
    if (
        result.n > LONGEST_SIEVE
        and statistic.defines_influence
        and not isinstance(result, Difference)
    ):
        subject += f", averaged into at most {LONGEST_SIEVE:,} values"
    yield (
        f"Autoregressions of {orders} were fitted by Burg's method"
        f"{_cited('burg')} to the {subject}, and their long-run variances were averaged with "
        "Akaike-type weights."
    )
    yield "Resamples were drawn from the bias-corrected fit, and each was studentized by a new fit."
    if result.scenarios():
        yield (
            "Spectra of short and of slow memory were weighed on the lowest cosine terms, and the "
            + (
                "interval allows for a slow one in full."
                if method.stance == "cautious"
                else "interval was widened as far as they favored a slow one."
            )
        )
    if statistic.residual_model and statistic.components:
        yield "For each coefficient, the larger of the two standard errors was kept."
    if isinstance(result, Difference):
        yield "The margins of the two intervals were added in squares."
        return
    if models_the_series(statistic):
        yield (
            "The same was done with a Gaussian autoregression of the data, and the wider interval "
            "kept."
        )
    if statistic.is_quantile:
        yield (
            "The interval inverts a symmetric one for the share of values below the "
            f"{statistic.label}{_cited('woodruff')}."
        )
    elif statistic.scale.phrase == Scale.phrase and not _is_symmetric(result):
        yield "The interval was built on a scale that allows for skew and for the possible range."
    else:
        yield f"The interval is symmetric {statistic.scale.phrase}."


def _is_symmetric(result: Estimate) -> bool:
    low, high = result.confidence_interval
    return math.isclose(result.value - low, high - result.value, rel_tol=1e-6)


def _checks(answer: Answer) -> str:
    if answer.warnings:
        cautions = [*(caveat.message for caveat in answer.warnings), answer.unchecked]
        return " ".join(["Cautions:", *cautions]).strip()
    if answer.unchecked:
        return answer.unchecked
    trend = "" if answer.best.statistic.weighs_time else "a trend, "
    return (
        f"Checks for {trend}a unit root, a season, a shift in level or spread, a burn-in and a "
        "stuck value raised no warning."
    )


def _cited(*keys: str) -> str:
    citations = [SOURCES[key].citation if key in SOURCES else key for key in keys]
    return f" ({'; '.join(citations)})" if keys else ""
