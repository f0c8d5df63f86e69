"""What was done, in words that can go into a paper. Plain text."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from tsrs.asking.sentences import written
from tsrs.formatting import counted, percent, rounded
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import estimates_in
from tsrs.methods.auto.plan import ROUTES
from tsrs.reports.answer import Answer
from tsrs.reports.sources import SOURCES, Source
from tsrs.statistics.scales import Scale
from tsrs.version import __version__

_TSRS = f"tsrs {__version__}"


class Paragraph(NamedTuple):
    """The text, and the works that it cites."""

    text: str
    references: list[Source]


def methods_paragraph(answer: Answer) -> Paragraph:
    prepared, method = answer.prepared, answer.method
    omitted = int(sum(column.isna().sum() for column in prepared.columns))
    sentences = [
        answer.question.described(answer.view),
        *prepared.steps_taken,
        f"We omitted {counted(omitted, 'missing value')}." if omitted > 0 else "",
    ]
    for best in answer.estimates[:1]:
        method = best.method
        sentences += _procedure(best)
    if not answer.estimates:
        sentences.append(f"We used the {method.title}{_cited(*method.sources)}, in {_TSRS}.")
    sentences += [answer.allowed_for(answer.result.widening), *_findings(answer), _checks(answer)]
    text = " ".join(filter(None, sentences))
    # Two works can share their authors and year, so the text alone does not tell which it cites.
    keys = (key for key in (*method.sources, "bca", "burg", "romano", "woodruff") if key in SOURCES)
    return Paragraph(text, sorted(SOURCES[key] for key in keys if SOURCES[key].citation in text))


def _findings(answer: Answer) -> Iterator[str]:
    if not answer.is_one_number:
        yield str(answer.headline)
        is_family = len(estimates_in(answer.result)) > 1 and answer.question.has_family
        if is_family and answer.tested is not None:
            yield f"The p-values were adjusted by the step-down method{_cited('romano')}."
        return
    best = answer.estimates[0]
    value, interval = written(best)
    yield (
        f"The estimate is {f'{value} {best.unit}'.strip()} (standard error "
        f"{rounded(best.standard_error, 10 * best.standard_error)}; "
        f"{percent(best.confidence_level)} confidence interval {interval})."
    )
    yield answer.headline.verdict


def _procedure(best: Estimate) -> Iterator[str]:
    method, statistic = best.method, best.statistic
    seed = f" and seed {best.seed}" if method.is_random else ""
    kind = f"{best.interval} interval"
    if best.interval == "bca":
        kind = f"bias-corrected and accelerated interval{_cited('bca')}"
    yield (
        f"To allow for serial dependence, the standard error and a {percent(best.confidence_level)}"
        f" {kind} were computed by the {method.title}{_cited(*method.sources)}, with "
        f"{best.n_resamples:,} {method.pieces}{seed}, in {_TSRS}."
    )
    if settings := method.label.removeprefix(method.title).strip(", "):
        yield f"Its settings were: {settings}."
    yield from (route.procedure for route in ROUTES if str(route) == best.route)
    yield statistic.how_resampled
    if best.scenarios():
        yield "Spectra of short and of slow memory were weighed on the lowest cosine terms."
    if len(best.resampled) > 1 and best.interval in ("studentized", "bca"):
        yield "The margins of the two intervals were added in squares."
    elif best.route and best.interval == "studentized":
        yield _shape(best)


def _shape(best: Estimate) -> str:
    statistic = best.statistic
    if statistic.is_quantile:
        return (
            "The interval inverts a symmetric one for the share of values below the "
            f"{statistic.label}{_cited('woodruff')}."
        )
    if statistic.scale.phrase == Scale.phrase and not _is_symmetric(best):
        return "The interval was built on a scale that allows for skew and for the possible range."
    return f"The interval is symmetric {statistic.scale.phrase}."


def _is_symmetric(result: Estimate) -> bool:
    low, high = result.confidence_interval
    return math.isclose(result.value - low, high - result.value, rel_tol=1e-6)


def _checks(answer: Answer) -> str:
    if answer.warnings:
        cautions = [*(caveat.message for caveat in answer.warnings), answer.unchecked]
        return " ".join(["Cautions:", *cautions]).strip()
    return answer.unchecked or answer.all_clear


def _cited(*keys: str) -> str:
    citations = [SOURCES[key].citation if key in SOURCES else key for key in keys]
    return f" ({'; '.join(citations)})" if keys else ""
