"""Many cells of text, worked on at once. Arrow does the work, and its patterns are RE2's."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tsrs.arrays import Floats, Mask
from tsrs.timeline.calendar import Datetimes

Positions: TypeAlias = NDArray[np.intp]


class Cells:
    """A sequence of strings. An empty cell is the empty string."""

    def __init__(self, texts: Iterable[str] | pa.Array) -> None:
        is_arrow = isinstance(texts, pa.Array)
        self.array: Any = texts if is_arrow else pa.array(list(texts), pa.string())
        self._casts: dict[Any, Any] = {}

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, which: slice | Mask | Positions) -> "Cells":
        if isinstance(which, slice):
            return Cells(self.array[which])
        return Cells(self.array.take(np.flatnonzero(which) if which.dtype == bool else which))

    def __add__(self, other: "Cells") -> "Cells":
        return Cells(pa.concat_arrays([self.array, other.array]))

    def at(self, position: int | np.integer) -> str:
        return str(self.array[int(position)].as_py())

    def tolist(self) -> list[str]:
        return list(self.array.to_pylist())

    def sample(self, size: int = 200) -> "Cells":
        """Some of the cells, in order, from all over."""
        if len(self) <= size:
            return self
        # Even steps could fall in with a cycle, and meet only Sundays or only one variable.
        return self[np.sort(np.random.default_rng(0).choice(len(self), size, replace=False))]

    def distinct(self) -> tuple[list[str], Positions]:
        """The texts in order of first appearance, and which of them each cell holds."""
        encoded = self.array.dictionary_encode()
        return encoded.dictionary.to_pylist(), np.asarray(encoded.indices, dtype=np.intp)

    def filled(self) -> Mask:
        return self.lengths() > 0

    def lengths(self) -> Positions:
        """In bytes."""
        return np.asarray(pc.binary_length(self.array))

    def equals(self, text: str) -> Mask:
        return np.asarray(pc.equal(self.array, text))

    def matches(self, pattern: str) -> Mask:
        """Which cells fit the pattern from end to end, in either case."""
        return self.contains(f"^(?:{pattern})$")

    def contains(self, pattern: str) -> Mask:
        return np.asarray(pc.match_substring_regex(self.array, f"(?i){pattern}"))

    def sub(self, pattern: str, replacement: str = "") -> "Cells":
        return Cells(pc.replace_substring_regex(self.array, f"(?i){pattern}", replacement))

    def replace(self, text: str, replacement: str = "") -> "Cells":
        return Cells(pc.replace_substring(self.array, text, replacement))

    def strip(self, characters: str) -> "Cells":
        return Cells(pc.utf8_trim(self.array, characters))

    def put(self, where: Mask, other: "Cells | str") -> "Cells":
        """These cells, but the other's where the mask is true."""
        return Cells(
            pc.if_else(where, other if isinstance(other, str) else other.array, self.array)
        )

    def joined(self, other: "Cells") -> "Cells":
        """Each cell followed by its counterpart."""
        return Cells(pc.binary_join_element_wise(self.array, other.array, ""))

    def split(self, separator: str | None) -> tuple["Cells", Positions]:
        """All the pieces, and how many each cell gave. None splits at runs of blanks."""
        if separator is None:
            pieces = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(self.array))
        else:
            pieces = pc.split_pattern(self.array, separator)
        return Cells(pieces.flatten()), np.asarray(pc.list_value_length(pieces), dtype=np.intp)

    def tidied(self) -> "Cells":
        """Without padding, and with typographers' spaces, minus signs and digits made plain."""
        cells = self
        if not pc.all(pc.string_is_ascii(self.array), min_count=0).as_py():
            cells = cells.sub("[\u00a0\u2007\u2009\u202f]", " ").sub("[\u200b-\u200f\ufeff]")
            cells = cells.sub(r"[−–‐‑]([\d.,$€£]|$)", r"-\1").sub(r"(\d)’(\d)", r"\1'\2")
            if cells.contains("[０-９]").any():
                cells = Cells(pc.utf8_normalize(cells.array, "NFKC"))
        return Cells(pc.ascii_trim_whitespace(cells.array))

    def floats(self) -> Floats | None:
        """The nearest floats, NaN where empty; None unless all are written like -1234.5."""
        values = self._cast(pa.float64())
        return None if values is None else np.asarray(values)

    def iso_datetimes(self, zone: str | None = None) -> Datetimes | None:
        """The times, if all are in ISO 8601: with offsets if a zone is given, else without."""
        datetimes = self._cast(pa.timestamp("us", zone))
        return None if datetimes is None or datetimes.null_count else np.asarray(datetimes)

    def _cast(self, kind: Any) -> Any:
        if kind not in self._casts:
            self._casts[kind] = None
            with suppress(pa.ArrowInvalid):
                # Arrow goes on after a failure, and slowly, so try a few first.
                for cells in (self[:20], self):
                    filled = cells.filled()
                    present = cells.array if filled.all() else pc.if_else(filled, cells.array, None)
                    result = present.cast(kind)
                self._casts[kind] = result
        return self._casts[kind]
