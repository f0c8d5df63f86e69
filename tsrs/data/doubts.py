"""Guesses that would change the answer if they were wrong."""

from collections.abc import Iterable

from tsrs.errors import Caveat

CODE = "doubtful_reading"


class Doubt(str):
    """A note that is also a warning: about one column if that is named, and else about all."""

    caveat: Caveat

    def __new__(cls, message: str, remedy: str, column: str | None = None) -> "Doubt":
        note = super().__new__(cls, f"{message} {remedy}")
        note.caveat = Caveat(CODE, message, remedy, column)
        return note


def warnings_in(notes: Iterable[str], columns: Iterable[str]) -> tuple[Caveat, ...]:
    """A doubt about a column that was split or joined into others holds for all of them."""
    names = set(columns)
    caveats = dict.fromkeys(note.caveat for note in notes if isinstance(note, Doubt))
    return tuple(
        each if each.detail in names else Caveat(CODE, each.message, each.remedy)
        for each in caveats
    )
