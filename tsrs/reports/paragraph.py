"""What was done, in words that can go into a paper. Plain text."""

from typing import NamedTuple

from tsrs.formatting import counted, quoted, rounded
from tsrs.inference.result import Estimate
from tsrs.methods.recommended import CalibratedBootstrap, Recommended
from tsrs.methods.studentized_sieve import LONGEST_SIEVE, models_the_series
from tsrs.reports.answer import Answer
from tsrs.reports.sources import SOURCES, Source
from tsrs.version import __version__

_INTERVAL_NAMES = {"bca": "bias-corrected and accelerated"}


class Paragraph(NamedTuple):
    """The text, and the works that it cites."""

    text: str
    references: list[Source]


def methods_paragraph(answer: Answer) -> Paragraph:
    best, prepared = answer.best, answer.prepared
    statistic, method = best.statistic, best.method
    names = " and ".join(quoted(column.name) for column in prepared.columns)
    omitted = prepared.columns[0].size - best.n
    definition = f" ({statistic.definition})" * bool(statistic.definition)
    seed = f" and seed {best.seed}" * method.is_random
    kind = _INTERVAL_NAMES.get(best.interval, best.interval)
    sentences = [
        f"We estimated the {statistic.label}{definition} of {names} from {best.n:,} observations.",
        *prepared.steps_taken,
        f"We omitted {counted(omitted, 'missing value')}." * bool(omitted),
        f"To allow for serial dependence, the standard error and a {answer.level} {kind} interval"
        f"{_cited('bca') * (best.interval == 'bca')} were computed by the {method.title}"
        f"{_cited(*method.sources)}, with {best.n_resamples:,} {method.pieces}{seed}, in tsrs "
        f"{__version__}.",
        *_procedure(best),
        "Only the residuals about the fitted line were resampled." * statistic.weighs_time,
        "The two columns were resampled together, row by row." * statistic.is_paired,
        f"The estimate is {answer.value} (standard error {rounded(best.standard_error)}; "
        f"{answer.level} confidence interval {answer.interval}).",
        answer.verdict,
        _checks(answer),
    ]
    text = " ".join(filter(None, sentences))
    # Two works can share their authors and year, so the text alone does not tell which it cites.
    possible = (SOURCES[key] for key in (*method.sources, "bca", "burg", "woodruff"))
    cited = [source for source in possible if source.citation in text]
    return Paragraph(text, sorted(cited))


def _procedure(result: Estimate) -> list[str]:
    method, statistic = result.method, result.statistic
    if not isinstance(method, Recommended):
        settings = method.label.removeprefix(method.title).strip(", ")
        return [
            f"Its settings were: {settings}." * bool(settings),
            "The part of the statistic that follows the mean, the standard deviation or the lag-1 "
            "autocorrelation was given the spread of that statistic's studentized sieve interval."
            * isinstance(method, CalibratedBootstrap),
        ]
    subject = "series" if statistic.is_linear else f"influence series of the {statistic.label}"
    if statistic.weighs_time:
        subject = "residuals"
    averaged = f", averaged into at most {LONGEST_SIEVE:,} values" * (result.n > LONGEST_SIEVE)
    return [
        f"Autoregressions of orders 1 to {method.max_order} were fitted by Burg's method"
        f"{_cited('burg')} to the {subject}{averaged}, and their long-run variances were averaged "
        "with Akaike-type weights.",
        "Resamples were drawn from the bias-corrected fit, and each was studentized by a new fit.",
        "The same was done with a Gaussian autoregression of the data, and the wider interval kept."
        * models_the_series(statistic),
        f"The interval is symmetric {statistic.scale.phrase}."
        if not statistic.is_quantile
        else f"The interval inverts a symmetric one for the share of values below the "
        f"{statistic.label}{_cited('woodruff')}.",
    ]


def _checks(answer: Answer) -> str:
    if answer.warnings:
        cautions = [*(caveat.message for caveat in answer.warnings), answer.unchecked]
        return " ".join(["Cautions:", *cautions]).strip()
    if answer.unchecked:
        return answer.unchecked
    trend = "a trend, " * (not answer.best.statistic.weighs_time)
    return f"Checks for {trend}a unit root, a season and a level shift raised no warning."


def _cited(*keys: str) -> str:
    return f" ({'; '.join(SOURCES[key].citation for key in keys)})" if keys else ""
