"""Users' own statistics, methods and processes, by name."""

import inspect
import os
import re
import runpy
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, make_dataclass
from functools import partial
from pathlib import Path
from typing import Any

from tsrs import checks, progress
from tsrs.asking.question import Question
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.methods import METHOD_NAMES, METHODS, Method
from tsrs.processes.base import Process
from tsrs.processes.presets import PRESETS
from tsrs.processes.simulation import PROCESSES
from tsrs.questions import QUESTIONS
from tsrs.settings import Configurable, name_from_class, settings_of
from tsrs.statistics import STATISTICS, Statistic
from tsrs.statistics.function import NamedFunction

# For each registered name, the line by which a script gets it.
LOADED_BY: dict[str, str] = {}

_CATALOGS: dict[type[Configurable], list[dict[str, Any]]] = {
    Statistic: [STATISTICS],
    Method: [METHODS, METHOD_NAMES],
    Process: [PROCESSES],
    Question: [QUESTIONS],
}
_OTHER_NAMES = (*PRESETS, "absolute-ar", "garch", "arfima", "fast-plus-slow", "preset", "function")
_loading: ContextVar[str | None] = ContextVar("loading", default=None)


def register(thing: Any = None, *, name: str | None = None) -> Any:
    """Give a function, or a subclass of `Statistic`, `Method` or `Process`, a name in tsrs.

    The name then works in the library, on the command line and on the pages. Registering a name
    again replaces it, but a built-in name is refused.

    Parameters
    ----------
    thing : function or class
        Each setting needs a default. Those of a function are its further arguments.
    name : str, optional
        By default the function's, or the class's attribute ``name``.

    Returns
    -------
    function or class
        The same, so that ``register`` can be a decorator.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> @tsrs.register
    ... def iqr(x):
    ...     return np.subtract(*np.quantile(x, [0.75, 0.25]))
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), "iqr").value
    234.0
    >>> tsrs.unregister("iqr")
    """
    if thing is None:
        return partial(register, name=name)
    base = next((b for b in _CATALOGS if isinstance(thing, type) and issubclass(thing, b)), None)
    if base is None and (isinstance(thing, type) or not callable(thing)):
        raise InputError(
            "Only a function, or a subclass of tsrs.Statistic, tsrs.Method or tsrs.Process, can be "
            f"registered, got {quoted(thing)}."
        )
    if base is None:
        name = _checked_name(name or getattr(thing, "__name__", ""))
        kind = _as_statistic(thing, name)
    else:
        name = _checked_name(name or vars(thing).get("name") or name_from_class(thing), base)
        kind = _as_named(thing, base, name)
    if name in LOADED_BY:
        unregister(name)
    for catalog in _CATALOGS[base or Statistic]:
        catalog[name] = kind
    module = getattr(thing, "__module__", "__main__")
    elsewhere = f"# First define and register {name}."
    LOADED_BY[name] = _loading.get() or (elsewhere if module == "__main__" else f"import {module}")
    return thing


def unregister(name: str) -> None:
    """Take back a name that `register` gave.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> _ = tsrs.register(np.ptp)
    >>> tsrs.unregister("ptp")
    """
    del LOADED_BY[checks.one_of(name, "registered name", LOADED_BY)]
    # A statistic may share its name with a built-in question.
    catalogs = next(each for each in _CATALOGS.values() if name in each[0])
    for catalog in catalogs:
        del catalog[name]


def registered(name: str) -> Any:
    """The class of the statistic, method or registered process that has this name.

    Call it to give its settings.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.registered("cb")(block_length=5)
    CircularBootstrap(block_length=5)
    """
    known = QUESTIONS | STATISTICS | METHOD_NAMES | PROCESSES
    return known[checks.one_of(name, "name", known)]


