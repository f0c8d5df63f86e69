"""`report`."""

import os
from dataclasses import replace

from tsrs.columns import Columns, as_columns
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.inference.joint import JointEstimate
from tsrs.inference.result import Estimate
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Given, Recipe
from tsrs.questions.base import Asked
from tsrs.questions.benchmark import Against
from tsrs.questions.groups import Groups
from tsrs.reports.answer import Answer
from tsrs.reports.headlines import Test
from tsrs.reports.output import require_writable, write
from tsrs.reports.script import literal


def report(
    result: Estimate | JointEstimate,
    path: str | os.PathLike[str],
    *,
    tested: float | None = None,
    alternative: str = "two-sided",
) -> None:
    """Write a result's report: one HTML file with its picture, warnings, data and script.

    The report also runs the other methods, to show whether they agree.

    Parameters
    ----------
    result : Estimate or JointEstimate
        From `estimate`, `regress`, `before_after`, `difference` or `against`.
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
    from tsrs.reports.report import as_html  # Jinja is loaded only when it is needed.

    asked = result.estimates[0].asked if isinstance(result, Estimate | JointEstimate) else None
    if asked is None:
        raise InputError(
            "A report needs the result of estimate, regress, before_after, difference or against, "
            f"got {quoted(type(result).__name__)}."
        )
    result.estimates[0].p_value(tested or 0, alternative)  # It checks both.
    require_writable(os.fspath(path))
    prepared = Prepared.by(Recipe(Given(_parts(asked))))
    # One of several values is reported with the others, and in front of them.
    is_part = isinstance(result, Estimate) and result.label is not None
    answer = Answer.by_every_method(
        prepared, asked, Test(tested, alternative), None if is_part else result
    )
    if is_part:
        labels = [each.label for each in answer.result.estimates]
        answer = replace(answer, focus=labels.index(result.estimates[0].label))
    write(os.fspath(path), as_html(answer))


def _parts(asked: Asked) -> dict[str, Columns]:
    """The data, by where a script puts each part."""
    if isinstance(asked.question, Groups):
        first, second = (as_columns(part, None) for part in asked.data)
        return {"first": first, "second": second}
    if isinstance(asked.question, Against) and not asked.question.paired:
        return {
            f"x[{literal(name)}]": replace(part, name=name, dtypes=None, is_table=False)
            for name, part in asked.data.items()
        }
    return {"x": as_columns(asked.data, None)}
