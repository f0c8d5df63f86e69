"""Which rows are the table's own: not its titles, footers and remarks, nor another table."""

import re

import numpy as np

from tsrs.data import patterns
from tsrs.data.cells import Positions
from tsrs.data.grid import Grid
from tsrs.data.layout.profile import Kind, Profile, kinds_of_rows
from tsrs.formatting import counted, quoted


class Body:
    """Finds the rows of the table that the profile was learned from."""

    def __init__(self, grid: Grid, profile: Profile, start: int) -> None:
        self.grid, self.profile = grid, profile
        self.kinds = kinds_of_rows(grid, profile)
        self.kinds[:start] = np.minimum(self.kinds[:start], Kind.TEXT)
        self.kinds[profile.model] = Kind.RECORD
        self._heading: set[str] = set()

    def rows(self, notes: list[str]) -> Positions:
        first, last = self._extent()
        rows = np.arange(first, last + 1)
        kinds = self.kinds[rows]
        is_skipped = kinds == Kind.ASIDE
        # Without times to tell them apart, a remark may be a damaged value: let it be refused.
        for row in rows[kinds == Kind.TEXT]:
            is_skipped[row - first] = self.profile.is_timed or self._is_heading(row)
        self._note(rows[is_skipped], "among the rows", notes)
        self._note(last + 1 + np.flatnonzero(self.kinds[last + 1 :]), "below the table", notes)
        # In a single column an empty line is the only way to write a gap, unless all are spaced.
        is_blank = kinds == Kind.BLANK
        if self.grid.width > 1 or (is_blank.sum() > 2 and is_blank[1::2].all()):
            is_skipped |= is_blank
            if is_blank.any():
                notes.append(f"Skipped {counted(int(is_blank.sum()), 'empty row')}.")
        return np.delete(rows, is_skipped)

    def _extent(self) -> tuple[int, int]:
        """Spread from the model row both ways, over any break that does not part two tables."""
        records = np.flatnonzero(self.kinds == Kind.RECORD)
        # Empty rows alone part nothing.
        is_break = np.diff(np.cumsum(self.kinds != Kind.BLANK)[records]) > 1
        breaks = [(records[at], records[at + 1]) for at in np.flatnonzero(is_break)]
        first, last = records[0], records[-1]
        for before, after in reversed([each for each in breaks if each[1] <= self.profile.model]):
            if self._parts_tables(before, after, first):
                first = after
                break
        self._heading = {self.grid.text(row) for row in range(max(first - 30, 0), first)}
        for before, after in (each for each in breaks if each[0] >= self.profile.model):
            if self._parts_tables(before, after, first):
                last = before
                break
        return self._true_first(int(first), int(last)), self._true_last(int(first), int(last))

    def _parts_tables(self, before: int, after: int, first: int) -> bool:
        kinds = self.kinds[before + 1 : after]
        between = (before + 1 + np.flatnonzero(kinds != Kind.BLANK)).tolist()
        is_above = after <= self.profile.model
        texts = [
            row
            for row in between
            if (self.kinds[row] == Kind.TEXT or is_above) and not self._is_heading(row)
        ]
        if not texts:
            return False
        is_set_off = len(between) < kinds.size
        has_header = any(map(self._is_like_a_header, texts))
        if not self.profile.is_timed:
            return bool(is_set_off or (has_header and self.grid.width > 1))
        old, new, oldest = (self._key(row) for row in (before, after, first))
        starts_anew = _form(old) != _form(new) or (new == oldest != old)
        return starts_anew or (has_header and bool(is_set_off or is_above))

    def _true_first(self, first: int, last: int) -> int:
        """Mend the top edge, where a header can pass for a record, and a record for a header."""
        if first == last:
            return first
        cells = [cell for cell in self.grid.row(first) if cell]
        if not self.profile.is_timed and cells[1:] and cells == list(map(str, range(len(cells)))):
            return first + 1  # how pandas heads columns that have no names
        # Climate indices open with their first and last year.
        if len(cells) == 2 < self.profile.values.size and cells[0] == self._key(first + 1):
            return first + 1
        top = first
        while top > 0 and self.kinds[top - 1] == Kind.MIXED and not self.profile.is_timed:
            top -= 1
        return top if top > 0 and self._is_like_a_header(top - 1) else first

    def _true_last(self, first: int, last: int) -> int:
        """Mend the bottom edge, where a footer can pass for a record, and a record for a footer."""
        if self.profile.is_timed:
            usual = _form(self._key(self.profile.model))
            while last > self.profile.model and self._is_stray_figure(last, usual):
                last = first + int(np.flatnonzero(self.kinds[first:last] == Kind.RECORD)[-1])
            return last
        if last > first and self._is_lone_total(last, first):
            return last - 1
        while last + 1 < len(self.grid) and self._is_damaged_value(last + 1):
            last += 1
        return last

    def _is_lone_total(self, row: int, first: int) -> bool:
        """Whether a row is labelled as a total, and those just before it are not."""
        *before, label = (self.grid.row(each)[0] for each in range(max(first, row - 20), row + 1))
        return re.fullmatch(patterns.TOTAL, label, re.I) is not None and label not in before

    def _is_stray_figure(self, row: int, usual_form: str) -> bool:
        """Whether a row is a lone figure, set off or written unlike a time."""
        is_set_off = self.kinds[row - 1] == Kind.BLANK and self.grid.width > 1
        is_unlike = _form(self._key(row)) != usual_form
        return bool(self.grid.text(row) == self._key(row) and (is_set_off or is_unlike))

    def _is_damaged_value(self, row: int) -> bool:
        """A footer is a phrase or a label, and one bare word is more likely a slip."""
        is_word = (key := self._key(row)).isalnum() and not re.fullmatch(patterns.TOTAL, key, re.I)
        return bool(self.kinds[row] == Kind.MIXED or (self.kinds[row] == Kind.TEXT and is_word))

    def _is_like_a_header(self, row: int) -> bool:
        cells = self.grid.row(row)
        named = sum(any(map(str.isalpha, cells[column])) for column in self.profile.values)
        is_enough = 2 * named > self.profile.values.size
        return is_enough and self.kinds[row] in {Kind.TEXT, Kind.ASIDE}

    def _is_heading(self, row: int) -> bool:
        """Whether a row repeats a title or the header, as on each page of a printout."""
        return self.grid.text(row) in self._heading

    def _key(self, row: int) -> str:
        return self.grid.row(row)[self.profile.key]

    def _note(self, skipped: Positions, where: str, notes: list[str]) -> None:
        if skipped.size:
            notes.append(
                f"Skipped {counted(skipped.size, 'line')} {where}, starting with "
                f"{quoted(self.grid.text(skipped[0]))} on line {self.grid.lines[skipped[0]]:,}."
            )


def _form(cell: str) -> str:
    """How a time is written, so that "9/30/2020" is like "10/1/2020", but 202012 unlike 2021."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d\d?", "9", cell))
