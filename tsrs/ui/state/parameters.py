"""Every setting of the dashboard. Links depend on these names, values and defaults: keep them."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from tsrs.asking.question import Question
from tsrs.data.option_words import OPTION_NAMES
from tsrs.data.samples import SAMPLES
from tsrs.dependence.correlogram import DEFAULT_C, DEFAULT_RUN_LENGTH
from tsrs.dependence.politis_white import DEFAULT_WINDOW_RULE, WINDOW_RULES
from tsrs.formatting import capitalized
from tsrs.inference.estimator import DEFAULT_RESAMPLES
from tsrs.inference.intervals import ALTERNATIVES, INTERVALS
from tsrs.methods import METHOD_NAMES, METHODS, Method
from tsrs.methods.block_bootstrap import BlockBootstrap
from tsrs.plugins import LOADED_BY
from tsrs.processes.arma import INNOVATIONS
from tsrs.processes.presets import PRESETS
from tsrs.processes.simulation import PROCESSES as REGISTERED
from tsrs.questions import QUESTIONS, USUAL
from tsrs.series import FEWEST_VALUES
from tsrs.settings import Declaration
from tsrs.statistics import STATISTICS
from tsrs.statistics.level_and_spread import Mean
from tsrs.studies.papers import EXPERIMENTS, running
from tsrs.timeline.periods import PERIODS
from tsrs.transforms.aggregation import SUMMARIES
from tsrs.transforms.logs import TRANSFORMS
from tsrs.ui.state.declared import named, setting_for, shared
from tsrs.ui.state.lessons import LESSON
from tsrs.ui.state.setting import Bounded, Setting, choice, flag, names, real, several, whole, words

_LARGEST_SEED = 2**32 - 1
# Names that the series, the correlogram or several questions have.
_TAKEN = ("season", "trend", "lags")

SOURCES = {
    "file": "Shared file",
    "sample": "Sample",
    "upload": "Upload",
    "paste": "Paste",
    "simulate": "Simulate",
}
_OUR_PROCESSES = {
    "ar1": "AR(1)",
    "arma": "ARMA",
    "absolute-ar": "Absolute-value AR(1)",
    "garch": "GARCH(1, 1)",
    "arfima": "Long memory (ARFIMA)",
    "fast-plus-slow": "Fast plus slow",
    "preset": "From the papers",
}
GAP_TREATMENTS = {"omit": "Omit", "interpolate": "Interpolate"}
LOG_BASES = {"10": 10.0, "e": math.e}
INTERVAL_NAMES = {"auto": "each method's own", **{name: name for name in INTERVALS}, "bca": "BCa"}
ARMA_ORDERS = {f"{p},{q}": f"ARMA({p}, {q})" for p in range(3) for q in range(3) if p or q}
MAIN_BOOTSTRAPS = ("sb", "cb")


class _Current(Mapping[str, str]):
    """Options and their titles that follow what plugins register."""

    def __init__(self, find: Callable[[], dict[str, str]]) -> None:
        self._find = find

    def __getitem__(self, key: str) -> str:
        return self._find()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._find())

    def __len__(self) -> int:
        return len(self._find())


PROCESSES = _Current(
    lambda: _OUR_PROCESSES | {name: capitalized(kind.title) for name, kind in REGISTERED.items()}
)
OTHER_BOOTSTRAPS = _Current(
    lambda: {
        name: kind.abbreviation
        for name, kind in METHODS.items()
        if name not in MAIN_BOOTSTRAPS
        and (issubclass(kind, BlockBootstrap) or _has_own_blocks(kind))
    }
)
STUDY_OFFERS = _Current(
    lambda: {name: METHOD_NAMES[name].abbreviation for name in ("auto", "cautious", *METHODS)}
)


def _has_own_blocks(kind: type[Method]) -> bool:
    """A registered bootstrap has no page of its own, so it joins the block-length page."""
    has_blocks = kind.is_bootstrap and "block_length" in kind().settings
    return kind.name in LOADED_BY and (has_blocks or kind().draws_rows)


def _data_set() -> str:
    """Each data set remembers its own column, range and transform."""
    return SAMPLE.get() if SOURCE.get() == "sample" else SOURCE.get()


@cache
def settings_of_question(kind: type[Question]) -> dict[Declaration, Setting[Any]]:
    """Each under its own name; or if that is taken, or is a plugin's, as "owner.name"."""
    found: dict[Declaration, Setting[Any]] = {}
    # A control that moves in steps of 1 takes whole numbers.
    for each in (replace(it, type=int) if it.step == 1 else it for it in kind.offered()):
        name = (
            f"{kind.name}.{each.name}"
            if kind.name in LOADED_BY or each.name in _TAKEN
            else each.name
        )
        own = setting_for(name, each, each.default, each.type) if each.type else words(name)
        if each.names_columns:
            own = names(name)
        elif each.suggested:
            own = Setting(name, each.default or "none", partial(_accepted, kind, each.name))
        found[each] = replace(own, scope=_data_set) if each.names_data else own
    return found


