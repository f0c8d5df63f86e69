"""Statistics, methods and processes as they are typed, and the flags of the methods' settings."""

import argparse
from collections.abc import Mapping
from typing import Any, TypeVar

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import counted, quoted
from tsrs.methods import METHOD_NAMES, Method
from tsrs.settings import Configurable, Declaration, settings_of

Kind = TypeVar("Kind", bound=Configurable)


def named(text: str, noun: str, kinds: Mapping[str, type[Kind]]) -> Kind:
    """From a name, and then any of its settings in order, each after a colon."""
    name, *values = text.split(":")
    kind = kinds[checks.one_of(name, noun, kinds)]
    settings = settings_of(kind)
    if not values and settings and settings[0].is_required:
        example = f"{name}:{0.9 if name == 'quantile' else 0.3}"
        raise InputError(f"The {kind.title} needs its {settings[0].name}, as in {example}.")
    if len(values) > len(settings):
        usage = ":".join([name, *(setting.name.upper() for setting in settings)])
        takes = f"at most {counted(len(settings), 'setting')}" if settings else "no setting"
        raise InputError(f"The {kind.title} takes {takes}, got {quoted(text)}. Write {usage}.")
    return kind(**{each.name: each.parsed(v) for each, v in zip(settings, values, strict=False)})


def add_own_flag(
    group: argparse._ArgumentGroup, owner: str, name: str, about: str, **how: Any
) -> None:
    """Add a flag that a question or a method declares, with a prefix if its name is taken."""
    flag = name.replace("_", "-")
    how |= {"dest": f"{owner} {name}", "help": about.replace("%", "%%")}
    try:
        group.add_argument(f"--{flag}", **how)
    except argparse.ArgumentError:
        group.add_argument(f"--{owner}-{flag}", **how)


def typed_flags(options: argparse.Namespace, owner: str) -> dict[str, Any]:
    """The values given for the flags of `add_own_flag`, by name."""
    return {
        key.removeprefix(f"{owner} "): value
        for key, value in vars(options).items()
        if key.startswith(f"{owner} ") and value is not None
    }


def add_method_flags(group: argparse._ArgumentGroup) -> None:
    """Add one flag for each name of a method's setting."""
    owners: dict[str, dict[str, Declaration]] = {}
    for method, kind in METHOD_NAMES.items():
        for each in settings_of(kind):
            owners.setdefault(each.name, {})[method] = each
    for name, by_method in owners.items():
        first = next(iter(by_method.values()))
        default = "chosen from the data" if first.default is None else first.default
        parts = [f"for {', '.join(by_method)}", ", ".join(first.options), first.help]
        said = "; ".join([*filter(None, parts), f"default: {default}"])
        add_own_flag(group, "method", name, said, metavar=name.upper())


def method_from_flags(options: argparse.Namespace) -> Method:
    typed = typed_flags(options, "method")
    usual = "sb" if "block_length" in typed else "auto"
    method = named(options.method or usual, "method", METHOD_NAMES)
    declared = {each.name: each for each in settings_of(type(method))}
    for name, text in typed.items():
        if name in declared and declared[name].type in (int, float):
            checks.parsed(text, f"--{name.replace('_', '-')}")
        method = method.with_setting(
            name, declared[name].parsed(text) if name in declared else text
        )
    return method
