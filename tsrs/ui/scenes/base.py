"""What a page declares, so that the browser can play its figures."""

import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, NamedTuple, Self

from tsrs.dependence.autoregression import highest_automatic_order
from tsrs.errors import Caveat, InputError, joined_messages
from tsrs.formatting import capitalized
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.jackknife import Jackknife
from tsrs.plots.style import Figure
from tsrs.statistics import Statistic
from tsrs.studies.truth import SamplingLaw
from tsrs.ui.analysis import estimating, truth
from tsrs.ui.series.current import CurrentSeries

# A preview's resamples: values times resamples, within these bounds.
_PREVIEW_WORK, _FEWEST_RESAMPLES, _MOST_RESAMPLES = 1_000_000, 200, 500


class Control(NamedTuple):
    """A setting that the figures follow. ``note`` says how it starts, as in "automatic: 12"."""

    title: str
    values: Sequence[Any]
    value: Any
    note: str = ""
    # Its first steps change the picture most, so they get most of the frames.
    is_finest_first: bool = False
    # It counts how far an experiment has got, so a handout can play it from its start.
    is_replayed: bool = False

    @property
    def label(self) -> str:
        return f"{self.title} ({self.note})" if self.note else self.title


class Column(NamedTuple):
    """Its share of the width, and the height of each figure in it, by name."""

    width: float
    heights: dict[str, int]


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene(ABC):
    """A subclass adds its settings as fields, each control's under its URL parameter's name."""

    question: ClassVar[str]
    lead: ClassVar[str] = ""
    # What a handout reveals, unless it is a lesson's.
    answer: ClassVar[str] = ""
    # The figures and the controls that it may have, for a lesson to name.
    figure_names: ClassVar[tuple[str, ...]]
    control_names: ClassVar[tuple[str, ...]] = ("block_length",)

    series: CurrentSeries
    statistic: Statistic
    request: Request
    # The control under the hand, if this is a preview.
    previewed: str = ""

    @classmethod
    @abstractmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        """With the visitor's settings."""

    @property
    @abstractmethod
    def controls(self) -> dict[str, Control]:
        """By field. A handout opens on the first."""

    @property
    @abstractmethod
    def columns(self) -> list[Column]: ...

    @abstractmethod
    def figures(self) -> dict[str, Figure]:
        """One is absent if its method is left out."""

    @abstractmethod
    def sentence(self) -> str:
        """What the figures show. Markdown, with nothing but bold in it."""

    def remarks(self) -> list[str]:
        """Further sentences, which no control changes."""
        return []

    def figures_in_words(self) -> dict[str, str]:
        """Those that a lesson's answer may quote, by name."""
        return {}

    def notes(self) -> list[str]:
        """What could not be done as asked."""
        return [
            joined_messages(capitalized(method.mention), "is left out.", reason)
            for method, reason in self._outcomes[1].items()
        ]

    def caveats(self) -> list[Caveat]:
        doubts = estimating.doubts(self.series, self.statistic)
        return [*doubts, *estimating.caveats_of(self.results)]

    @property
    def methods(self) -> list[Method]:
        return []

    @property
    def results(self) -> list[Estimate]:
        results, left_out = self._outcomes
        if left_out and not results:
            raise InputError(
                "No method can take these settings. Choose others, or another statistic."
            )
        return results

    @lazy
    def _outcomes(self) -> estimating.Estimates:
        jobs = {method: self._request_for(method) for method in self.methods}
        return estimating.estimates(self.series, self.statistic, jobs) if jobs else ([], {})

    def _request_for(self, method: Method) -> Request:
        """A preview leaves a method that its control does not move as the page has it."""
        if self.previewed not in method.settings:
            return self.request
        count = min(max(_PREVIEW_WORK // self.series.n, _FEWEST_RESAMPLES), _MOST_RESAMPLES)
        return replace(
            self.request, n_resamples=min(count, self.request.n_resamples), diagnose=False
        )

    @lazy
    def truth(self) -> SamplingLaw | None:
        return truth.sampling_law(self.series, self.statistic)

    def automatic(self, method: Method) -> Method:
        return estimating.automatic(self.series, self.statistic, method)

    @property
    def can_play(self) -> bool:
        """Not if each frame would take fits that start from a button."""
        return not (self.statistic.is_slow and self.methods)

    def at(self, control: str, value: Any, as_preview: bool = False) -> Self:
        return replace(self, previewed=control if as_preview else "", **{control: value})

    def apart_from(self, control: str) -> Hashable:
        """All that the frames of a control depend on."""
        own = [getattr(self, f.name) for f in fields(self) if f.name not in ("series", control)]
        series = self.series.digest, self.series.name
        return type(self), series, control, self.controls[control].values, *own

    @property
    def settings(self) -> str:
        """In short, for a pin."""
        return ", ".join(
            f"{re.sub('^[A-Z](?=[a-z])', lambda first: first[0].lower(), each.title)} {each.value}"
            for each in self.controls.values()
        )

    def order_control(self, method: Method, chosen: int | None) -> Control:
        automatic = self.automatic(method).settings["order"]
        return whole_numbers("AR order", chosen, automatic, highest_automatic_order(self.series.n))

    @property
    def full_caption(self) -> str:
        return f"{self.series.caption} {self.caption}"

    @property
    def caption(self) -> str:
        """In full, but for the series."""
        methods = "; ".join(f"the {result.method.label}" for result in self.results)
        is_drawn = any(
            r.method.is_random and not isinstance(r.method, Jackknife) for r in self.results
        )
        count = f"{self.request.n_resamples:,} resamples, seed" if is_drawn else "Seed"
        return f"{capitalized(self.statistic.label)}, by {methods}. {count} {self.request.seed}."


def whole_numbers(title: str, chosen: int | None, automatic: int, usual: int) -> Control:
    """From 0. A link may ask for more than the usual range, which then stretches to show it."""
    value = automatic if chosen is None else chosen
    return Control(title, range(max(usual, value) + 1), value, f"automatic: {automatic}", True)
