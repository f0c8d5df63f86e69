"""The statistic and the question that the settings name, before either meets the data."""

from dataclasses import replace

from tsrs.asking.question import Question
from tsrs.questions import QUESTIONS
from tsrs.statistics import STATISTICS, Statistic
from tsrs.statistics.arma import ArmaCoefficient
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p


def statistic() -> Statistic:
    kind = STATISTICS[p.STATISTIC.get()]
    return arma_coefficient() if kind is ArmaCoefficient else declared.as_set(kind)


def arma_coefficient() -> ArmaCoefficient:
    """With the first term, if the order has changed and no longer has the chosen one."""
    ar, ma = map(int, p.ARMA_ORDER.get().split(","))
    first = ArmaCoefficient((ar, ma))
    return replace(first, term=p.TERM.get()) if p.TERM.get() in first.terms else first


def kind() -> type[Question]:
    return QUESTIONS[p.QUESTION.get()]


def question(of: Statistic | None = None) -> Question:
    """An empty text stands for an automatic choice."""
    values = {each.name: own.get() for each, own in p.settings_of_question(kind()).items()}
    values |= {name: it.strip() or None for name, it in values.items() if isinstance(it, str)}
    return kind().built(of or statistic(), values)
