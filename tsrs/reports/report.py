"""An answer as one HTML file, which holds its figures, its data and its script."""

import base64
from pathlib import Path

import jinja2
import numpy as np
import pandas as pd

from tsrs import plots
from tsrs.dependence.correlogram import MRule
from tsrs.formatting import capitalized, rounded
from tsrs.inference.estimation import tabulate
from tsrs.plots.style import Figure
from tsrs.preparation.recipe import Tabular
from tsrs.questions.base import Value
from tsrs.questions.benchmark import Against
from tsrs.questions.change import Change
from tsrs.questions.groups import Difference
from tsrs.reports import export
from tsrs.reports.answer import Answer
from tsrs.reports.paragraph import methods_paragraph
from tsrs.reports.script import script
from tsrs.reports.series_script import series_code
from tsrs.reports.svg import svg

# Up to this many values, the report carries the data, and its script needs no file.
MOST_INLINE = 50_000
_ROWS_SHOWN, _MOST_LAGS, _MOST_DRAWN = 5, 120, 6


def as_html(answer: Answer) -> str:
    prepared, best, origin = answer.prepared, answer.best, answer.prepared.recipe.origin
    as_read = prepared.recipe.as_read()
    is_one_value = isinstance(answer.question, Value) and best.label is None
    steps = any(each.steps() or each.aggregate for each in prepared.steps.values())
    names = [str(column.name) for column in as_read]
    data = export.series_table(as_read, names)
    program = script(series_code(prepared, MOST_INLINE, _needs_times(answer)), *answer.code())
    files = {"repeat.py": program, "results.csv": export.as_csv(tabulate(answer.results))}
    if not is_one_value:
        files["values.csv"] = export.as_csv(answer.values_table())
    if len(data) * len(names) <= MOST_INLINE:
        files["data.csv"] = export.as_csv(data)
    if best.n_resamples <= MOST_INLINE:
        files["replicates.csv"] = export.as_csv(export.replicates_table([best]))
    analyzed = zip(prepared.columns[:_MOST_DRAWN], prepared.quantities, strict=False)
    ends = (
        data
        if len(data) <= 2 * _ROWS_SHOWN
        else pd.concat([data.head(_ROWS_SHOWN), data.tail(_ROWS_SHOWN)])
    )
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(svg=svg, rounded=rounded, capitalized=capitalized, link=_link)
    return environment.get_template("report.html").render(
        answer=answer,
        title=origin.title,
        quantities=prepared.quantities,
        picture=None if is_one_value and not best.statistic.weighs_time else answer.picture,
        scenarios=best.scenarios() and plots.scenarios(best.scenarios(), best.value, None),
        height=plots.height_of(answer.result),
        values=answer.values_as_text(),
        notes=prepared.recipe.notes,
        description=origin.description if isinstance(origin, Tabular) else "",
        data=ends.astype(str).where(ends.notna(), "missing"),
        rows=len(data),
        rows_shown=_ROWS_SHOWN,
        steps=prepared.steps_taken,
        as_read=[plots.series(x, f"As read: {x.name}", "", None) for x in as_read[:_MOST_DRAWN]],
        analyzed=[
            plots.series(x, f"As analyzed: {name}", "", None) for x, name in analyzed if steps
        ],
        correlogram=_correlogram(answer),
        distribution=plots.distributions([best], None, None, "Replicates"),
        forest=plots.forest(best, answer.others, None, answer.tested),
        table=export.results_as_text(answer.results),
        paragraph=methods_paragraph(answer),
        program=program,
        files=files,
    )


def _needs_times(answer: Answer) -> bool:
    is_dated = answer.best.statistic.settings.get("per") is not None
    return is_dated or answer.best.label is not None or not isinstance(answer.question, Value)


def _correlogram(answer: Answer) -> Figure:
    """Of what the methods take to be stationary."""
    best = answer.best
    part = best.parts[1] if isinstance(best, Difference) else best
    statistic, x = part.statistic, part.problem.x
    series, subject = np.atleast_2d(part.problem.data.values)[0], "the series"
    if (residuals := statistic.residuals(x)) is not None or (statistic.weighs_time and x.ndim == 1):
        series, subject = x if residuals is None else residuals, "the residuals"
    elif isinstance(best, Difference):
        subject = (
            "the series before the change"
            if isinstance(answer.question, Change)
            else "one of the series"
        )
    elif len(answer.prepared.columns) > 1:
        is_difference = isinstance(answer.question, Against) and x.ndim == 1
        subject = "the difference" if is_difference else "the first column"
    reading = MRule().read(series)
    lags = min(max(30, reading.m + 10), _MOST_LAGS, reading.n - 1)
    return plots.correlogram(reading, lags, subject, False, None)


def _link(content: str) -> str:
    return f"data:text/plain;charset=utf-8;base64,{base64.b64encode(content.encode()).decode()}"
