"""An answer as one HTML file, which holds its figures, its data and its script."""

import base64
from pathlib import Path

import jinja2
import numpy as np

from tsrs import plots
from tsrs.dependence.adjustment import remove_trend
from tsrs.dependence.correlogram import MRule
from tsrs.formatting import capitalized, rounded
from tsrs.inference.estimation import tabulate
from tsrs.plots.style import Figure
from tsrs.preparation.recipe import Tabular
from tsrs.reports import export
from tsrs.reports.answer import Answer
from tsrs.reports.paragraph import methods_paragraph
from tsrs.reports.script import script
from tsrs.reports.series_script import series_code
from tsrs.reports.svg import svg

# Up to this many values, the report carries the data, and its script needs no file.
MOST_INLINE = 50_000
_ROWS_SHOWN, _MOST_LAGS = 5, 120


def as_html(answer: Answer) -> str:
    prepared, best, origin = answer.prepared, answer.best, answer.prepared.recipe.origin
    as_read, steps = prepared.recipe.as_read(), prepared.recipe.preparation.steps()
    names = [str(column.name) for column in as_read]
    data = export.series_table(as_read, names)
    program = script(series_code(prepared, MOST_INLINE), *answer.code())
    files = {"repeat.py": program, "results.csv": export.as_csv(tabulate(answer.results))}
    if len(data) * len(names) <= MOST_INLINE:
        files["data.csv"] = export.as_csv(data)
    if best.n_resamples <= MOST_INLINE:
        files["replicates.csv"] = export.as_csv(export.replicates_table([best]))
    analyzed = zip(prepared.columns, prepared.quantities, strict=True)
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
        notes=origin.table.notes if isinstance(origin, Tabular) else (),
        description=origin.description if isinstance(origin, Tabular) else "",
        data=data.astype(str).where(data.notna(), "missing"),
        rows_shown=_ROWS_SHOWN,
        steps=prepared.steps_taken,
        as_read=[plots.series(x, f"As read: {x.name}", "", None) for x in as_read],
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


def _correlogram(answer: Answer) -> Figure:
    columns = np.array(answer.prepared.columns)
    x, subject = columns[0], "the series" if len(columns) == 1 else "the first column"
    if answer.best.statistic.weighs_time:
        x, subject = remove_trend(x), "the residuals"
    reading = MRule().read(x[~np.isnan(columns).any(axis=0)])
    lags = min(max(30, reading.m + 10), _MOST_LAGS, reading.n - 1)
    return plots.correlogram(reading, lags, subject, False, None)


def _link(content: str) -> str:
    return f"data:text/plain;charset=utf-8;base64,{base64.b64encode(content.encode()).decode()}"
