"""How a series is resampled. A method listed here appears in the library, the CLI and the pages."""

from collections.abc import Iterable
from typing import TypeAlias

from tsrs import checks
from tsrs.errors import InputError
from tsrs.methods.base import Method
from tsrs.methods.fixed_length import (
    CircularBootstrap,
    IIDBootstrap,
    MovingBlockBootstrap,
    NonOverlappingBootstrap,
)
from tsrs.methods.jackknife import BlockJackknife, StationaryJackknife
from tsrs.methods.linear_process import LinearProcessBootstrap, SieveBootstrap
from tsrs.methods.missing_blocks import MissingBlockBootstrap
from tsrs.methods.missing_jackknife import MissingBlockJackknife
from tsrs.methods.recommended import CalibratedBootstrap, Recommended
from tsrs.methods.stationary import StationaryBootstrap
from tsrs.methods.subsampling import Subsampling
from tsrs.methods.tapered import TaperedBlockBootstrap

__all__ = [
    "METHODS",
    "METHOD_NAMES",
    "Method",
    "MethodLike",
    "as_method",
    "as_methods",
    "with_length",
]

MethodLike: TypeAlias = str | Method

METHODS: dict[str, type[Method]] = {
    kind.name: kind
    for kind in (
        IIDBootstrap,
        NonOverlappingBootstrap,
        MovingBlockBootstrap,
        CircularBootstrap,
        StationaryBootstrap,
        TaperedBlockBootstrap,
        MissingBlockBootstrap,
        BlockJackknife,
        MissingBlockJackknife,
        StationaryJackknife,
        Subsampling,
        LinearProcessBootstrap,
        SieveBootstrap,
    )
}

# "auto" is whatever tsrs recommends, so what it stands for may improve between releases.
METHOD_NAMES: dict[str, type[Method]] = {
    "auto": Recommended,
    **METHODS,
    "calibrated": CalibratedBootstrap,
}


def as_method(method: MethodLike) -> Method:
    """The method that a short name, a class or an instance stands for."""
    if isinstance(method, Method):
        return method
    if isinstance(method, type) and issubclass(method, Method):
        return method()
    return METHOD_NAMES[checks.one_of(method, "method", METHOD_NAMES)]()


def as_methods(methods: MethodLike | Iterable[MethodLike]) -> list[Method]:
    several = (
        methods if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    )
    if not (chosen := [as_method(method) for method in several]):
        raise InputError('methods is empty. Name at least one, such as ["sb", "cb"].')
    return chosen


def with_length(name: str, length: int) -> Method:
    """The method of that short name, at this block length if it has one."""
    method = METHODS[name]()
    return method.with_setting("block_length", length) if method.settings else method
