"""How tsrs says that something is wrong."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any


class Message(str):
    """Text in the library's words, which knows those parts of it that a front end says otherwise.

    ``methods`` are named in double quotes, and ``settings`` as arguments. ``page`` and ``command``
    give other words for a phrase.
    """

    parts: dict[str, Any]

    def __new__(cls, text: str, **parts: Any) -> "Message":
        message = super().__new__(cls, text)
        message.parts = getattr(text, "parts", {}) | parts
        return message

    def __str__(self) -> str:
        return self


def joined_messages(*pieces: object) -> Message:
    """Join texts, errors and warnings into one message that has the parts of all."""
    texts, parts = [str(piece) for piece in pieces], dict[str, Any]()
    for kind, own in (item for text in texts for item in getattr(text, "parts", {}).items()):
        parts[kind] = (
            parts.get(kind, {}) | own if isinstance(own, dict) else (*parts.get(kind, ()), *own)
        )
    return Message(" ".join(filter(None, texts)), **parts)


class InputError(ValueError):
    """The data or a setting cannot be used. The message names the value and the rule.

    Examples
    --------
    >>> import tsrs
    >>> try:
    ...     tsrs.estimate([1.0, 2.0, 3.0])
    ... except tsrs.InputError as error:
    ...     print(error)
    The series must have at least 10 values, got 3. Use a longer stretch of data.
    """

    def __init__(self, message: str = "", **parts: Any) -> None:
        super().__init__(Message(message, **parts))


class TsrsWarning(UserWarning):
    """A result was computed, but needs care. Results also list these in ``.warnings``.

    Examples
    --------
    >>> import warnings, tsrs
    >>> with warnings.catch_warnings(action="ignore", category=tsrs.TsrsWarning):
    ...     result = tsrs.estimate(tsrs.load_sample("wti_oil_daily"), nan_policy="omit")
    >>> result.warnings[0].code
    'gaps'
    """


@dataclass(frozen=True)
class Caveat:
    """A reason for care: a stable code for programs, what was found, and what to do."""

    code: str
    message: str
    remedy: str
    # What the remedy needs, for one that applies it: a season's period, or when a shift comes.
    detail: float | str | None = field(default=None, repr=False)

    def at(self, place: str) -> "Caveat":
        """The same, for a place such as "Before the change"."""
        return replace(self, message=f"{place}: {self.message}")

    def to_dict(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message, "remedy": self.remedy}

    def __str__(self) -> str:
        return joined_messages(self.message, self.remedy)


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Start each refusal with the place that it concerns, such as "Before the change"."""
    try:
        yield
    except InputError as error:
        raise InputError(joined_messages(f"{place}:", error)) from error.__cause__


def issue_warnings(caveats: Iterable[Caveat], depth: int = 1) -> None:
    """Warn once for each caveat, at the line that called the public function ``depth`` calls up."""
    for caveat in dict.fromkeys(caveats):
        warnings.warn(str(caveat), TsrsWarning, stacklevel=2 + depth)
