"""From text with spaces between its columns to a grid.

Spaces cannot mark an empty cell, nor tell a name of two words from two names. Where the columns
are lined up, the position of a word on its line says which column it belongs to.
"""

import re
from typing import TypeAlias

import numpy as np

from tsrs.data import patterns
from tsrs.data.cells import Cells
from tsrs.data.grid import Grid

Span: TypeAlias = tuple[int, int]

_WORD = re.compile(r'"[^"]*"|\S+', re.ASCII)
_PHRASE = re.compile(r"\S+(?: \S+)*", re.ASCII)
_COMMENT_MARK = re.compile(r"\s*(#+(?!N/A)|%+|//|[@!])")
_FIGURE = rf'"?(?:{patterns.FIGURE}|{patterns.MISSING})"?'


def split_at_spaces(lines: Cells) -> Grid:
    words, counts = lines.split(None)
    words = words.tidied()
    owners = np.repeat(np.arange(len(lines)), counts)
    has_figure = np.bincount(owners, words.matches(_FIGURE) & words.contains(r"\d"), len(lines)) > 0
    is_comment = lines.matches(r"\s*(?:[#%@!]|//).*") & ~lines.matches(r"\s*#N/A.*")
    is_record = has_figure & ~is_comment
    is_quoted = lines.contains('"')
    model = [line.expandtabs() for line in lines[is_record].sample().tolist()]
    width = int(np.bincount([len(_WORD.findall(line)) for line in model] or [1]).argmax())
    spans = _spans(model, width)
    is_odd = (counts > 0) & ((counts != width) | is_comment | is_quoted)
    rows = [_row(line.expandtabs(), width, spans) for line in lines[is_odd].tolist()]
    # Put the cells of the odd lines back among the others.
    cells = words[~is_odd[owners]] + Cells(cell for row in rows for cell in row).tidied()
    counts[is_odd] = [len(row) for row in rows]
    from_odd = np.repeat(is_odd, counts)
    places = np.where(from_odd, (~from_odd).sum() + from_odd.cumsum(), (~from_odd).cumsum()) - 1
    return Grid(cells[places], counts)


def _spans(lines: list[str], width: int) -> list[Span]:
    """Where each column starts and ends on the line; nothing, if they are not lined up."""
    rows = [[word.span() for word in _WORD.finditer(line)] for line in lines]
    full = np.array([row for row in rows if len(row) == width]).reshape(-1, width, 2)
    if not full.size or not any("  " in line for line in lines):
        return []
    # A title may happen to have as many words as a row, so leave out the extremes.
    starts = np.quantile(full[:, :, 0], 0.1, axis=0, method="higher")
    ends = np.quantile(full[:, :, 1], 0.9, axis=0, method="lower")
    return list(zip(starts, ends, strict=True)) if (starts[1:] > ends[:-1]).all() else []


def _row(line: str, width: int, spans: list[Span]) -> list[str]:
    """The cells of a line that has quotes, a comment mark, or an unusual number of words."""
    if mark := _COMMENT_MARK.match(line):
        first, *rest = _row(" " * mark.end() + line[mark.end() :].lstrip("#%/"), width, spans)
        return [f"# {first}", *rest]
    words = [word.strip('"') for word in _WORD.findall(line)]
    if len(words) == width or not words:
        return words or [""]
    is_figures = 2 * sum(word[:1] in "0123456789-+." for word in words) >= len(words)
    if spans and not (is_figures and len(words) > width):
        for piece in (_WORD, _PHRASE):
            if placed := _placed(list(piece.finditer(line)), spans):
                return placed
    return words if is_figures or len(words) < width else [line]


def _placed(pieces: list[re.Match[str]], spans: list[Span]) -> list[str] | None:
    """Each piece in the column that it overlaps most, unless two would share one."""
    row = [""] * len(spans)
    for piece in pieces:
        overlaps = [min(end, piece.end()) - max(start, piece.start()) for start, end in spans]
        column = overlaps.index(max(overlaps))
        if row[column]:
            return None
        row[column] = piece[0].strip('"')
    return row
