"""The lab's finished study, for a handout to replay."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from tsrs import plots, progress
from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.lazy import lazy
from tsrs.statistics import Statistic
from tsrs.studies.design import Design
from tsrs.ui.analysis import studies
from tsrs.ui.scenes.base import Column, Control, Scene
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import parameters as p

_STOPS = 50


@dataclass(frozen=True, eq=False, kw_only=True)
class StudyReplay(Scene):
    """``count`` is how many of the trials are on show. The study has series of its own."""

    question = "Does the method keep its promise?"
    lead = "Many series are simulated, so the truth is known, and each method can be held to it."
    answer = (
        "**Only as far as it allows for the memory,** and for the noise in its own standard error."
    )
    figure_names = ()
    control_names = ("count",)

    design: Design
    trials: Floats
    count: int
    left_out: list[str] = field(default_factory=list)

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        (design, notes), total = studies.design_as_set(statistic), p.STUDY_SERIES.get()
        with progress.counting("Series", total):
            trials = [studies.trials_of(design, index) for index in progress.each(range(total))]
        return cls(
            series=series,
            statistic=statistic,
            request=design.request,
            design=design,
            trials=np.array(trials),
            count=total,
            left_out=notes,
        )

    @property
    def controls(self) -> dict[str, Control]:
        counts = np.unique(np.linspace(5, len(self.trials), _STOPS).round().astype(int)).tolist()
        return {"count": Control("Series", counts, self.count, is_replayed=True)}

    @lazy
    def _found(self) -> studies.Findings:
        return studies.Findings(self.design, self.trials[: self.count])

    @property
    def columns(self) -> list[Column]:
        return [Column(width, {name: height}) for name, width, height in studies.slots(self.design)]

    def figures(self) -> dict[str, plots.Figure]:
        names = (name for name, _, _ in studies.slots(self.design))
        return dict(zip(names, self._found.figures(), strict=True))

    def sentence(self) -> str:
        return self._found.sentence()

    def figures_in_words(self) -> dict[str, str]:
        return self._found.figures_in_words()

    def notes(self) -> list[str]:
        return self.left_out

    def caveats(self) -> list[Caveat]:
        return []

    @property
    def full_caption(self) -> str:
        return self._found.caption
