"""The dashboard's setting for each field that a statistic, a method or a process declares."""

from collections.abc import Iterator
from typing import Any, TypeVar

from tsrs.methods import METHOD_NAMES, METHODS, Method
from tsrs.plugins import LOADED_BY
from tsrs.processes.simulation import PROCESSES
from tsrs.settings import Configurable, Declaration, settings_of
from tsrs.statistics import STATISTICS
from tsrs.ui.state.setting import Setting, choice, flag, real, whole, words

Kind = TypeVar("Kind", bound=Configurable)

_WIDEST = 10**9
# Settings that have a URL parameter of their own name. Any other is "owner.name".
_BY_NAME: dict[str, Setting[Any]] = {}
# What they were declared as. Another statistic's "q" is another setting.
_DECLARED: dict[str, Declaration] = {}


def shared(
    kind: type[Configurable], name: str, start: object = None, whole_only: bool = False
) -> Any:
    """Give a declared setting its own name in the URL, for all that declare it alike.

    ``start`` is the pages' default for one that has none.
    """
    declared = next(each for each in settings_of(kind) if each.name == name)
    _DECLARED[name] = declared
    default = start if declared.is_required else declared.default
    return named(setting_for(name, declared, default, int if whole_only else declared.type))


def named(setting: Setting[Any]) -> Setting[Any]:
    """As `shared`, for a setting that is made by hand."""
    _BY_NAME[setting.name] = setting
    return setting


def settings_for(kind: type[Configurable]) -> dict[Declaration, Setting[Any]]:
    """Those that a control can show."""
    found = {}
    for each in settings_of(kind):
        if each.type is None:
            continue
        is_alike = _DECLARED.get(each.name, each).title == each.title and kind.name not in LOADED_BY
        if each.name in _BY_NAME and (is_alike or each.name == "block_length"):
            found[each] = _BY_NAME[each.name]
        elif not each.is_required:
            found[each] = setting_for(f"{kind.name}.{each.name}", each, each.default, each.type)
    return found


def as_set(kind: type[Kind]) -> Kind:
    """With the visitor's settings."""
    return kind(**{each.name: own.get() for each, own in settings_for(kind).items()})


def own_settings(kind: type[Configurable]) -> dict[Declaration, Setting[Any]]:
    """Those that no page has a control of its own for."""
    return {each: own for each, own in settings_for(kind).items() if own.name not in _BY_NAME}


def method_as_set(name: str) -> Method:
    """With the settings that only it has; the others are left automatic."""
    kind = METHOD_NAMES[name]
    own = own_settings(kind) if name in METHODS else {}
    return kind(**{each.name: setting.get() for each, setting in own.items()})


def of_every_kind() -> Iterator[Setting[Any]]:
    for kind in (*STATISTICS.values(), *METHODS.values(), *PROCESSES.values()):
        yield from own_settings(kind).values()


def setting_for(name: str, declared: Declaration, default: Any, kind: type | None) -> Setting[Any]:
    low, high = declared.offered or (max(declared.low, -_WIDEST), min(declared.high, _WIDEST))
    if declared.options:
        return choice(name, default, declared.options)
    if kind is int:
        return whole(name, default, int(low), int(high))
    if kind is float:
        return real(name, default, low, high)
    return flag(name, default) if kind is bool else words(name, default)