def load_plugin(path: str | os.PathLike[str]) -> None:
    """Run a Python file, so that what it registers can be used. Load only a file that you trust.

    Its code travels with a study, so the workers do not need the file.

    Examples
    --------
    >>> import pathlib, tempfile, tsrs
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "my.py")
    ...     _ = file.write_text("import numpy, tsrs; tsrs.register(numpy.ptp)")
    ...     tsrs.load_plugin(file)
    >>> tsrs.unregister("ptp")
    """
    file, shown = Path(path).expanduser().resolve(), quoted(os.fspath(path))
    if not file.is_file():
        raise InputError(f"There is no plugin at {shown}. Give the path of a Python file.")
    try:
        with progress.setting(_loading, f"tsrs.load_plugin({str(file)!r})"):
            # Not as a module: a pickle would then only name it, and a worker may lack it.
            runpy.run_path(str(file), run_name="tsrs_plugin")
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(file)]
        said = str(error)
        if isinstance(error, SyntaxError) and not lines:
            lines, said = [error.lineno], error.msg
        place = f" at line {lines[-1]}" if lines and lines[-1] else ""
        raise InputError(
            f"The plugin {shown} failed{place}: {type(error).__name__}: {said.rstrip('.')}. "
            "Correct that, or leave the plugin out."
        ) from error


def _checked_name(name: object, base: type | None = None) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][\w-]*", name, re.ASCII):
        raise InputError(
            f"A name must start with a letter, and hold only letters, digits, _ and -, got "
            f'{quoted(name)}. Pass another, as in tsrs.register(thing, name="mine").'
        )
    taken = (*STATISTICS, *METHOD_NAMES, *_OTHER_NAMES, *(QUESTIONS if base is Question else ()))
    if name in taken and name not in LOADED_BY:
        raise InputError(f"The name {quoted(name)} is built into tsrs. Choose another.")
    return name


def _as_statistic(function: Callable[..., Any], name: str) -> type:
    try:
        _, *arguments = inspect.signature(function).parameters.values()
    except ValueError:  # Compiled functions may have no signature.
        arguments = []
    settings = [
        (each.name, _setting_type(each), each.default)
        for each in arguments
        if type(each.default) in (bool, int, float, str)
        and each.kind != each.POSITIONAL_ONLY
        and not hasattr(NamedFunction, each.name)
    ]

    def call(self: NamedFunction, data: Any) -> Any:
        return function(data, **self.settings)

    namespace = {"name": name, "call": call, "__module__": NamedFunction.__module__}
    return make_dataclass(name, settings, bases=(NamedFunction,), namespace=namespace, frozen=True)


def _setting_type(argument: inspect.Parameter) -> type:
    """A default of 1 does not say that 1.5 is wrong, but an annotation does."""
    is_number = type(argument.default) is int and argument.annotation not in (int, "int")
    return float if is_number else type(argument.default)


def _as_named(kind: Any, base: type[Configurable], name: str) -> type:
    """The class as a frozen dataclass of that name, once it is sure that a page can build it."""
    if "__init__" not in vars(kind):
        dataclass(frozen=True)(kind)
    for each in settings_of(kind):
        if base is Question and each.name == "statistic":
            continue
        if each.is_required:
            raise InputError(f"The setting {each.name} of {kind.__name__} needs a default.")
        if hasattr(base, each.name):
            raise InputError(
                f"{kind.__name__} cannot have a setting named {each.name}, which tsrs."
                f"{base.__name__} uses itself. Rename it."
            )
    try:
        hash(kind())
    except TypeError as error:
        raise InputError(
            f"{kind.__name__} must be a frozen dataclass with every required function, that can be "
            f"built from its defaults and hashed, but: {error}."
        ) from None
    if kind.name != name:  # It inherits another's, or was given one.
        kind.name = name
        for attribute, text in (("title", name.replace("_", " ")), ("abbreviation", name)):
            if attribute not in vars(kind):
                setattr(kind, attribute, text)
    return kind  # type: ignore[no-any-return]
