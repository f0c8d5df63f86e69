"""The columns of a table that the settings name."""

from collections.abc import Iterable

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import listed
from tsrs.preparation.derived import Derived
from tsrs.preparation.recipe import Tabular
from tsrs.preparation.steps import OWN_STEPS
from tsrs.statistics import STATISTICS
from tsrs.ui.state import asked
from tsrs.ui.state import parameters as p

MOST_DERIVED = 20


def derived() -> tuple[Derived, ...]:
    words = p.DERIVED.get() or ()
    if len(words) % 3 or len(words) > 3 * MOST_DERIVED:
        raise InputError(
            f"At most {MOST_DERIVED} columns can be derived, each from a kind and two more words."
        )
    return tuple(Derived(*words[first : first + 3]) for first in range(0, len(words), 3))


def own_steps() -> tuple[tuple[str, str], ...]:
    words = p.OWN_STEPS.get() or ()
    if len(words) % 2 or not set(words[1::2]) <= set(OWN_STEPS):
        raise InputError(f"own_steps must pair each column with one of {listed(OWN_STEPS)}.")
    return tuple(zip(words[::2], words[1::2], strict=True))


def spelled(steps: Iterable[tuple[str, str]]) -> tuple[str, ...] | None:
    """The way back from `own_steps`."""
    return tuple(word for pair in steps for word in pair) or None


def offered(origin: Tabular) -> list[str]:
    own = [str(name) for name in origin.table.frame.columns]
    return list(dict.fromkeys([*own, *(each.name for each in derived())]))


def besides_first(origin: Tabular) -> list[str]:
    """Those that the question could take as further columns."""
    return [name for name in (*offered(origin), *_texts(origin)) if name != first(origin)]


def _texts(origin: Tabular) -> list[str]:
    role = asked.kind().others
    return list(map(str, origin.table.categories)) if role and role.takes_text else []


def first(origin: Tabular) -> str:
    return checks.as_spelled(p.COLUMN.get(), offered(origin)) or origin.table.default_column


def chosen(origin: Tabular) -> tuple[str, ...]:
    """The further columns. Until the visitor chooses, those that the question starts with."""
    own, role = first(origin), asked.kind().others
    if (names := p.COLUMNS.get()) is not None:
        # Text that was chosen for another question waits until that is asked again.
        unfit = {own, *origin.table.categories} - set(_texts(origin))
        return tuple(name for name in dict.fromkeys(names) if name not in unfit)
    if role and role.unasked == 1:
        return tuple(filter(None, [origin.partner_of(own)])) or tuple(_texts(origin)[:1])
    return tuple(name for name in offered(origin) if name != own)[: role.unasked if role else 0]


def others(origin: Tabular) -> tuple[str, ...]:
    """Those that the question takes, besides the first."""
    named = (name for name in asked.question().named_columns if name != first(origin))
    return tuple(dict.fromkeys([*_by_role(origin), *named]))


def _by_role(origin: Tabular) -> tuple[str, ...]:
    kind = asked.kind()
    if kind.others:
        return chosen(origin)
    if not kind.takes_statistic() or STATISTICS[p.STATISTIC.get()].n_columns != 2:
        return ()
    second: str | None = p.SECOND.get()
    if second in ("", first(origin)):
        second = next(iter(chosen(origin)), None) or origin.partner_of(first(origin))
    return (second,) if second else ()
