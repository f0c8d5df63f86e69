"""Printing to a terminal that lacks some characters, or that has gone away."""

import codecs
import io
import os
import sys
import unicodedata
from contextlib import suppress

# A question mark in place of a minus sign would change a number.
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "±": "+/-", "×": "x", "·": "*", "√": "sqrt ", "≤": "<="}
    | {"≥": ">=", "≈": "~", "→": "->", "’": "'", "“": '"', "”": '"', "⌊": "floor(", "⌋": ")"}
)


def spell_out_what_it_lacks() -> None:
    codecs.register_error("tsrs", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="tsrs")


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = unicodedata.normalize("NFKD", error.object[error.start].translate(_PLAIN))
    plain = letter.encode("ascii", "ignore") or letter.encode("ascii", "backslashreplace")
    return plain.decode(), error.start + 1


def discard_output() -> None:
    """Or Python would try again to write it at the exit, and print a traceback."""
    with suppress(io.UnsupportedOperation):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
