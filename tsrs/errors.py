"""How tsrs says that something is wrong."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field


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

    def to_dict(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message, "remedy": self.remedy}

    def __str__(self) -> str:
        return f"{self.message} {self.remedy}"


def issue_warnings(caveats: Iterable[Caveat], depth: int = 1) -> None:
    """Warn once for each caveat, at the line that called the public function ``depth`` calls up."""
    for caveat in dict.fromkeys(caveats):
        warnings.warn(str(caveat), TsrsWarning, stacklevel=2 + depth)
