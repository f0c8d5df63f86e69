"""A study's finished series, in a file that outlasts an interruption.

Format 1 is JSON Lines. The first line has `format`, `design` and `seed`; each later one has
`series`, its number, and `trials`, a list of the five numbers of a `Trial` for each method.
"""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.statistics import settings_of
from tsrs.studies.design import Design
from tsrs.studies.engines import Finished

_FORMAT = 1


class Checkpoint:
    """Lines are only ever added, so a crash can cost no more than the last one."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path, self._name = Path(path).expanduser(), quoted(os.fspath(path))

    def resume(self, design: Design, any_seed: bool) -> tuple[Design, Finished]:
        """The series that are done; with ``any_seed``, the design takes the file's seed."""
        header = {"format": _FORMAT, "design": _described(design), "seed": design.request.seed}
        content = self._path.read_bytes() if self._path.is_file() else b""
        if not content:
            self._append([header])
            return design, {}
        whole = content[: content.rfind(b"\n") + 1]
        try:
            first, *rest = map(json.loads, whole.splitlines())
            expected = {**header, "seed": first["seed"]} if any_seed else header
            finished = {line["series"]: np.array(line["trials"], dtype=float) for line in rest}
        except (ValueError, KeyError, TypeError):
            first, expected = None, header
        if first != expected:
            raise InputError(
                f"{self._name} is not a checkpoint of this study. Give the settings that it was "
                "started with, or delete it, or choose another name."
            )
        os.truncate(self._path, len(whole))
        return replace(design, request=replace(design.request, seed=first["seed"])), finished

    def add(self, finished: Finished) -> None:
        self._append([{"series": i, "trials": each.tolist()} for i, each in finished.items()])

    def _append(self, lines: list[dict[str, Any]]) -> None:
        try:
            with self._path.open("a", encoding="utf-8") as file:
                file.write("".join(f"{json.dumps(line)}\n" for line in lines))
        except OSError as error:
            raise InputError(
                f"Cannot write {self._name}: {error.strerror}. Choose another path."
            ) from None


def _described(design: Design) -> dict[str, Any]:
    """All that the numbers depend on but the seed. A plain function is known by its name alone."""
    statistic, request = design.statistic, design.request
    settings = {f.name: getattr(statistic, f.name) for f in settings_of(type(statistic))}
    return {
        "process": repr(design.process),
        "n": design.n,
        "statistic": [statistic.label, *(str(s) for s in settings.values() if not callable(s))],
        "methods": [[method.name, method.settings] for method in design.methods],
        "n_resamples": request.n_resamples,
        "confidence_level": request.confidence_level,
        "interval": request.interval,
        "exact": design.exact,
    }
