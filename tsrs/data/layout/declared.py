"""Names that a file declares above its table, in directives or comments, in place of a header."""

import re
from collections.abc import Sequence

from tsrs.data import words

_LONGEST_LINE = 5_000
_MARKS = r"[\s#!@%/;*]*"
# "#! FIELDS time phi", "# Columns: time, phi", 'VARIABLES = "time" "phi"'
_ALL_ON_A_LINE = re.compile(
    rf"{_MARKS}(?:data )?(?:fields?|col(?:umn)?[ _]?(?:names|labels|headings)|col(?:umn)?s|"
    r"variables|names|labels|header|format|l)(?: are)?(?:\s*[:=]|\s)\s*(.+)",
    re.I,
)
# "# Column 2: phi", "# 2. phi", "@attribute phi numeric"
_ONE_A_LINE = re.compile(
    rf"{_MARKS}(?:(?:col(?:umn)?|field)\.? ?\d+\s*[-:=.)]?|(?<=[#!%])\s*\(?\d+(?:\s*[:=.)]|\s))"
    r"\s*(\D.*)|@attribute\s+('[^']*'|\"[^\"]*\"|\S+).*",
    re.I,
)
# Grace, and so GROMACS, labels the axes, and each curve after the first column.
_PLOTTED = re.compile(
    r'@\s*(?:([xy])axis\s+label|s(\d+)\s+legend|legend string (\d+))\s+"(.*)"', re.I
)
# "# 1:time 2:phi", "# [1] time [2] phi"
_NUMBER = r"(?:^|\s)[(\[]?\d+[\]):=]\s*"
_CUTS = (r"[,;\t|]", r"\s{2,}", r"\s+(?![(\[])")


def declared_names(lines: Sequence[str], width: int, is_last_resort: bool) -> list[str] | None:
    """A name for each of the columns, if the lines give just that many.

    As a last resort, any comment that starts with the name of a time will do.
    """
    lines = [line.strip() for line in lines if len(line) <= _LONGEST_LINE]
    lists = [match[1] for line in lines if (match := _ALL_ON_A_LINE.fullmatch(line))]
    singles = [match[1] or match[2] for line in lines if (match := _ONE_A_LINE.fullmatch(line))]
    comments = [line.lstrip("#!%/;* ") for line in lines if line[:1] in "#!%/;*"]
    timed = [each for each in comments if words.names_a_time(re.split(r"[\s,;]", each)[0])]
    candidates = [
        *(re.findall(r'"([^"]*)"', each) for each in lists),
        *(re.split(cut, each) for each in lists for cut in _CUTS),
        [re.split(r"\s{2,}|\t", each)[0] for each in singles],
        *(parts[1:] for each in comments if not (parts := re.split(_NUMBER, each))[0]),
        _of_a_plot(lines, width),
        *(re.split(cut, each) for each in timed * is_last_resort for cut in _CUTS),
    ]
    found = next((names for names in candidates if len(names) == width), None)
    return found and [name.strip(" \"'") for name in found]


def _of_a_plot(lines: Sequence[str], width: int) -> list[str]:
    names: dict[int, str] = {}
    for axis, curve, old_curve, label in (m.groups() for m in map(_PLOTTED.match, lines) if m):
        if axis is None:
            names[int(curve or old_curve) + 1] = label
        elif axis == "x" or width == 2:
            names.setdefault(int(axis != "x"), label)
    return [names.get(column, "") for column in range(width)] if names else []
