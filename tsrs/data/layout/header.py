"""Which row above the records names the columns, and what it calls each."""

import re
from collections import Counter

from tsrs.data import patterns, words
from tsrs.data.grid import Grid
from tsrs.data.layout.profile import Profile

_REACH = 40
_UNIT = re.compile(r"(in )?[(\[].*|.*[%°=].*|[a-zµ]{1,3}(/\w+|[²³23])|[mck]m|kg|hPa|ppm|USD|EUR")
_DETAIL = re.compile(
    r"(units?|ticker|symbol|source|frequency|currency|einheit|quelle)\b.*|.*:", re.I
)
_TITLE = re.compile(r"(series[ _]?)?(title|name|description|titel|titre):?|series:?", re.I)


def find_header(grid: Grid, profile: Profile, first_record: int) -> int | None:
    """The row that names the most columns, among those just above the records."""
    candidates: list[int] = []
    for row in reversed(range(max(first_record - _REACH, 0), first_record)):
        cells = grid.row(row)
        if candidates and not any(cells):
            break
        if _could_name(cells, profile):
            candidates.append(row)
    # A header may be commented out, but only the last lines of a comment can be one.
    plain = [row for row in candidates if not re.match(patterns.COMMENT, grid.row(row)[0])]
    candidates = plain or [row for row in candidates if row >= first_record - 3]
    if not candidates:
        return None
    # Where lines give a label and a detail each, and none names the time, the title is the name.
    titles = [row for row in plain if _TITLE.fullmatch(grid.row(row)[0])]
    is_listing = profile.is_timed and profile.key == 0
    if titles and is_listing and not any(words.names_only_a_time(grid.row(r)[0]) for r in plain):
        return titles[-1]
    merits = {row: _merit(_names(grid, row), profile) for row in candidates}
    best = [row for row in candidates if merits[row] == max(merits.values())]
    # Names follow a title or a row of groups, but lead a list of details, or units under a gap.
    leads = grid.width > 1 and (len(best) > 2 or not grid.row(best[-1])[0])
    return best[-1] if leads and plain else best[0]


def column_names(grid: Grid, header: int, first_record: int) -> list[str]:
    """The header's names, completed from the rows beside it. A name may still be empty."""
    names = _names(grid, header)
    below = [_names(grid, row) for row in range(header + 1, first_record)[:3]]
    for cells in below:
        # Under a header of several rows, pandas names the times on a row of their own.
        if cells[0] and not any(cells[1:]) and (not names[0] or words.names_a_time(cells[0])):
            names[0] = cells[0]
    above = [_spread(_names(grid, header - 1))] if header else []
    if below and _is_row_of_groups(names, below[0]):
        names = [
            f"{group} {name}".strip() for group, name in zip(_spread(names), below[0], strict=True)
        ]
    for cells in (*below, *above):
        names = _told_apart(names, cells)
    return names


def distinct(names: list[str]) -> list[str]:
    """Number the columns that have no name, or a name already taken."""
    result: dict[str, None] = {}
    for position, name in enumerate(names):
        name = name or words.numbered(position)
        while name in result:
            name = f"{name} ({position + 1})"
        result[name] = None
    return list(result)


def _names(grid: Grid, row: int) -> list[str]:
    first, *rest = grid.row(row)
    return [re.sub(r"^(#+|//)\s*", "", first), *rest]


def _could_name(cells: list[str], profile: Profile) -> bool:
    """A title fills one cell. A header fills most, or else starts with the name of the time."""
    if profile.is_timed and words.names_only_a_time(cells[profile.key]):
        return sum(map(bool, cells)) > 1 or not profile.values.size
    if not profile.values.size:
        return sum(map(bool, cells)) > 1
    return 2 * sum(bool(cells[column]) for column in profile.values) > profile.values.size


def _merit(cells: list[str], profile: Profile) -> tuple[bool, bool, int, bool]:
    names = {
        cells[column]
        for column in profile.values
        if any(map(str.isalpha, cells[column])) and not _UNIT.fullmatch(cells[column])
    }
    is_detail = _DETAIL.fullmatch(cells[0]) is not None
    names_the_time = profile.is_timed and words.names_a_time(cells[profile.key])
    is_header_for_sure = names_the_time and (
        bool(names) or words.names_only_a_time(cells[profile.key])
    )
    names_a_date = words.names_a_date(cells[profile.key])
    return is_header_for_sure and not is_detail, not is_detail, len(names), names_a_date


def _is_row_of_groups(names: list[str], below: list[str]) -> bool:
    """Whether names stand over merged cells, with the columns of each named underneath."""
    pairs = list(zip(_spread(names), names, below, strict=True))[1:]
    return any(group and not name and under for group, name, under in pairs) and all(
        under for _, name, under in pairs if name
    )


def _spread(cells: list[str]) -> list[str]:
    """A group's name stands over its first column only."""
    spread = cells[:2]
    for cell in cells[2:]:
        spread.append(cell or spread[-1])
    return spread


def _told_apart(names: list[str], qualifiers: list[str]) -> list[str]:
    """Add a qualifier to each repeated name, if that leaves fewer alike."""
    counts = Counter(names)
    qualified = [
        f"{name} {qualifier}".strip() if name and counts[name] > 1 else name
        for name, qualifier in zip(names, qualifiers, strict=True)
    ]
    return qualified if len(set(qualified)) > len(counts) else names
