"""What people ask. Each module declares a question, computes its answer and presents it."""

from pkgutil import resolve_name

from tsrs.asking.question import Question

# A question that is listed here appears on the command line and on the pages. The first is usual.
_BUILT_IN = (
    "value:Value",
    "trend:Rising",
    "change:Change",
    "compare:Against",
    "regression:Regress",
    "forecast:Forecast",
)
QUESTIONS: dict[str, type[Question]] = {
    kind.name: kind for kind in (resolve_name(f"{__name__}.{each}") for each in _BUILT_IN)
}
USUAL = next(iter(QUESTIONS))
