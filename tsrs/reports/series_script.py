"""The lines of a script that make the series. Users' text enters them only through `repr`."""

import textwrap
from collections.abc import Iterable

import pandas as pd

from tsrs.data.transforms import bound
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Recipe, Simulated, Tabular
from tsrs.reports.script import constructor
from tsrs.timeline.steps import Timeline


def series_code(prepared: Prepared, most_inline: int = 0) -> list[str]:
    """Lines that leave the series in ``x``.

    A file of up to ``most_inline`` values is written out in them, so that they run anywhere.
    """
    recipe, origin = prepared.recipe, prepared.recipe.origin
    if isinstance(origin, Simulated):
        call = f"tsrs.simulate({constructor(origin.process)}, n={origin.n}, rng={origin.seed})"
        lines = [f"x = pd.Series({call})"]
    elif not origin.is_sample and sum(map(len, columns := recipe.as_read())) <= most_inline:
        lines = _written_out(columns)
    else:
        lines = _reading(recipe, origin)
    return lines + recipe.preparation.code(prepared.has_gaps, is_table=bool(recipe.others))


def _reading(recipe: Recipe, origin: Tabular) -> list[str]:
    column = recipe.column or origin.table.default_column
    lines = [f"x = {origin.reader}, column={column!r})"]
    if recipe.others:
        each = f"{origin.reader}, column=name) for name in {(column, *recipe.others)!r}"
        lines = [f"x = pd.concat([{each}], axis=1)"]
    ends = [bound(origin.table.frame.index, end) for end in (recipe.start, recipe.end)]
    if ends != [None, None]:
        start, end = ("" if end is None else repr(end) for end in ends)
        lines.append(f"x = x.loc[{start}:{end}]")
    if rows := recipe.rows_to_fill(recipe.in_range()):
        lines.append(f"x = x.iloc[{rows.start}:{rows.stop}]  # without the empty ends")
    return lines


def _written_out(columns: "list[pd.Series[float]]") -> list[str]:
    def listing(items: Iterable[str]) -> str:
        lines = textwrap.fill(", ".join(items), 92, break_on_hyphens=False)
        return "[\n" + textwrap.indent(lines, "    ") + "\n]"

    def numbers(column: "pd.Series[float]") -> str:
        return listing(map(repr, column.tolist())).replace("nan", "np.nan")

    if len(columns) == 1:
        lines = [f"x = pd.Series({numbers(columns[0])}, name={columns[0].name!r})"]
    else:
        entries = ", ".join(f"{column.name!r}: {numbers(column)}" for column in columns)
        lines = [f"x = pd.DataFrame({{{entries}}})"]
    # Otherwise the numbers do not depend on the times, which would double the script.
    if Timeline.of(index := columns[0].index).skipped:
        times = listing(repr(time.isoformat()) for time in index)
        lines.append(f'x.index = pd.to_datetime({times}, format="ISO8601")')
    return lines
