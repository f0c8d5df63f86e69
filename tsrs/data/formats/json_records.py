"""From JSON to a grid: records, columns, or values keyed by their time, however deeply wrapped."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tsrs import checks
from tsrs.data import limits, words
from tsrs.data.doubts import Doubt
from tsrs.data.formats.typed import typed_grid
from tsrs.data.grid import Column, Grid
from tsrs.data.layout.header import distinct
from tsrs.data.numbers.values import read_numbers
from tsrs.data.options import Options
from tsrs.data.times.choice import find_times
from tsrs.data.times.datetimes import evenness, is_in_order
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted

Rows: TypeAlias = list[list[Any]]
_MOST_TRIED, _HEAD = 20, 200


class _Found(NamedTuple):
    """A table, with the keys that lead to it."""

    path: tuple[str, ...]
    names: tuple[Any, ...]
    rows: Rows


def is_json(text: str) -> bool:
    """A bare list of numbers is left to be read as text."""
    return bool(re.match(r'\s*(\{\s*"|\[\s*(\{|\[|"[^"]*"\s*,))', text))


def read_json(text: str, wanted: str | None, notes: list[str]) -> tuple[Grid, str, tuple[str, ...]]:
    """The table that is wanted or has the most regular times, its name, and all the names."""
    containers = text.count("[") + text.count("{")
    limits.check_count(containers, 2 * limits.MOST_ROWS, "lists and objects", "JSON")
    try:
        found = [each for each in _tables(_parse(text)) if len(each.rows) + bool(each.names) > 1]
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file starts like JSON, but breaks off on line {error.lineno:,}, at character "
            f"{error.colno:,}. Correct it there, or save it again."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):  # nested too deeply, or a number of endless digits
        found = []
    if not found:
        raise InputError(
            "The JSON holds no table. It needs a list of records, each with a time and a value."
        )
    found = sorted(found, key=lambda each: -len(each.rows))[:_MOST_TRIED]
    paths = distinct([".".join(each.path) or "top" for each in found])
    tables = dict(zip(paths, found, strict=True))
    notes.append("Read the file as JSON.")
    if wanted is None and len(tables) > 1:
        steps = {name: _regular_steps(each) for name, each in tables.items()}
        wanted = max(steps, key=steps.__getitem__)
        others = [name for name in tables if name != wanted]
        said = f"Read the list {quoted(wanted)}, and left out {listed(others, 5)}."
        has_rival = any(2 * steps[name] > steps[wanted] for name in others)
        notes.append(Doubt(said, "Choose the one to read (option sheet).") if has_rival else said)
    name = checks.one_of(wanted or next(iter(tables)), "list", tables)
    _, names, rows = tables[name]
    return typed_grid([names, *rows] if names else rows), name, tuple(tables) * (len(tables) > 1)


def _regular_steps(table: _Found) -> float:
    """How many even steps its times take. A list of descriptions has few, however long it is."""
    head = typed_grid(table.rows[:_HEAD])
    rows, names = np.arange(len(head)), [*map(str, table.names), *[""] * head.width]
    columns = [
        Column(name, head.block(rows, [at]), rows)
        for at, name in enumerate(distinct(names[: head.width]))
    ]
    values = None
    try:
        values = read_numbers(columns, Options(), []).values
        times, _ = find_times(columns, values, Options(), [])
    except InputError:  # Times that raise a question are still times, and the reader will ask it.
        return len(table.rows) if values else 0
    if times and any(not words.is_identifier(n) for n in values.keys() - set(times.columns)):
        share = np.unique(times.values).size * evenness(times.values) / rows.size
        return 1 + share * len(table.rows) / (1 if is_in_order(times.values) else 4)
    return 0


def _parse(text: str) -> Any:
    """One document, or a list of them if several follow one another, as in JSON Lines."""
    decoder, start = json.JSONDecoder(), re.compile(r"\S")
    documents, end = [], 0
    while following := start.search(text, end):
        document, end = decoder.raw_decode(text, following.start())
        documents.append(document)
    return documents[0] if len(documents) == 1 else documents


def _tables(node: list[Any] | dict[str, Any]) -> Iterator[_Found]:
    if isinstance(node, dict):
        yield from _of_object(node)
        for key, child in node.items():
            if _is_container(child) and not _is_flat(child):
                yield from (each._replace(path=(key, *each.path)) for each in _tables(child))
    elif all(isinstance(item, list) and _is_flat(item) for item in node):
        yield _Found((), (), node)
    else:
        if all(isinstance(item, dict) for item in node):
            yield _of_records([_flattened(item) for item in node])
        yield from _stacked([item for item in node if _is_container(item) and not _is_flat(item)])


def _stacked(items: list[Any]) -> Iterator[_Found]:
    """Like tables in the items of a list are one, in long form, with a label from each item."""
    alike: dict[tuple[Any, ...], dict[int, Rows]] = defaultdict(dict)
    for at, item in enumerate(items):
        for path, names, rows in _tables(item):
            if rows:
                alike[path, names].setdefault(at, rows)
    for (path, names), parts in alike.items():
        if len(parts) == 1:
            yield _Found(path, names, *parts.values())
            continue
        about = [_flattened(items[at]) if isinstance(items[at], dict) else {} for at in parts]
        fields = ([each.get(key) for each in about] for key in about[0])
        texts = (f for f in fields if all(isinstance(x, str) and x[:1].isalpha() for x in f))
        labels = next((each for each in texts if len(set(each)) == len(parts)), None)
        pairs = zip(labels or [f"list {at + 1}" for at in parts], parts.values(), strict=True)
        rows = [[label, *row] for label, part in pairs for row in part]
        yield _Found(path, names and ("list", *names), rows)


def _of_object(node: dict[str, Any]) -> Iterator[_Found]:
    lists = {name: each for name, each in node.items() if isinstance(each, list)}
    if {"columns", "data"} <= lists.keys() and _is_flat(lists["columns"]):  # pandas' "split"
        rows = next(_tables(data := node.pop("data")), _Found((), (), [])).rows
        pairs = zip(lists.get("index", range(len(data))), rows, strict=False)
        yield _Found((), ("", *lists["columns"]), [[at, *row] for at, row in pairs])
    elif flat := {name: each for name, each in lists.items() if each and _is_flat(each)}:
        longest = max(map(len, flat.values()))
        columns = {name: each for name, each in flat.items() if len(each) == longest}
        yield _Found((), tuple(columns), list(map(list, zip(*columns.values(), strict=True))))
    elif _is_keyed_by_time(node):
        records = (each if isinstance(each, dict) else {"value": each} for each in node.values())
        yield _of_records([{"": at} | _flattened(r) for at, r in zip(node, records, strict=True)])
    else:  # pandas' default: each column maps the index to its values.
        keyed = {name: it for name, it in node.items() if _is_keyed_by_time(it) and _is_flat(it)}
        times = dict.fromkeys(at for column in keyed.values() for at in column)
        limits.check_shape(len(times), len(keyed))
        rows = [[at, *(column.get(at) for column in keyed.values())] for at in times]
        yield _Found((), ("", *keyed), rows)


def _of_records(records: list[dict[str, Any]]) -> _Found:
    names = tuple(dict.fromkeys(name for record in records for name in record))
    limits.check_shape(len(records), len(names))
    return _Found((), names, [[record.get(name) for name in names] for record in records if names])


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
