"""The lines of a script that make the series. Users' text enters them only through `repr`."""

import textwrap
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tsrs.arrays import Floats
from tsrs.categories import decoded
from tsrs.columns import Columns
from tsrs.formatting import literal
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Given, Recipe, Simulated, Tabular
from tsrs.reports.script import constructor
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import as_times
from tsrs.transforms.ranges import bounds


def series_code(prepared: Prepared, most_inline: int = 0, with_times: bool = False) -> list[str]:
    """Lines that leave the series in ``x``.

    A file of up to ``most_inline`` values is written out in them, so that they run anywhere. Its
    times would double that, so they come along only if the numbers depend on them.
    """
    recipe, origin = prepared.recipe, prepared.recipe.origin
    if isinstance(origin, Given):
        lines = ["x = {}"] * any(variable.startswith("x[") for variable in origin.parts)
        for variable, part in origin.parts.items():
            lines += _given(variable, part, most_inline)
        return lines
    if isinstance(origin, Simulated):
        call = f"tsrs.simulate({constructor(origin.process)}, n={origin.n}, rng={origin.seed})"
        lines = [f"x = pd.Series({call})"]
    elif not origin.is_sample and sum(map(len, columns := recipe.as_read())) <= most_inline:
        lines, index = [f"x = {_written_out(recipe.in_words(columns))}"], columns[0].index
        if with_times or recipe.preparation.aggregate or not _count_as_rows(columns):
            lines.append(f"x.index = {_index(index)}")
    else:
        lines = _reading(recipe, origin)
    return lines + prepared.code()


def _count_as_rows(columns: "list[pd.Series[float]]") -> bool:
    """Whether their times say no more than their order does."""
    timeline = Timeline.of(columns[0].index)
    if timeline.calendar is None:
        return True
    has_holes = timeline.skipped or any(column.hasnans for column in columns)
    return timeline.calendar.is_exact and not (has_holes or timeline.counted_in)


def _reading(recipe: Recipe, origin: Tabular) -> list[str]:
    def read(name: str) -> str:
        derived = recipe.derivation(name)
        if name in recipe.levels:
            return f"{origin.reader.replace('read_series', 'read_table', 1)}).categories[{name!r}]"
        if derived is None:
            return f"{origin.reader}, column={name!r})"
        steps = Timeline.of(origin.table.frame.index, with_holidays=True)
        return derived.code(read, steps.skipped > 0)

    names = (recipe.column or origin.table.default_column, *recipe.others)
    lines = [f"x = {read(names[0])}"]
    if recipe.others and (recipe.levels or any(map(recipe.derivation, names))):
        lines = ["x = pd.concat([", *(f"    {read(name)}," for name in names), "], axis=1)"]
    elif recipe.others:
        lines = [f"x = pd.concat([{origin.reader}, column=name) for name in {names!r}], axis=1)"]
    ends = bounds(origin.table.frame.index, recipe.start, recipe.end)
    if ends != [None, None]:
        start, end = ("" if end is None else repr(end) for end in ends)
        lines.append(f"x = x.loc[{start}:{end}]")
    if rows := recipe.rows_to_fill(recipe.in_range()):
        lines.append(f"x = x.iloc[{rows.start}:{rows.stop}]  # without the empty ends")
    return lines


def _given(variable: str, part: Columns, most_inline: int) -> list[str]:
    if part.values.size > most_inline:
        return [f"# First put your data in {variable}: they are too many to write out here."]
    if part.absent is not None:  # Each has its own times.
        lines = [f"{variable} = {{}}"]
        for place, name in enumerate(part.names):
            column = replace(part.taking([place]), is_table=False, name=name)
            lines += _given(f"{variable}[{literal(name)}]", column, most_inline)
        return lines
    names = part.names.tolist() if part.is_table else [part.name]
    kinds = [None] * len(names) if part.dtypes is None else part.dtypes.tolist()
    columns = list(map(_as_given, np.atleast_2d(part.values), names, kinds))
    columns = [
        decoded(it, part.levels[it.name]) if it.name in part.levels else it for it in columns
    ]
    lines = [f"{variable} = {_written_out(columns, part.is_table)}"]
    if part.row_labels is not None:
        lines.append(f"{variable}.index = {_index(part.row_labels)}")
    elif part.is_table and part.dtypes is None:
        lines.append(f"{variable} = {variable}.to_numpy()")
    return lines


def _as_given(values: Floats, name: Any, dtype: Any) -> "pd.Series[Any]":
    """A function may tell truth values and whole numbers from floats."""
    column, kind = pd.Series(values, name=name), getattr(dtype, "kind", "f")
    if kind not in "biu":
        return column
    whole = bool if kind == "b" else int
    if column.hasnans:
        return column.astype("boolean" if kind == "b" else "Int64")
    return column.astype(whole)


def _written_out(columns: "list[pd.Series[Any]]", as_table: bool = False) -> str:
    def numbers(column: "pd.Series[Any]") -> str:
        if isinstance(column.dtype, pd.CategoricalDtype):
            codes, levels = _listing(map(repr, column.cat.codes.tolist())), column.cat.categories
            return f"pd.Categorical.from_codes({codes}, {levels.tolist()!r})"
        listing = _listing(map(repr, column.tolist())).replace("nan", "np.nan")
        if isinstance(column.dtype, np.dtype):
            return listing
        return f"pd.array({listing.replace('<NA>', 'None')})"

    if len(columns) == 1 and not as_table:
        return f"pd.Series({numbers(columns[0])}, name={literal(columns[0].name)})"
    entries = ", ".join(f"{literal(column.name)}: {numbers(column)}" for column in columns)
    return f"pd.DataFrame({{{entries}}})"


def _index(index: "pd.Index[Any]") -> str:
    name = "" if index.name is None else f", name={literal(index.name)}"
    if isinstance(index, pd.RangeIndex):
        return f"pd.RangeIndex({index.start}, {index.stop}, {index.step}{name})"
    if index.dtype.kind in "iuf":
        numbers = index.to_numpy(float, na_value=np.nan) if index.hasnans else index
        return f"pd.Index({_listing(map(literal, numbers))}{name})"
    times = as_times(index)
    if isinstance(times, pd.TimedeltaIndex):
        return f"pd.to_timedelta({_listing(repr(time.isoformat()) for time in times)})"
    if not isinstance(times, pd.DatetimeIndex):
        return "pd.Index([" + "".join(f"\n    {literal(label)}," for label in index) + f"\n]{name})"
    zone = _zone_name(times)
    ticks = (times.tz_convert(None) if zone else times.tz_localize(None)).to_numpy()
    written = _listing(map(repr, np.datetime_as_string(ticks, "auto").tolist()))
    code = f"pd.Index(np.array({written}, {str(ticks.dtype)!r}){name})"
    return f"{code}.tz_localize('UTC').tz_convert({zone!r})" if zone else code


def _zone_name(times: pd.DatetimeIndex) -> str | None:
    """None also for a zone without a name, whose times are then written as its clocks show them."""
    with suppress(pa.ArrowException, KeyError, ValueError):
        name: str | None = pa.array(times[:0]).type.tz
        if name and times.tz_convert(name).tz_localize(None).equals(times.tz_localize(None)):
            return name
    return None


def _listing(items: Iterable[str]) -> str:
    lines = textwrap.fill(", ".join(items), 92, break_on_hyphens=False)
    return "[\n" + textwrap.indent(lines, "    ") + "\n]"
