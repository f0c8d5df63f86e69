"""The words that the reader knows: names of months, and what columns tend to be called."""

import re

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
)
MONTHS = {
    spelling: number
    for language in _MONTH_NAMES
    for number, name in enumerate(language.split(), 1)
    for spelling in (name, name[:3])
    if spelling != "jui"  # June or July
}
MONTHS |= {"janv": 1, "jänner": 1, "jän": 1, "févr": 2, "mrz": 3, "mrt": 3}
MONTHS |= {"maj": 5, "juil": 7, "sept": 9}


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


YEAR = _set("year years yr yy yyyy jjjj aaaa jahr année annee an año ano anno jaar år rok год")
QUARTER = _set("quarter qtr q quartal trimestre kwartaal")
MONTH = _set("month mon mo mm mth mnth monat mois mes mês mese maand")
WEEK = _set("week wk woche kw semaine semana")
DAY = _set("day dy dd da tag jour día dia giorno dag")
DAY_OF_YEAR = _set("doy yday dayofyear jday")
HOUR = _set("hour hr hh stunde heure hora")
MINUTE = _set("minute minutes min mn mm mi")
SECOND = _set("second seconds sec ss")
DATE = _set("date dates datum fecha datetime timestamp дата yyyymmdd yymmdd ymd ddmmyy mmddyy yymm")
TIME = _set("time t ts dt period epoch unix zeit zeitraum temps tiempo période periode periodo")
COUNTER = _set("index idx id row rowid obs no nr recno recnum seq step unnamed weekday")
IDENTIFIER = _set("id code station store site sensor lat latitude lon longitude elevation")
_FLAG = _set("q qc qa qf qn qual quality flag flags status class type mode valid source")
# The likeliest first.
_VALUE = ("value", "obsvalue", "wert", "valeur", "valor", "close", "closelast")

_ELAPSED = _set("elapsed days hours seconds secs sec millis jd mjd hjd bjd")
_CALENDAR = YEAR | QUARTER | MONTH | WEEK | DAY | DAY_OF_YEAR | HOUR | DATE | TIME


def key(name: str) -> str:
    """A name without its case, punctuation or bracketed unit."""
    return "".join(_words(re.sub(r"(?<=.)[(\[].*", "", name)))


def called_the_value(names: list[str]) -> list[str]:
    """The names that say "this is the series", the likeliest first, whatever numbers them."""
    plain = {name: key(re.sub(r"^\W*\d+[a-z]?[\W_]+", "", name)) for name in names}
    called = [name for value in _VALUE for name in names if plain[name] == value]
    # Beside an opening price, any name with "close" in it is the closing one: "SPY.Close".
    if any({"open", "opening"}.intersection(_words(name)) for name in names):
        closing = [name for name in names if {"close", "closing"}.intersection(_words(name))]
        called += sorted(filter(lambda name: not names_a_time(name), closing), key=len)
    if {"o", "h", "l", "c"} <= set(plain.values()):
        called += [name for name in names if plain[name] == "c"]
    return called


def last_word(name: str) -> str:
    return "".join(_words(name)[-1:])


def month_number(name: str) -> int | None:
    return MONTHS.get(name.lower().rstrip("."))


def numbered(position: int) -> str:
    """What a column without a name is called."""
    return f"column {position + 1}"


def is_unnamed(name: str) -> bool:
    return re.fullmatch(r"column \d+|V\d+|Unnamed: \d+", name) is not None


def is_identifier(name: str) -> bool:
    return last_word(name) in IDENTIFIER


def names_a_flag(name: str) -> bool:
    return not _FLAG.isdisjoint(_words(re.sub(r"\d", "", name)))


def names_a_date(name: str) -> bool:
    return key(name) in DATE or not DATE.isdisjoint(_words(name))


def names_a_time(name: str) -> bool:
    """Whether a name is that of a time, as "Year", "observation_date" and "Time (s)" are."""
    is_compound = not {"time", "epoch", "unix", "yyyymm", "elapsed"}.isdisjoint(_words(name))
    return key(name) in _CALENDAR | _ELAPSED or names_a_date(name) or is_compound


def names_only_a_time(name: str) -> bool:
    """As `names_a_time`, but not "travel time", which may well be the series."""
    return key(name) in _CALENDAR - {"t", "q", "mm"}


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
