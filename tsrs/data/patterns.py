"""What a cell looks like. These patterns find the table; later steps read it, more strictly.

Each suits both RE2 and Python's `re`, and is matched in either case.
"""

from tsrs.data.words import MONTHS

MISSING = (
    r"[-.*?_:/–—…#]*|: [a-z]{1,3}|\(?n[./]?a\.?\)?|[(\[]x[)\]]|-?nan|nat|<na>|null|none|nil|"
    r"n[./]?[dv]\.?|missing|no data|\\n|#n/a(?: .*)?|#[a-z/0]+[!?]|#nv|#name|err:\d+"
)
DIRECTIVE = r"@(?:\s|$|type|with|target|relation|attribute|data)"
COMMENT = rf"(?:#|//|[%!] |[%!]$|```|{DIRECTIVE}).*"
TOTAL = (
    r"(?:(?:grand |sub-?)?totals?|totale|totaal|sum|summe|gesamt|insgesamt|average|avg|mean|"
    r"median|mittelwert|moyenne|min|minimum|max|maximum|count|std|sd)(?:[ :.].*)?"
)

CURRENCY = r"(?:us|[racs]|hk|nz)?\$|[€£¥₹₩₽₺₪]|usd|eur|gbp|jpy|chf|cad|aud|cny|inr|kr\.?|zł"
FOOTNOTE = r"[*#†‡¹²³]+|[(\[][a-z]{1,3}[)\]]"
EXPONENT = r"(?:e[-+]?\d+)?"


def _digits(decimal: str, thousands: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+|[1-9]\d?(?:[{thousands}]\d\d)+,\d{{3}}"
    return rf"(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+){EXPONENT}"


# An unsigned number, by its decimal mark.
DIGITS = {".": _digits(".", ","), ",": _digits(",", ".")}
BARE_NUMBER = rf"[-+]?(?:{DIGITS['.']}|{DIGITS[',']})"
NUMBER = (
    rf"(?:[-+(?≤]|<=?)? ?(?:{CURRENCY})? ?\(?{BARE_NUMBER} ?"
    rf"(?:{CURRENCY}|[%‰]|[a-z°µ/²³]{{1,4}})?[-)?]?%? ?(?:{FOOTNOTE})?|[-+]?inf(?:inity)?"
)

MONTH = "|".join(sorted(MONTHS, key=len, reverse=True))
WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so)\.?,? "
END_OF_RANGE = r" (?:-|–|to|bis) \d.*"
CLOCK = (
    r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?"
    r"(?: ?(?:z|utc?|gmt|[a-z]{1,3}[sde]t))?(?: ?[-+]\d\d?(?::?\d\d)?)?(?: utc| uhr)?"
)
_BREAK = r"(?:[-/., ']+| de )"
_DAY_OR_YEAR = r"\d{1,4}(?:st|nd|rd|th)?"
_CALENDAR_DATE = "|".join(
    [
        r"\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}\.?|\d{4}[-/:]\d{1,4}|\d\d?[-/]\d{4}|fy ?\d{4}",
        r"\d{4}[-/.: ]?(?:[qtkmwsh]|mm)\d\d?|(?:[qt][1-4]|[1-4][qt])[-/' ]?(?:\d\d){1,2}",
        rf"(?:{_DAY_OR_YEAR}{_BREAK}?)?(?:{MONTH})(?:{_BREAK}?{_DAY_OR_YEAR}){{1,2}}",
        rf"\d{{4}}{_BREAK}?(?:{MONTH})\.?|\d{{4}}年\d\d?月(?:\d\d?日)?",
    ]
)
DATE = (
    rf"(?:{WEEKDAY})?(?:{_CALENDAR_DATE})(?:(?:,? +|[t_]| at ){CLOCK}(?: \d{{4}})?|t\d\dz?|t)?"
    rf" ?(?:{FOOTNOTE}|[pre])?(?:{END_OF_RANGE})?|\d{{8}}[t ](?:{CLOCK}|\d{{6}}z?)"
)
# Thousands of hours need their seconds, since 2020:01 is a month.
DURATION = r"(?:\d{1,5} days?,? )?(?:\d{1,3}:[0-5]\d|\d{1,6}:[0-5]\d:[0-5]\d(?:\.\d+)?)"
TIME = rf"{DATE}|{CLOCK}|{DURATION}"
FIGURE = rf"{NUMBER}|{TIME}"
