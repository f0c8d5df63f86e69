"""An answer as one HTML file, which holds its figures, its data and its script."""

import base64
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from tsrs import plots
from tsrs.dependence.correlogram import MRule
from tsrs.formatting import capitalized
from tsrs.inference.comparison import tabulate
from tsrs.inference.estimate import Estimate
from tsrs.plots.style import Figure
from tsrs.preparation.recipe import Tabular
from tsrs.reports import export
from tsrs.reports.answer import Answer
from tsrs.reports.paragraph import methods_paragraph
from tsrs.reports.script import script
from tsrs.reports.series_script import series_code
from tsrs.reports.svg import svg
from tsrs.reports.templates import rendered

# Up to this many values, the report carries the data, and its script needs no file.
MOST_INLINE = 50_000
_ROWS_SHOWN, _MOST_LAGS, _MOST_DRAWN = 5, 120, 6


def as_html(answer: Answer) -> str:
    prepared, origin = answer.prepared, answer.prepared.recipe.origin
    as_read, estimates = prepared.recipe.as_read(), answer.estimates
    steps = any(each.steps() or each.aggregate for each in prepared.steps.values())
    names, texts = [str(column.name) for column in as_read], prepared.recipe.levels
    data = export.series_table(prepared.recipe.in_words(as_read), names)
    needs_times = not answer.is_one_number or answer.question.statistic.weighs_time
    program = script(series_code(prepared, MOST_INLINE, needs_times), *answer.code())
    files = {"results.csv": tabulate(estimates)} if estimates else {}
    if not answer.is_one_number:
        files["values.csv"] = answer.values_table()
    if len(data) * len(as_read) <= MOST_INLINE:
        files["data.csv"] = data
    if estimates and estimates[0].n_resamples <= MOST_INLINE:
        files["replicates.csv"] = export.replicates_table(estimates[:1])
    named = zip(prepared.columns, prepared.quantities, strict=True)
    analyzed = [(x, name) for x, name in named if x.name not in texts][:_MOST_DRAWN]
    drawn = [x for x in as_read if x.name not in texts][:_MOST_DRAWN]
    is_short = len(data) <= 2 * _ROWS_SHOWN
    ends = data if is_short else pd.concat([data.head(_ROWS_SHOWN), data.tail(_ROWS_SHOWN)])
    return rendered(
        Path(__file__).with_name("report.html"),
        {"svg": svg, "capitalized": capitalized, "link": _link},
        answer=answer,
        heading=answer.question.heading(answer.view),
        title=origin.title,
        quantities=prepared.quantities,
        tables=answer.question.tables(answer.view),
        notes=prepared.recipe.notes,
        description=origin.description if isinstance(origin, Tabular) else "",
        data=ends.astype(str).where(ends.notna(), "missing"),
        rows=len(data),
        rows_shown=_ROWS_SHOWN,
        steps=prepared.steps_taken,
        as_read=[plots.series(x, f"As read: {x.name}", "", None) for x in drawn],
        analyzed=[
            plots.series(x, f"As analyzed: {name}", "", None) for x, name in analyzed if steps
        ],
        uncertainty=list(_uncertainty(answer)),
        forest=estimates and plots.forest(estimates[0], estimates[1:], None, answer.tested),
        methods=export.results_as_text(estimates) if estimates else None,
        paragraph=methods_paragraph(answer),
        program=program,
        files={"repeat.py": program} | {name: export.as_csv(it) for name, it in files.items()},
    )


def _uncertainty(answer: Answer) -> Iterator[tuple[Figure, int]]:
    """Figures, with their heights."""
    for best in answer.estimates[:1]:
        yield _correlogram(best, len(answer.prepared.columns)), 280
        yield plots.distributions([best], None, None, "Replicates"), 260
        if scenarios := best.scenarios():
            yield plots.scenarios(scenarios, best.value, None), 180


def _correlogram(best: Estimate, columns: int) -> Figure:
    """Draw that of what the methods take to be stationary."""
    part = best.resampled[-1]
    statistic, x = part.statistic, part.problem.x
    series, subject = np.atleast_2d(part.problem.data.values)[0], "the series"
    if (residuals := statistic.residuals(x)) is not None or (statistic.weighs_time and x.ndim == 1):
        series, subject = x if residuals is None else residuals, "the residuals"
    elif place := part.doubts.place:
        subject = f"the values {place[0].lower()}{place[1:]}"
    elif columns > 1:
        subject = "the difference" if best.qualifier and x.ndim == 1 else "the first column"
    reading = MRule().read(series)
    lags = min(max(30, reading.m + 10), _MOST_LAGS, reading.n - 1)
    return plots.correlogram(reading, lags, subject, False, None)


def _link(content: str) -> str:
    return f"data:text/plain;charset=utf-8;base64,{base64.b64encode(content.encode()).decode()}"
