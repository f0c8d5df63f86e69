"""The Answer page's first screen, for a question that has a slider."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from tsrs.asking.presentation import Picture, Test
from tsrs.asking.question import Question
from tsrs.errors import Caveat
from tsrs.inference.result import BaseResult
from tsrs.lazy import lazy
from tsrs.methods import METHOD_NAMES, METHODS, Method
from tsrs.plots.style import Figure
from tsrs.reports.answer import Answer
from tsrs.reports.sentences import SERIES
from tsrs.reports.svg import without_dates
from tsrs.statistics import Statistic
from tsrs.ui.analysis import answering
from tsrs.ui.elements.sidebar import request_as_set
from tsrs.ui.scenes.base import Column, Control, Scene
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p

# A handout has the page's whole width, and no words beside its pictures.
_HEIGHT, _WIDTHS = 360, (3, 2)


@dataclass(frozen=True, eq=False, kw_only=True)
class AnswerScene(Scene):
    """Every frame is cut from one result, at the slider's highest value."""

    asked: Question
    method: Method
    # Where a frame has moved the slider to.
    moved: int | None = None
    # What all the frames share, once the first is made.
    shared: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        name = p.HEADLINE_METHOD.get()
        method = declared.as_set(METHODS[name]) if name in METHODS else METHOD_NAMES[name]()
        question = answering.question_about(series)
        request = answering.own_request(question, method, request_as_set(series))
        return cls(
            series=series, statistic=statistic, request=request, asked=question, method=method
        )

    @property
    def question(self) -> str:  # type: ignore[override]
        return self.asked.wording

    @property
    def answer(self) -> str:  # type: ignore[override]
        return self.sentence().replace(SERIES, self.series.name.replace("*", "∗"))

    @property
    def figure_names(self) -> tuple[str, ...]:  # type: ignore[override]
        """Only the main picture follows the hand."""
        return (self._pictures[0].name,)

    @lazy
    def controls(self) -> dict[str, Control]:
        name, control = slider_of(self.series, self.asked)
        return {name: control._replace(value=self.moved or control.value)}

    def at(self, control: str, value: Any, as_preview: bool = False) -> Self:
        return replace(self, moved=value)

    def apart_from(self, control: str) -> Hashable:
        others = self.asked.with_setting(self.asked.slider, None)
        series = self.series.digest, self.series.quantity, self.series.name
        return type(self), series, self.controls[control].values, others, self.method, self.request

    def _answer_at(self, value: int | None) -> Answer:
        """With None, the page's own."""
        question, series = self.asked, self.series
        if value is None:
            result = self._result(question)
        else:
            if "highest" not in self.shared:
                (control,) = self.controls.values()
                highest = question.with_setting(question.slider, control.values[-1])
                self.shared["highest"] = self._result(highest)
            result = question.cut(self.shared["highest"], value)
        found = [(self.method, result)]
        return Answer(series.prepared, question, found, {}, self.request, self.request, Test())

    def _result(self, question: Question) -> BaseResult:
        return answering.headline_result(self.series, question, self.method, self.request)

    @lazy
    def _frame(self) -> Answer:
        return self._answer_at(self.moved)

    @lazy
    def _pictures(self) -> list[Picture]:
        return self.asked.pictures(self._frame.view._replace(is_preview=True))[: len(_WIDTHS)]

    @property
    def columns(self) -> list[Column]:
        shown = zip(_WIDTHS, self._pictures, strict=False)
        return [Column(width, {each.name: _HEIGHT}) for width, each in shown]

    def figures(self) -> dict[str, Figure]:
        return {each.name: without_dates(each.figure) for each in self._pictures}

    def sentence(self) -> str:
        view = self._frame.view._replace(is_preview=True, subject=SERIES)
        lead, main, verdict = self.asked.headline(view)
        return f"{lead} **{main}**. {verdict}".strip()

    @property
    def _own(self) -> Answer:
        if "own" not in self.shared:
            self.shared["own"] = self._answer_at(None)
        own: Answer = self.shared["own"]
        return own

    def remarks(self) -> list[str]:
        """What a frame leaves out of the page's own answer."""
        own, (title, *_) = self._own, next(iter(self.controls.values()))
        brief = self.asked.headline(own.view._replace(is_preview=True)).verdict
        more = own.headline.verdict.removeprefix(brief).strip()
        at = f"At {title.lower()} {slider_of(self.series, self.asked)[1].value}: {more}"
        return [own.how.replace("*", "∗"), *[at] * bool(more)]

    def caveats(self) -> list[Caveat]:
        of_data = self.series.prepared.caveats(self.asked.statistic)
        return [*of_data, *self._frame.result.warnings, *self.asked.caveats(self._own.view)]

    @property
    def caption(self) -> str:
        return self._frame.caption


def slider_of(series: CurrentSeries, question: Question) -> tuple[str, Control]:
    """Its name in a link, and its range, which stretches to show what a link asks for."""
    settings = p.settings_of_question(type(question)).items()
    each, own = next(pair for pair in settings if pair[0].name == question.slider)
    automatic, highest = answering.reach(series, question.with_setting(each.name, None))
    value = getattr(question, each.name) or automatic
    values = range(int(each.low), max(highest, value) + 1)
    return own.name, Control(each.title, values, value, f"automatic: {automatic}")
