"""Printing a benchmark's results as the manual shows them."""

import sys
from collections.abc import Callable, Iterable, Mapping


def row(cells: Iterable[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(*names: object) -> None:
    print()
    row(names)
    row(["---"] * len(names))


def run(parts: Mapping[str, Callable[[], None]]) -> None:
    """The parts that the command line names, or else all."""
    for name in sys.argv[1:] or parts:
        parts[name]()