def _accepted(kind: type[Question], name: str, text: str) -> str:
    kind.built(Mean(), {name: text})  # It refuses what it cannot take.
    return text


def of_registered_questions() -> list[Setting[Any]]:
    kinds = (kind for name, kind in QUESTIONS.items() if name in LOADED_BY)
    return [own for kind in kinds for own in settings_of_question(kind).values()]


# The series
SOURCE = choice("source", "simulate", SOURCES)
SAMPLE = choice("sample", "nile_flow", SAMPLES)
PROCESS = choice("process", "ar1", PROCESSES)
PRESET = choice("preset", "apr-m2", PRESETS)
PHI = real("phi", 0.8, -0.99, 0.99)
AR = words("ar", "0.9")
MA = words("ma", "-0.6")
INNOVATION_LAW = choice("innovations", "normal", INNOVATIONS)
ALPHA = real("alpha", 0.1, 0, 0.99)
BETA = real("beta", 0.8, 0, 0.99)
D = real("d", 0.3, -0.49, 0.49)
FAST = real("fast", 0.3, -0.99, 0.99)
SLOW = real("slow", 0.99, 0.9, 0.999)
WEIGHT = real("weight", 0.25, 0, 2)
N = whole("n", 500, FEWEST_VALUES, 1_000_000)
DRAW = whole("draw", 0, 0, _LARGEST_SEED)
COLUMN = words("column", scope=_data_set)
START = words("from", scope=_data_set)
END = words("to", scope=_data_set)
TRANSFORM = choice("transform", "none", TRANSFORMS, scope=_data_set)
SECOND = words("second", scope=_data_set)
GAPS = choice("gaps", "omit", GAP_TREATMENTS, scope=_data_set)
SEASON = real("season", 0, 0, 1_000_000, scope=_data_set)
MORE_SEASONS = words("more_seasons", scope=_data_set)
DETREND = flag("detrend", scope=_data_set)
COLUMNS = names("columns", scope=_data_set)
# Three names for each column: its kind, and what it is made from.
DERIVED = names("derived", scope=_data_set)
# Two names for each: a column, and a step that it takes in place of the one for all.
OWN_STEPS = names("own_steps", scope=_data_set)
AGGREGATE = choice("aggregate", "none", ("none", *PERIODS), scope=_data_set)
AGGREGATE_BY = choice("aggregate_by", "mean", SUMMARIES, scope=_data_set)

# How a file is read, in the words of `data.option_words`. Empty means "infer".
READING = tuple(words(name, scope=_data_set) for name in OPTION_NAMES)
SHEET, SEPARATOR, DECIMAL, HEADER_ROW, TIME_COLUMN, DAY_FIRST = READING[:6]
MISSING_CODES, ENCODING, TIME_FORMAT = READING[6:]

# The statistic. Its settings bear the names of its arguments, but for the ARMA order.
STATISTIC = choice("statistic", "mean", STATISTICS)
Q: Bounded[float] = shared(STATISTICS["quantile"], "q", start=0.9)
PROPORTION: Bounded[float] = shared(STATISTICS["trimmed_mean"], "proportion")
LAG: Bounded[int] = shared(STATISTICS["autocorrelation"], "lag")
TUPLES: Setting[bool] = shared(STATISTICS["autocorrelation"], "tuples")
ARMA_ORDER = choice("arma_order", "1,1", ARMA_ORDERS)
TERM = named(choice("term", "ar1", ("ar1", "ar2", "ma1", "ma2")))

# The correlogram
C = real("c", DEFAULT_C, 0.5, 4)
RUN_LENGTH = whole("run_length", DEFAULT_RUN_LENGTH, 1, 20)
LOG_BASE = choice("log_base", "10", LOG_BASES)
WINDOW_RULE = choice("window_rule", DEFAULT_WINDOW_RULE, WINDOW_RULES)
LAGS = whole("lags", None, 1, 2000)
CLASSIC_BAND = flag("classic")
PACF = flag("pacf")
INFLUENCE = flag("influence")
SIMULTANEOUS = flag("simultaneous")

