"""A saved analysis: the table as it was read, and the dashboard's settings, in plain JSON.

The table is stored rather than its file, so that it comes back the same whatever a later reader
would infer. docs/dashboard.md has the format.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import orjson
import pandas as pd

from tsrs.categories import holds_categories
from tsrs.data.doubts import CODE
from tsrs.data.options import Options
from tsrs.data.result import Table
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.version import __version__

FORMAT, VERSION = "tsrs analysis", 1
_MARK = re.compile(rb'"format"\s*:\s*"tsrs analysis"')
_DAMAGED = (
    "This saved analysis is damaged: {}. Download it again, or upload the data file that it came "
    "from."
)


class Saved(NamedTuple):
    """``settings`` are in the words of the pages' links."""

    title: str
    table: Table
    page: str
    settings: dict[str, str]


def is_saved(content: bytes) -> bool:
    return content[:100].lstrip(b"\xef\xbb\xbf \t\r\n")[:1] == b"{" and bool(_MARK.search(content))


def as_saved(
    title: str,
    frame: pd.DataFrame,
    default_column: str,
    page: str,
    settings: Mapping[str, str],
    warnings: Iterable[Caveat] = (),
    categories: pd.DataFrame | None = None,
) -> bytes:
    columns = [{"name": str(name), "values": each.tolist()} for name, each in frame.items()]
    data = {"title": title, "default_column": default_column, "index": _written(frame.index)}
    if categories is not None and not categories.empty:
        data["categories"] = {str(name): each.tolist() for name, each in categories.items()}
    doubts = [{"message": each.message, "column": each.detail} for each in warnings]
    return orjson.dumps(
        {
            "format": FORMAT,
            "version": VERSION,
            "tsrs": __version__,
            "page": page,
            "settings": settings,
            "data": data | {"columns": columns, "warnings": doubts},
        }
    )


def opened(content: bytes) -> Saved:
    try:
        saved = orjson.loads(content.removeprefix(b"\xef\xbb\xbf"))
    except orjson.JSONDecodeError:
        raise InputError(_DAMAGED.format("it is cut short, or no longer JSON")) from None
    version = saved.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"This analysis was saved by a newer tsrs ({quoted(saved.get('tsrs'))}), in format "
            f"{version}, but this one reads up to format {VERSION}. Update tsrs to open it."
        )
    try:
        data, settings = saved["data"], saved["settings"]
        texts = [
            data["title"],
            saved["page"],
            *settings.values(),
            *(c["name"] for c in data["columns"]),
        ]
        if version != VERSION or not all(isinstance(text, str) for text in texts):
            raise ValueError
        return Saved(data["title"], _table(data), saved["page"], settings)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(_DAMAGED.format("a part of it is missing or altered")) from None


def _table(data: dict[str, Any]) -> Table:
    columns = {each["name"]: np.array(each["values"], dtype=float) for each in data["columns"]}
    index = _read(data["index"])
    if {column.shape for column in columns.values()} != {index.shape} or index.hasnans:
        raise ValueError
    frame = pd.DataFrame(columns, index)
    note = f"Reopened from a saved analysis of {quoted(data['title'])}."
    remedy = "To read it another way, open the file that it came from."
    warnings = tuple(
        Caveat(
            CODE,
            str(each["message"]),
            remedy,
            each["column"] if each["column"] in columns else None,
        )
        for each in data.get("warnings", ())
    )
    default = frame[data["default_column"]].name
    texts = pd.DataFrame(data.get("categories", {}), index, dtype=object)
    if not all(map(holds_categories, (each for _, each in texts.items()))):
        raise ValueError
    notes, texts = (note, *map(str, warnings)), texts.astype("category")
    return Table(frame, notes, default, {}, Options(), (), (), (), warnings, texts)


def _written(index: "pd.Index[Any]") -> dict[str, Any]:
    kind = {"M": "dates", "m": "durations"}.get(index.dtype.kind, "numbers")
    if isinstance(index, pd.RangeIndex):
        return {
            "name": index.name,
            "kind": "range",
            "values": [index.start, index.stop, index.step],
        }
    zone = getattr(index, "tz", None)
    values = index.tolist() if kind == "numbers" else [time.isoformat() for time in index]
    return {"name": index.name, "kind": kind, "zone": zone and str(zone), "values": values}


def _read(index: dict[str, Any]) -> "pd.Index[Any]":
    values, zone = index["values"], index.get("zone")
    times: Any
    match index["kind"]:
        case "range":
            times = pd.RangeIndex(*values)
        case "dates":
            times = pd.to_datetime(values, format="ISO8601", utc=True).tz_convert(zone)
        case "durations":
            times = pd.to_timedelta(values)
        case _:
            times = pd.Index(pd.to_numeric(values))
    named: pd.Index[Any] = times.rename(index["name"])
    return named
