"""The reader's processor time over that of `pandas.read_csv` with date parsing, in one run."""

import csv
import io
import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import tsrs

ROWS = 1_000_000
# The number of columns, how pandas writes the file, and what it must be told to read it back.
FILES: dict[str, tuple[int, dict[str, Any], dict[str, Any]]] = {
    "Clean, one column of values": (1, {}, {}),
    "Clean, five columns": (5, {}, {}),
    "Every cell quoted": (1, {"quoting": csv.QUOTE_ALL}, {}),
    "Semicolons, decimal commas, day first": (
        1,
        {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
        {"sep": ";", "decimal": ",", "dayfirst": True},
    ),
}


def written(rows: int, columns: int, dialect: dict[str, Any]) -> bytes:
    values = np.random.default_rng(1).normal(100, 15, (rows, columns)).round(4)
    times = pd.date_range("2000-01-01", periods=rows, freq="min", name="date")
    return str(pd.DataFrame(values, times).add_prefix("x").to_csv(**dialect)).encode()


def with_pandas(content: bytes, dialect: dict[str, Any]) -> object:
    return pd.read_csv(io.BytesIO(content), parse_dates=["date"], index_col="date", **dialect)


def best_time(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))


def peak_memory(content: bytes) -> int:
    """What NumPy and Python allocate. Arrow's share, which follows theirs, is not traced."""
    tracemalloc.start()
    tsrs.read_table(content)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def main() -> None:
    print(f"| {ROWS:,} rows | Seconds | Over pandas | Over a tenth of the rows |")
    print("| --- " * 4 + "|")
    for name, (columns, writing, reading) in FILES.items():
        content = written(ROWS, columns, writing)
        own = best_time(partial(tsrs.read_table, content))
        peer = best_time(partial(with_pandas, content, reading))
        tenth = best_time(partial(tsrs.read_table, written(ROWS // 10, columns, writing)))
        print(f"| {name} | {own:.2f} | {own / peer:.1f} | {own / tenth:.1f} |")
    lines = written(10_000, 1, {}).split(b"\n")
    plain = peak_memory(b"\n".join([*lines, b"End"]))
    lines[5_000] += b"," * 1_900 + b"x"
    ragged = peak_memory(b"\n".join([*lines, b"End"]))
    print(f"One row of 1,900 commas among 10,000 takes {ragged / plain:.1f} times the memory.")


if __name__ == "__main__":
    main()
