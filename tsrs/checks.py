"""Checks of settings, kept apart from the mathematics. Each returns the value, cleaned."""

import math
import secrets
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np

from tsrs.arrays import Seed
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted


def number(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(value) < 1e308:  # type: ignore[operator]
        raise InputError(f"{name} must be a finite number, got {quoted(value)}.", settings=[name])
    return float(value)


def parsed(text: str, name: str) -> float:
    """A number that the user typed."""
    try:
        value = float(text.replace("−", "-"))
    except ValueError:
        return number(text, name)
    return number(value, name)


def between(
    value: object, name: str, low: float, high: float = math.inf, reason: str = ""
) -> float:
    """A number from low to high, both included. The reason explains the upper limit."""
    result = number(value, name)
    if not low <= result <= high:
        rule = f"at least {low:,}" if high == math.inf else f"between {low:,} and {high:,}"
        because = f" ({reason})" if reason else ""
        raise InputError(f"{name} must be {rule}{because}, got {result:.12g}.", settings=[name])
    return result


def inside(value: object, name: str, low: float, high: float = math.inf) -> float:
    """A number from low to high, both excluded."""
    result = number(value, name)
    if not low < result < high:
        rule = f"above {low:g}" if high == math.inf else f"above {low:g} and below {high:g}"
        raise InputError(f"{name} must be {rule}, got {result:.12g}.", settings=[name])
    return result


def whole(value: object, name: str, low: float, high: float = math.inf, reason: str = "") -> int:
    result = between(value, name, low, high, reason)
    if not result.is_integer():
        raise InputError(f"{name} must be a whole number, got {result:.12g}.", settings=[name])
    return int(result)


def plain(value: object, name: str, low: float, high: float = math.inf, reason: str = "") -> float:
    """As `between`, but a whole number stays an int, and so prints as one."""
    result = between(value, name, low, high, reason)
    return int(result) if result.is_integer() else result


def one_of(value: object, name: str, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise InputError(f"Unknown {name} {quoted(value)}. Choose from {listed(options)}.")
    return value


def as_spelled(name: str, names: Collection[str]) -> str:
    """The one of ``names`` that differs from a name only in case and spacing; else the name."""
    if not isinstance(name, str) or name in names:
        return name
    alike = [each for each in names if each.casefold().split() == name.casefold().split()]
    return alike[0] if len(alike) == 1 else name


def seed_of(rng: Seed) -> int:
    """An integer that stands for ``rng``, so that every result can be repeated."""
    if rng is None:
        return secrets.randbits(32)
    if isinstance(rng, np.random.Generator):
        # 53 bits survive a trip through JSON.
        return int(rng.integers(2**53))
    if isinstance(rng, Integral) and not isinstance(rng, bool) and rng >= 0:
        return int(rng)
    raise InputError(
        f"rng must be a seed (a whole number, 0 or more) or a NumPy Generator, got {quoted(rng)}."
    )
