"""`report`."""

import os
from dataclasses import replace

from tsrs.asking.presentation import Test
from tsrs.errors import InputError
from tsrs.formatting import label_text, quoted
from tsrs.inference.result import BaseResult, estimates_in, has_several
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Given, Recipe
from tsrs.reports.answer import Answer
from tsrs.reports.output import require_writable, write
from tsrs.reports.report import as_html


def report(
    result: BaseResult,
    path: str | os.PathLike[str],
    *,
    tested: float | None = None,
    alternative: str = "two-sided",
) -> None:
    """Write a result's report: one HTML file with its picture, warnings, data and script.

    The report also runs the other methods, to show whether they agree.

    Parameters
    ----------
    result : Result
        From `estimate`, `regress`, `before_after`, `difference`, `against` or `forecast`.
    path : path
        A file that exists is replaced, once the new one is whole.
    tested : float, optional
        A value to give p-values for. A comparison is tested against 0 in any case.
    alternative : {"two-sided", "greater", "less"}

    Examples
    --------
    >>> import pathlib, tempfile, tsrs
    >>> result = tsrs.before_after(tsrs.load_sample("nile_flow"), 1899)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     tsrs.report(result, file := pathlib.Path(folder, "nile.html"))
    ...     "From 1899 on, the mean of flow is 250 lower" in file.read_text(encoding="utf-8")
    True
    """
    asked = result._asked if isinstance(result, BaseResult) else None
    if asked is None or asked.side is not None:
        raise InputError(
            "A report needs the result of estimate, regress, before_after, difference, against or "
            f"forecast, got {quoted(type(result).__name__)}."
        )
    labels = []
    for first in estimates_in(result)[:1]:
        first.p_value(tested or 0, alternative)  # It checks both.
        labels = [label_text(first.label)] * (first.label is not None and not has_several(result))
    require_writable(os.fspath(path))
    prepared = Prepared.by(Recipe(Given(asked.question.variables(asked.data))))
    # One of several values is reported with the others, and in front of them.
    answer = Answer.to(
        asked, prepared, Test(tested, alternative), result=None if labels else result
    )
    write(os.fspath(path), as_html(replace(answer, focus="".join(labels))))
