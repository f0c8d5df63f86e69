"""What was done, in words that can go into a paper. Plain text."""

from collections.abc import Iterator
from functools import singledispatch
from typing import NamedTuple

from tsrs.formatting import counted, quoted, rounded
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.methods.calibrated import CalibratedBootstrap
from tsrs.methods.recommended import Recommended
from tsrs.methods.studentized_sieve import LONGEST_SIEVE, models_the_series
from tsrs.reports.answer import Answer
from tsrs.reports.sources import SOURCES, Source
from tsrs.version import __version__


class Paragraph(NamedTuple):
    """The text, and the works that it cites."""

    text: str
    references: list[Source]


def methods_paragraph(answer: Answer) -> Paragraph:
    best, prepared = answer.best, answer.prepared
    statistic, method = best.statistic, best.method
    names = " and ".join(quoted(column.name) for column in prepared.columns)
    omitted = prepared.columns[0].size - best.n
    definition = f" ({statistic.definition})" if statistic.definition else ""
    seed = f" and seed {best.seed}" if method.is_random else ""
    kind = f"{best.interval} interval"
    if best.interval == "bca":
        kind = f"bias-corrected and accelerated interval{_cited('bca')}"
    sentences = [
        f"We estimated the {statistic.label}{definition} of {names} from {best.n:,} observations.",
        *prepared.steps_taken,
        f"We omitted {counted(omitted, 'missing value')}." if omitted else "",
        f"To allow for serial dependence, the standard error and a {answer.level} {kind} were "
        f"computed by the {method.title}{_cited(*method.sources)}, with {best.n_resamples:,} "
        f"{method.pieces}{seed}, in tsrs {__version__}.",
        *_procedure(method, best),
        statistic.how_resampled,
        f"The estimate is {answer.value} (standard error {rounded(best.standard_error)}; "
        f"{answer.level} confidence interval {answer.interval}).",
        answer.verdict,
        _checks(answer),
    ]
    text = " ".join(filter(None, sentences))
    # Two works can share their authors and year, so the text alone does not tell which it cites.
    keys = (key for key in (*method.sources, "bca", "burg", "woodruff") if key in SOURCES)
    return Paragraph(text, sorted(SOURCES[key] for key in keys if SOURCES[key].citation in text))


@singledispatch
def _procedure(method: Method, result: Estimate) -> Iterator[str]:
    if settings := method.label.removeprefix(method.title).strip(", "):
        yield f"Its settings were: {settings}."


@_procedure.register
def _(method: CalibratedBootstrap, result: Estimate) -> Iterator[str]:
    yield from _procedure.dispatch(Method)(method, result)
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
    subject = "series" if statistic.is_linear else f"influence series of the {statistic.label}"
    if statistic.weighs_time:
        subject = "residuals"
    if result.n > LONGEST_SIEVE:
        subject += f", averaged into at most {LONGEST_SIEVE:,} values"
    yield (
        f"Autoregressions of orders 1 to {method.max_order} were fitted by Burg's method"
        f"{_cited('burg')} to the {subject}, and their long-run variances were averaged with "
        "Akaike-type weights."
    )
    yield "Resamples were drawn from the bias-corrected fit, and each was studentized by a new fit."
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
    else:
        yield f"The interval is symmetric {statistic.scale.phrase}."


def _checks(answer: Answer) -> str:
    if answer.warnings:
        cautions = [*(caveat.message for caveat in answer.warnings), answer.unchecked]
        return " ".join(["Cautions:", *cautions]).strip()
    if answer.unchecked:
        return answer.unchecked
    trend = "" if answer.best.statistic.weighs_time else "a trend, "
    return f"Checks for {trend}a unit root, a season and a level shift raised no warning."


def _cited(*keys: str) -> str:
    citations = [SOURCES[key].citation if key in SOURCES else key for key in keys]
    return f" ({'; '.join(citations)})" if keys else ""
