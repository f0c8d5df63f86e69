"""Settings of statistics, methods and processes, each declared once on its dataclass field.

The checks, the command line's flags, the pages' widgets and the URL's parameters come from there.
"""

import inspect
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import MISSING, Field, dataclass, field, fields, is_dataclass, replace
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted

Number = TypeVar("Number", int, float)

_TYPES = {"bool": bool, "int": int, "float": float, "float|int": float, "str": str}


def setting(
    default: Any = ...,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    options: Iterable[str] = (),
    title: str = "",
    help: str = "",
    offered: tuple[float, float] | None = None,
    step: float | None = None,
    unset: str = "automatic",
    only_with: Mapping[str, Sequence[str]] | None = None,
    names_data: bool = False,
    names_columns: bool = False,
    suggested: Iterable[str] = (),
) -> Any:
    """Declare a setting of your own statistic, method or process, as a dataclass field.

    The field's annotation gives its type: ``bool``, ``int``, ``float`` or ``str``. A plain field
    is a setting too, with no range.

    Parameters
    ----------
    default : optional
        None stands for a value that is chosen from the data.
    low, high : float, optional
        The range of a number, with both ends included.
    options : iterable of str, optional
        The words that a text may be. A dict also gives each its label.
    title, help : str, optional
        The label of its control, by default its name, and a sentence about it.
    offered : (float, float), optional
        The range that the pages offer, if that is narrower.
    step : float, optional
        How far a click on its control moves it.
    unset : str, default "automatic"
        What its control shows for None.
    only_with : dict, optional
        For a question: other settings, and those of their options under which this one applies.
    names_data : bool, default False
        For a question: whether it names a time or a column, and so is as private as the data.
    names_columns : bool, default False
        For a question: whether it is a tuple of further columns, which then come with the data.
    suggested : iterable of str, optional
        For a question: what the control offers for a setting that may be other things too.

    Examples
    --------
    >>> import dataclasses, tsrs
    >>> @dataclasses.dataclass(frozen=True)
    ... class ShareAbove(tsrs.Statistic):
    ...     threshold: float = tsrs.setting(0.0, low=-5, high=5)
    ...     def of_series(self, series):
    ...         return (series > self.threshold).mean(axis=-1)
    >>> ShareAbove(9)
    Traceback (most recent call last):
    tsrs.errors.InputError: threshold must be between -5 and 5, got 9.
    """
    declared = {"low": low, "high": high, "options": tuple(options), "title": title, "help": help}
    default = MISSING if default is ... else default
    labels = tuple(options.values()) if isinstance(options, Mapping) else ()
    needs = tuple((name, tuple(words)) for name, words in (only_with or {}).items())
    control = {"offered": offered, "step": step, "unset": unset, "labels": labels}
    control |= {"only_with": needs, "names_data": names_data or names_columns}
    control |= {"names_columns": names_columns, "suggested": tuple(suggested)}
    return field(default=default, metadata={"tsrs": declared | control})


def learned_field(default: Any = None) -> Any:
    """A field that is no setting, and that `Configurable.learned` fills in."""
    return field(default=default, init=False, repr=False, compare=False)


@dataclass(frozen=True)
class Declaration:
    """One setting. Its ``type`` is None where its owner checks it alone."""

    name: str
    default: Any
    type: type | None
    low: float = -math.inf
    high: float = math.inf
    options: tuple[str, ...] = ()
    title: str = ""
    help: str = ""
    offered: tuple[float, float] | None = None
    step: float | None = None
    unset: str = "automatic"
    labels: tuple[str, ...] = ()
    only_with: tuple[tuple[str, tuple[str, ...]], ...] = ()
    names_data: bool = False
    names_columns: bool = False
    suggested: tuple[str, ...] = ()

    @property
    def is_required(self) -> bool:
        return self.default is MISSING

    def checked(self, value: Any) -> Any:
        if value is None and self.default is None:
            return None
        if self.options:
            return checks.one_of(value, self.name, self.options)
        if self.type is bool and not isinstance(value, bool | np.bool_):
            raise InputError(f"{self.name} must be True or False, got {quoted(value)}.")
        if self.type is int:
            return checks.whole(value, self.name, self.low, self.high)
        if self.type is float:
            return checks.plain(value, self.name, self.low, self.high)
        return value

    def parsed(self, text: str) -> object:
        """From what was typed: a number, several, or else the word, for its owner to check."""
        if self.type is str:
            return text
        try:
            numbers = tuple(float(part) for part in text.split(","))
        except ValueError:
            return {"true": True, "false": False}.get(text.lower(), text)
        return numbers if len(numbers) > 1 else numbers[0]


def settings_of(kind: type) -> tuple[Declaration, ...]:
    """The arguments that a kind of statistic, method or process takes."""
    # `register` may make a class a dataclass later, which gives it new fields.
    return _declarations(kind, id(getattr(kind, "__dataclass_fields__", None)))


@cache
def _declarations(kind: type, version: int) -> tuple[Declaration, ...]:
    arguments = fields(kind) if is_dataclass(kind) else ()
    return tuple(
        Declaration(each.name, _default(each), _type(each), **each.metadata.get("tsrs", {}))
        for each in arguments
        if each.init
    )


def _default(declared: Field[Any]) -> Any:
    # A class that was pickled for a worker has a copy of MISSING.
    if callable(declared.default_factory):
        return declared.default_factory()
    return MISSING if isinstance(declared.default, type(MISSING)) else declared.default


def _type(declared: Field[Any]) -> type | None:
    text = declared.type
    text = text if isinstance(text, str) else inspect.formatannotation(text)
    names = set(re.findall(r"\w+", text)) - {"None", "Optional"}
    return _TYPES.get("|".join(sorted(names)))


class _Derived:
    """A class attribute that follows from the class, unless a subclass sets it."""

    def __init__(self, derive: Callable[[Any], str]) -> None:
        self._derive = derive

    def __get__(self, instance: object, owner: type) -> str:
        return self._derive(owner)


def derived(derive: Callable[[Any], str]) -> Any:
    return _Derived(derive)


def name_from_class(kind: type) -> str:
    return re.sub("(?<=[a-z0-9])(?=[A-Z])", "_", kind.__name__).lower().strip("_")


class Configurable:
    """What statistics, methods and processes share: a name, and fields that are settings."""

    name: ClassVar[str] = derived(name_from_class)
    title: ClassVar[str] = derived(lambda kind: kind.name.replace("_", " "))

    def __post_init__(self) -> None:
        for each in settings_of(type(self)):
            object.__setattr__(self, each.name, each.checked(getattr(self, each.name)))

    @property
    def settings(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in settings_of(type(self))}

    def learned(self, **fields: object) -> Self:
        """A copy with private fields filled in, for what it learns from the data."""
        fitted = copy(self)
        for name, value in fields.items():
            object.__setattr__(fitted, name, value)
        return fitted

    def with_setting(self, setting: str, value: object) -> Self:
        if setting not in self.settings:
            valid = f"Choose from {listed(self.settings)}." if self.settings else "It has none."
            raise InputError(f"The {self.title} has no setting {quoted(setting)}. {valid}")
        changed: Self = replace(self, **{setting: value})  # type: ignore[type-var]
        return changed

    @property
    def title_with_settings(self) -> str:
        chosen = [
            f"{name.replace('_', ' ')} {round(value, 2) if isinstance(value, float) else value}"
            for name, value in self.settings.items()
            if value is not None
        ]
        return ", ".join([self.title, *chosen])


def given(setting: Number | None) -> Number:
    """A setting of a tuned method."""
    assert setting is not None, "tuned() fills it in"
    return setting
