"""From JSON to a grid: records, columns, or values keyed by their time, however deeply wrapped."""

import json
import re
from typing import Any, TypeAlias

from tsrs.data import limits
from tsrs.data.formats.typed import typed_grid
from tsrs.data.grid import Grid
from tsrs.errors import InputError

Rows: TypeAlias = list[list[Any]]


def read_json(text: str) -> Grid | None:
    """The longest table in the text; None if the text is not JSON, or is a bare list."""
    if not re.match(r'\s*(\{\s*"|\[\s*(\{|\[|"[^"]*"\s*,))', text):
        return None
    containers = text.count("[") + text.count("{")
    limits.check_count(containers, 2 * limits.MOST_ROWS, "lists and objects", "JSON")
    try:
        rows = _longest_table(_parse(text))
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file starts like JSON, but breaks off on line {error.lineno:,}, at character "
            f"{error.colno:,}. Correct it there, or save it again."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):  # nested too deeply, or a number of endless digits
        rows = []
    if len(rows) < 2:
        raise InputError(
            "The JSON holds no table. It needs a list of records, each with a time and a value."
        )
    return typed_grid(rows)


def _parse(text: str) -> Any:
    """One document, or a list of them if several follow one another, as in JSON Lines."""
    decoder, start = json.JSONDecoder(), re.compile(r"\S")
    documents, end = [], 0
    while following := start.search(text, end):
        document, end = decoder.raw_decode(text, following.start())
        documents.append(document)
    return documents[0] if len(documents) == 1 else documents


def _longest_table(node: Any) -> Rows:
    if not _is_container(node):
        return []
    own = _of_list(node) if isinstance(node, list) else _of_object(node)
    children = node if isinstance(node, list) else node.values()
    inner = (
        _longest_table(each) for each in children if _is_container(each) and not _is_flat(each)
    )
    lists = (_of_list(each) for each in children if isinstance(each, list) and not own)
    return max([own, *inner, *lists], key=len)


def _of_list(items: list[Any]) -> Rows:
    if all(isinstance(item, dict) for item in items):
        return _of_records([_flattened(item) for item in items])
    if all(isinstance(item, list) and _is_flat(item) for item in items):
        return items
    return [[item] for item in items] if _is_flat(items) else []


def _of_object(node: dict[str, Any]) -> Rows:
    lists = {name: each for name, each in node.items() if isinstance(each, list)}
    if {"columns", "data"} <= lists.keys():  # pandas' "split"
        rows = _of_list(lists["data"])
        index = lists.get("index", range(len(rows)))
        return [
            ["", *lists["columns"]],
            *([at, *row] for at, row in zip(index, rows, strict=False)),
        ]
    if flat := {name: each for name, each in lists.items() if _is_flat(each)}:
        longest = max(map(len, flat.values()))
        columns = [[name, *each] for name, each in flat.items() if len(each) == longest]
        return [list(row) for row in zip(*columns, strict=True)]
    if _is_keyed_by_time(node):
        records = (each if isinstance(each, dict) else {"value": each} for each in node.values())
        return _of_records(
            [{"": at} | _flattened(each) for at, each in zip(node, records, strict=True)]
        )
    # pandas' default: each column maps the index to its values.
    keyed = {
        name: each for name, each in node.items() if _is_keyed_by_time(each) and _is_flat(each)
    }
    times = dict.fromkeys(at for column in keyed.values() for at in column)
    limits.check_shape(len(times), len(keyed))
    return [["", *keyed], *([at, *(column.get(at) for column in keyed.values())] for at in times)]


def _of_records(records: list[dict[str, Any]]) -> Rows:
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_shape(len(records), len(names))
    return [names, *([record.get(name) for name in names] for record in records)]


def _flattened(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            flat |= _flattened(value, f"{prefix}{name}.")
        elif not isinstance(value, list):
            flat[prefix + name] = value
    return flat


def _is_container(node: Any) -> bool:
    return isinstance(node, list | dict)


def _is_flat(node: Any) -> bool:
    return not any(map(_is_container, node.values() if isinstance(node, dict) else node))


def _is_keyed_by_time(node: Any) -> bool:
    return isinstance(node, dict) and all(re.match(r"-?\d", name) for name in node)