# Resampling
BLOCK_LENGTH: Bounded[int | None] = shared(METHODS["cb"], "block_length")
LONG_BLOCKS = flag("long_blocks")
ADDED = several("add", OTHER_BOOTSTRAPS, ())
POSITION = whole("position", None, 1, 10**9)
WEIGHTS: Setting[str] = shared(METHODS["mbj"], "weights")
ORDER: Bounded[int | None] = shared(METHODS["sieve"], "order")
GAP: Bounded[int | None] = shared(METHODS["m2bb"], "gap")
BANDWIDTH: Bounded[int | None] = shared(METHODS["lpb"], "bandwidth", whole_only=True)
TAPER: Setting[str] = shared(METHODS["lpb"], "taper")
RESAMPLES = whole("resamples", DEFAULT_RESAMPLES, 100, 20_000)
LEVEL = real("level", 0.95, 0.5, 0.999)
INTERVAL = choice("interval", "auto", INTERVAL_NAMES)
SEED = whole("seed", 1, 0, _LARGEST_SEED)

# The answer
COMPARED = several("methods", METHODS, None)
TESTED = words("test")
ALTERNATIVE = choice("alternative", "two-sided", ALTERNATIVES)
QUESTION = choice("question", USUAL, QUESTIONS)
HEADLINE_METHOD = choice("by", "auto", STUDY_OFFERS)
_ASKING = {
    (name, declared): own
    for name, kind in QUESTIONS.items()
    if name not in LOADED_BY
    for declared, own in settings_of_question(kind).items()
}
# Of several values, the one that a page speaks of or tunes on.
FOCUS = words("focus", scope=_data_set)

# The classroom
METHOD = choice("method", "iid", METHODS)
DRAWS = whole("draws", 1, 1, 3000)
VIEWS = {"coverage": "Coverage", "lengths": "Block length"}
VIEW = choice("view", "coverage", VIEWS)
STUDY_METHODS = several("try", STUDY_OFFERS, ("auto", "iid", "cb", "sb"))
STUDY_SERIES = whole("n_series", 500, 10, 5000)

# The papers
TABLE = choice("table", "pw-4", EXPERIMENTS)
QUANTITY = words("quantity")
REPLICATIONS = whole("replications", None, running.FEWEST_REPLICATIONS, running.MOST_REPLICATIONS)

SIMULATING: tuple[Setting[Any], ...] = (
    PROCESS,
    PRESET,
    PHI,
    AR,
    MA,
    INNOVATION_LAW,
    ALPHA,
    BETA,
    D,
    FAST,
    SLOW,
    WEIGHT,
    N,
    DRAW,
)
STEPS: tuple[Setting[Any], ...] = (
    START,
    END,
    AGGREGATE,
    AGGREGATE_BY,
    TRANSFORM,
    GAPS,
    SEASON,
    MORE_SEASONS,
    DETREND,
)
# These name columns or times of one data set.
NAMING: tuple[Setting[Any], ...] = (COLUMN, SECOND, COLUMNS, DERIVED, OWN_STEPS, FOCUS)
NAMING += tuple(own for (_, declared), own in _ASKING.items() if declared.names_data)
SHAPING = (*NAMING, *STEPS)
# The source and the sample come first, since they are the scope of others.
OF_SERIES: tuple[Setting[Any], ...] = (SOURCE, SAMPLE, *SIMULATING, *READING, *SHAPING)
OF_ANALYSIS: tuple[Setting[Any], ...] = (
    STATISTIC,
    Q,
    PROPORTION,
    LAG,
    TUPLES,
    ARMA_ORDER,
    TERM,
    C,
    RUN_LENGTH,
    LOG_BASE,
    WINDOW_RULE,
    LAGS,
    CLASSIC_BAND,
    PACF,
    INFLUENCE,
    SIMULTANEOUS,
    BLOCK_LENGTH,
    LONG_BLOCKS,
    ADDED,
    POSITION,
    WEIGHTS,
    ORDER,
    GAP,
    BANDWIDTH,
    TAPER,
    RESAMPLES,
    LEVEL,
    INTERVAL,
    SEED,
    COMPARED,
    TESTED,
    ALTERNATIVE,
    QUESTION,
    HEADLINE_METHOD,
    *(own for (_, declared), own in _ASKING.items() if not declared.names_data),
    METHOD,
    DRAWS,
    VIEW,
    STUDY_METHODS,
    STUDY_SERIES,
    LESSON,
    TABLE,
    QUANTITY,
    REPLICATIONS,
)
