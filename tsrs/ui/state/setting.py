"""A setting that outlives its widget, follows the visitor between pages, and has a name in URLs.

Streamlit's own binding drops a value on leaving a page, writes labels into the URL, and ignores a
bad value without a word. So the values are kept here, and widgets only show them.
"""

import csv
import io
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

import streamlit as st

from tsrs import checks, progress
from tsrs.errors import InputError

T = TypeVar("T")


# By name and scope.
Values: TypeAlias = dict[tuple[str, str], Any]
_at_hand: ContextVar[Values | None] = ContextVar("settings", default=None)


def stored() -> Values:
    """The visitor's settings. Later changes show in it."""
    values: Values | None = _at_hand.get()
    return st.session_state.setdefault("settings", {}) if values is None else values


def in_use(values: Values | None = None) -> AbstractContextManager[None]:
    """A run reads settings hundreds of times, and the session's state is slow to reach.

    With ``values``, the settings are those, and need no session.
    """
    return progress.setting(_at_hand, stored() if values is None else values)


@dataclass(frozen=True)
class Setting(Generic[T]):
    """``parse`` reads it from a URL or raises an `InputError`; ``spell`` is the reverse."""

    name: str
    default: T
    parse: Callable[[str], T]
    spell: Callable[[Any], str] = str
    # A setting with a scope has a value of its own for each text that the scope returns.
    scope: Callable[[], str] = str
    # The words that it takes, if it takes only some.
    options: tuple[str, ...] = ()

    def get(self) -> T:
        value: T = stored().get((self.name, self.scope()), self.default)
        return value

    def set(self, value: T) -> None:
        stored()[self.name, self.scope()] = value

    def reset(self) -> None:
        self.set(self.default)

    @property
    def is_default(self) -> bool:
        return self.get() == self.default

    @property
    def text(self) -> str:
        return self.spell(self.get())


@dataclass(frozen=True, kw_only=True)
class Bounded(Setting[T]):
    """A number, with the range that its widget offers."""

    low: float
    high: float


def real(name: str, default: float, low: float, high: float, **more: Any) -> Bounded[float]:
    def parse(text: str) -> float:
        return checks.between(checks.parsed(text, name), name, low, high)

    return Bounded(name, default, parse, low=low, high=high, **more)


def whole(name: str, default: T, low: int, high: int) -> Bounded[int | T]:
    """A whole number. A default of None stands for an automatic choice."""

    def parse(text: str) -> int:
        return checks.whole(checks.parsed(text, name), name, low, high)

    return Bounded(name, default, parse, low=low, high=high)


def choice(name: str, default: str, options: Collection[str], **more: Any) -> Setting[str]:
    def parse(text: str) -> str:
        return checks.one_of(text, name, options)

    return Setting(name, default, parse, options=tuple(options), **more)


def several(name: str, options: Collection[str], default: T) -> Setting[tuple[str, ...] | T]:
    def parse(text: str) -> tuple[str, ...]:
        chosen = {checks.one_of(part, name, options) for part in text.split(",") if part}
        return tuple(option for option in options if option in chosen)

    return Setting(name, default, parse, ",".join, options=tuple(options))


def flag(name: str, default: bool = False, **more: Any) -> Setting[bool]:
    def parse(text: str) -> bool:
        return checks.one_of(text, name, ("0", "1")) == "1"

    return Setting(name, default, parse, lambda value: str(int(value)), **more)


def words(name: str, default: str = "", **more: Any) -> Setting[str]:
    return Setting(name, default, str, **more)


def names(name: str, **more: Any) -> Setting[tuple[str, ...] | None]:
    """Users' own names, written as a line of CSV. None stands for an automatic choice."""

    def spell(values: tuple[str, ...] | None) -> str:
        csv.writer(line := io.StringIO()).writerow(values or ())
        return line.getvalue().removesuffix("\r\n")

    def parse(text: str) -> tuple[str, ...]:
        try:
            return tuple(next(csv.reader(io.StringIO(text, newline="")), ()))
        except csv.Error:
            raise InputError(f"{name} must be a list of names between commas.") from None

    return Setting(name, None, parse, spell, **more)
