"""From another library's table to pandas, and from a column of dates to the index."""

from typing import Any

import pandas as pd

from tsrs.errors import InputError
from tsrs.formatting import listed
from tsrs.timeline.times import as_dates, as_times


def as_pandas(x: Any) -> Any:
    """By the object's own conversion, as polars, Arrow and xarray have; anything else as it is."""
    for evaluate in ("collect", "compute"):  # of a lazy table
        if hasattr(type(x), evaluate):
            x = getattr(x, evaluate)()
    if not hasattr(type(x), "to_pandas"):
        return pd.Series(x) if isinstance(x, pd.Categorical | pd.CategoricalIndex) else x
    if hasattr(type(x), "swap_dims"):
        x = _along_its_time(x)
    try:
        converted = x.to_pandas()
    except (ValueError, TypeError) as error:
        raise InputError(
            f"This {type(x).__name__} cannot be made a table, with one time in each row: {error}"
        ) from error
    if isinstance(converted, pd.Series) and converted.name == "":
        converted.name = None
    # The dimensions of an xarray come in any order.
    is_sideways = isinstance(converted, pd.DataFrame) and as_dates(converted.columns) is not None
    return converted.T if is_sideways and as_dates(converted.index) is None else converted


def _along_its_time(array: Any) -> Any:
    """An xarray without its dimensions of one place, and indexed by any dates that it has."""
    array = array.squeeze([name for name, size in array.sizes.items() if size == 1], drop=True)
    dated = [
        name for name, each in array.coords.items() if each.ndim == 1 and each.dtype.kind == "M"
    ]
    if len(dated) == 1 and dated[0] not in array.sizes:
        return array.swap_dims({array[dated[0]].dims[0]: dated[0]})
    return array


def with_time_index(frame: pd.DataFrame) -> pd.DataFrame:
    """A table that has no index of dates takes its one column of dates for that."""
    dated = [place for place, kind in enumerate(frame.dtypes) if kind.kind not in "biuf"]
    dated = [place for place in dated if holds_dates(frame.iloc[:, place])]
    has_dates = dated and isinstance(as_times(frame.index), pd.DatetimeIndex)
    if not dated or frame.shape[1] == 1 or (has_dates and frame.index.dtype.kind not in "iuf"):
        return frame
    if len(dated) > 1:
        raise InputError(
            f"The table has several columns of dates, {listed(frame.columns[dated], 5)}. Leave out "
            "all but the one that tells the time of each row."
        )
    others = [place for place in range(frame.shape[1]) if place != dated[0]]
    return frame.iloc[:, others].set_axis(pd.Index(frame.iloc[:, dated[0]]))


def holds_dates(column: Any) -> bool:
    """Dates, or durations."""
    values = pd.Index(column)
    return not values.empty and (values.dtype.kind == "m" or as_dates(values) is not None)
