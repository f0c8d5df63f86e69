"""A study's finished series, in a file that outlasts an interruption.

It is JSON Lines. The first line has `format`, `design`, `seed` and, since format 2, the version of
`tsrs`. Each later one has `series`, its number, and `trials`, a list of the five numbers of a
`Trial` for each method.
"""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tsrs.errors import Caveat, InputError, issue_warnings
from tsrs.formatting import quoted
from tsrs.studies.design import Design, Trial
from tsrs.studies.engines import Finished
from tsrs.version import __version__

_FORMAT = 2
_NAMES = {"n_resamples": "the number of resamples", "confidence_level": "the confidence level"}


class Checkpoint:
    """Lines are only ever added, so a crash can cost no more than the last one."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path, self._name = Path(path).expanduser(), quoted(os.fspath(path))

    def resume(self, design: Design, any_seed: bool) -> tuple[Design, Finished]:
        """The series that are done; with ``any_seed``, the design takes the file's seed."""
        described = _described(design)
        if not (content := self._content()):
            seed = design.request.seed
            self._start({"format": _FORMAT, "design": described, "seed": seed, "tsrs": __version__})
            return design, {}
        first, *rest = content.split(b"\n")
        header = self._header(first if rest else b"")
        seed = header["seed"] if any_seed else design.request.seed
        self._require_same(header["design"] | {"seed": header["seed"]}, described | {"seed": seed})
        finished = self._finished(rest[:-1], (len(design.methods), len(Trial._fields)))
        if finished and (version := header.get("tsrs", "0.1.0")) != __version__:
            self._warn_of_version(version, design)
        if rest[-1]:  # It was cut off while it was being written.
            with self._using("write"):
                os.truncate(self._path, len(content) - len(rest[-1]))
        return replace(design, request=replace(design.request, seed=seed)), finished

    def series_held(self) -> int:
        """One more than the highest number of a finished series, in a file that was resumed."""
        lines = filter(bytes.strip, self._content().splitlines()[1:])
        return max((json.loads(line)["series"] + 1 for line in lines), default=0)

    def add(self, finished: Finished) -> None:
        self._append([{"series": i, "trials": each.tolist()} for i, each in finished.items()])

    def _content(self) -> bytes:
        with self._using("read"):
            return self._path.read_bytes() if self._path.is_file() else b""

    def _header(self, line: bytes) -> dict[str, Any]:
        header: Any = None
        with suppress(ValueError, RecursionError):
            header = json.loads(line)
        match header:
            case {"format": 1 | 2, "design": dict(), "seed": int(seed)} if seed >= 0:
                return dict(header)
            case {"format": int(later), "tsrs": version} if later > _FORMAT:
                raise InputError(
                    f"{self._name} was written by tsrs {quoted(version)}, in a format that this "
                    "version cannot read. Upgrade tsrs, or choose another name."
                )
        raise InputError(
            f"{self._name} is not a checkpoint: its first line does not describe a study. Move "
            "it, or choose another name."
        )

    def _require_same(self, saved: dict[str, Any], asked: dict[str, Any]) -> None:
        asked = json.loads(json.dumps(asked))
        differences = [
            f"{_NAMES.get(key, key)} is {saved.get(key)} there and {value} here"
            for key, value in asked.items()
            if saved.get(key) != value
        ]
        if differences:
            raise InputError(
                f"{self._name} is not a checkpoint of this study: {'; '.join(differences)}. Give "
                "the settings that it was started with, or delete it, or choose another name."
            )

    def _finished(self, lines: list[bytes], shape: tuple[int, int]) -> Finished:
        finished = {}
        for number, line in enumerate(lines, 2):
            with suppress(ValueError, KeyError, TypeError, OverflowError, RecursionError):
                if not line.strip():
                    continue
                entry = json.loads(line)
                index, trials = entry["series"], np.array(entry["trials"], dtype=float)
                if type(index) is int and index >= 0 and trials.shape == shape:
                    finished[index] = trials
                    continue
            raise InputError(
                f"Line {number:,} of {self._name} is not a finished series of this study. Delete "
                "that line, and its series is run again; the others are kept."
            )
        return finished

    def _warn_of_version(self, version: object, design: Design) -> None:
        """A named method keeps its numbers from one version to the next, but "auto" may improve."""
        if any(method.name in ("auto", "calibrated") for method in design.methods):
            message = (
                f"{self._name} was started by tsrs {version}, whose recommended method may differ "
                f"from that of {__version__}."
            )
            issue_warnings([Caveat("version", message, "To mix none, start afresh.")], depth=3)

    def _start(self, header: dict[str, Any]) -> None:
        try:
            self._append([header])
        except InputError:
            if self._path.is_file():  # Half a first line would be taken for someone's own file.
                self._path.unlink()
            raise

    def _append(self, lines: list[dict[str, Any]]) -> None:
        with self._using("write"), self._path.open("a", encoding="utf-8") as file:
            file.write("".join(f"{json.dumps(line)}\n" for line in lines))

    @contextmanager
    def _using(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Cannot {verb} {self._name}: {error.strerror}. Mend that, or choose another path."
            ) from None


def _described(design: Design) -> dict[str, Any]:
    """All that the numbers depend on but the seed. A plain function is known by its name alone."""
    statistic, request = design.statistic, design.request
    # A statistic may gain a setting whose default is None, and still match an older checkpoint.
    settings = {name: value for name, value in statistic.settings.items() if value is not None}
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
