"""The lines of a script that make the series. Users' text enters them only through `repr`."""

import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from tsrs.columns import Columns
from tsrs.data.transforms import bound
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Given, Recipe, Simulated, Tabular
from tsrs.reports.script import constructor, literal
from tsrs.timeline.steps import Timeline, as_times


def series_code(prepared: Prepared, most_inline: int = 0, with_times: bool = False) -> list[str]:
    """Lines that leave the series in ``x``.

    A file of up to ``most_inline`` values is written out in them, so that they run anywhere. Its
    times would double that, so they come along only if the numbers depend on them.
    """
    recipe, origin = prepared.recipe, prepared.recipe.origin
    if isinstance(origin, Given):
        return [
            line for name, part in origin.parts.items() for line in _given(name, part, most_inline)
        ]
    if isinstance(origin, Simulated):
        call = f"tsrs.simulate({constructor(origin.process)}, n={origin.n}, rng={origin.seed})"
        lines = [f"x = pd.Series({call})"]
    elif not origin.is_sample and sum(map(len, columns := recipe.as_read())) <= most_inline:
        lines, index = [f"x = {_written_out(columns)}"], columns[0].index
        if with_times or recipe.preparation.aggregate or Timeline.of(index).skipped:
            lines.append(f"x.index = {_index(index)}")
    else:
        lines = _reading(recipe, origin)
    has_gaps = prepared.has_gaps or bool(prepared.then)
    return lines + recipe.preparation.code(has_gaps, bool(recipe.others)) + list(prepared.then)


def _reading(recipe: Recipe, origin: Tabular) -> list[str]:
    def read(name: str) -> str:
        derived = recipe.derivation(name)
        return derived.code(read) if derived else f"{origin.reader}, column={name!r})"

    names = (recipe.column or origin.table.default_column, *recipe.others)
    lines = [f"x = {read(names[0])}"]
    if recipe.others and any(map(recipe.derivation, names)):
        lines = ["x = pd.concat([", *(f"    {read(name)}," for name in names), "], axis=1)"]
    elif recipe.others:
        lines = [f"x = pd.concat([{origin.reader}, column=name) for name in {names!r}], axis=1)"]
    ends = [bound(origin.table.frame.index, end) for end in (recipe.start, recipe.end)]
    if ends != [None, None]:
        start, end = ("" if end is None else repr(end) for end in ends)
        lines.append(f"x = x.loc[{start}:{end}]")
    if rows := recipe.rows_to_fill(recipe.in_range()):
        lines.append(f"x = x.iloc[{rows.start}:{rows.stop}]  # without the empty ends")
    return lines


def _given(variable: str, part: Columns, most_inline: int) -> list[str]:
    if part.values.size > most_inline:
        return [f"# First put your data in {variable}: they are too many to write out here."]
    names = part.names.tolist() if part.is_table else [part.name]
    columns = [pd.Series(v, name=n) for n, v in zip(names, np.atleast_2d(part.values), strict=True)]
    lines = [f"{variable} = {_written_out(columns, part.is_table)}"]
    if part.row_labels is not None:
        lines.append(f"{variable}.index = {_index(part.row_labels)}")
    elif part.is_table and part.dtypes is None:
        lines.append(f"{variable} = {variable}.to_numpy()")
    return lines


def _written_out(columns: "list[pd.Series[float]]", as_table: bool = False) -> str:
    def numbers(column: "pd.Series[float]") -> str:
        return _listing(map(repr, column.tolist())).replace("nan", "np.nan")

    if len(columns) == 1 and not as_table:
        return f"pd.Series({numbers(columns[0])}, name={literal(columns[0].name)})"
    entries = ", ".join(f"{literal(column.name)}: {numbers(column)}" for column in columns)
    return f"pd.DataFrame({{{entries}}})"


def _index(index: "pd.Index[Any]") -> str:
    if isinstance(index, pd.RangeIndex):
        return f"range({index.start}, {index.stop}, {index.step})"
    if (times := as_times(index)) is None:
        return "[" + "".join(f"\n    {literal(label)}," for label in index) + "\n]"
    written = _listing(repr(time.isoformat()) for time in times)
    if isinstance(times, pd.TimedeltaIndex):
        return f"pd.to_timedelta({written})"
    zone = "" if times.tz is None else f", utc=True).tz_convert({str(times.tz)!r}"
    return f'pd.to_datetime({written}, format="ISO8601"{zone})'


def _listing(items: Iterable[str]) -> str:
    lines = textwrap.fill(", ".join(items), 92, break_on_hyphens=False)
    return "[\n" + textwrap.indent(lines, "    ") + "\n]"
