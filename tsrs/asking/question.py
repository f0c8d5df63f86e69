"""What a question declares, computes and presents."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

import pandas as pd

from tsrs.arrays import Seed
from tsrs.asking.periods import Periods, by_period
from tsrs.asking.presentation import Call, Headline, Part, Picture, Reach, Remedy, View
from tsrs.columns import Columns, as_columns
from tsrs.errors import Caveat, issue_warnings
from tsrs.formatting import label_text, literal, rounded
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.inference.result import BaseResult, Result, estimates_in
from tsrs.methods import Method, MethodLike, as_method
from tsrs.plots.distributions import distributions
from tsrs.plots.style import Figure
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Tabular
from tsrs.settings import Configurable, Declaration, settings_of
from tsrs.statistics import Statistic
from tsrs.statistics.level_and_spread import Mean
from tsrs.threads import one_thread


class Role(NamedTuple):
    """What a column is to a question."""

    title: str
    # The flag that names such a column, besides --column.
    flag: str = ""
    help: str = ""
    # For the columns after the first: how many of them a page starts with.
    unasked: int = 0
    # For those too: whether a file's columns of text will do, as categories.
    takes_text: bool = False


class Question(Configurable, ABC):
    """A subclass is a frozen dataclass of what was asked, apart from the data and the method.

    Each field that `setting` gives a title becomes a flag, a control and a parameter of links. A
    field called ``statistic`` gets the one that the user has chosen.

    Attributes
    ----------
    name, title, wording : str
        What to type; its label among the questions; and the question in the user's words.
    first, others : Role
        Of its first column, and of the further ones if it takes any.
    remedy_for : dict
        By the code of a warning, the label of a button that leads to this question.
    shorthands : dict
        Flags that take no value, each with the setting and the value that it stands for.
    """

    wording: ClassVar[str]
    first: ClassVar[Role] = Role("Column")
    others: ClassVar[Role | None] = None
    remedy_for: ClassVar[Mapping[str, str]] = {}
    shorthands: ClassVar[Mapping[str, tuple[str, object]]] = {}
    # Whether it can be asked of a part of the series too, so that a remedy may cut some off.
    takes_any_range: ClassVar[bool] = True
    # The codes of warnings that qualify its answer, and do not put it in doubt.
    withstands: ClassVar[tuple[str, ...]] = ()
    # Whether its answer is just the statistic of the data, whose truth a simulation knows.
    is_plain: ClassVar[bool] = False
    # Whether several values are like hypotheses. If not, the headline speaks of one at a time.
    has_family: ClassVar[bool] = True
    # A whole-number setting whose slider the answer follows, by `reach` and `cut`.
    slider: ClassVar[str] = ""
    # The name of its text under "How it works".
    topic: ClassVar[str] = "answer"
    # The settings that a page keeps behind one button.
    folded: ClassVar[tuple[str, ...]] = ()
    # What was found, where no check has raised a warning.
    all_clear: ClassVar[str] = "tsrs made the question's own checks."
    # What the tuning pages work on.
    statistic: Statistic = Mean()

    @classmethod
    def offered(cls) -> list[Declaration]:
        return [each for each in settings_of(cls) if each.title]

    @classmethod
    def takes_statistic(cls) -> bool:
        return any(each.name == "statistic" for each in settings_of(cls))

    @classmethod
    def built(cls, statistic: Statistic, settings: Mapping[str, object]) -> "Question":
        return cls(**settings, **({"statistic": statistic} if cls.takes_statistic() else {}))

    def about(self, columns: "Sequence[pd.Series[float]]") -> "Question":
        """The question as it applies to these columns, with its automatic settings filled in."""
        return self

    @property
    def fits_terms(self) -> bool:
        """Whether a season or a trend belongs in its model, and so must stay in its data."""
        return self.statistic.weighs_time and "season" in self.statistic.settings

    def holding(self, periods: tuple[float, ...], trend: bool) -> "Question":
        """The question with those in its model, where the user asked for them to be removed."""
        return self

    def on_data(self, prepared: Prepared) -> "Question":
        """As `about`, with what was asked of the data's steps too."""
        steps, question = prepared.recipe.preparation, self.about(prepared.columns)
        return question.holding(steps.periods, steps.detrend) if steps.in_model else question

    @property
    def named_columns(self) -> tuple[str, ...]:
        """Those that its settings name. They follow the others in its data."""
        names = (getattr(self, each.name) for each in self.offered() if each.names_columns)
        return tuple(dict.fromkeys(name for each in names for name in each or ()))

    @property
    def code_columns(self) -> tuple[str, ...]:
        """Those whose numbers stand for categories, and so take none of the data's steps."""
        return ()

    def categories_in(self, origin: Tabular) -> tuple[str, ...]:
        """The columns that it would take as categories."""
        texts = origin.table.categories if self.others and self.others.takes_text else ()
        return (*map(str, texts), *self.code_columns)

    def automatic(self, index: "pd.Index[Any]") -> Mapping[str, str]:
        """What the option "auto" of a setting stands for, on these times."""
        return {}

    @property
    def first_title(self) -> str:
        return self.first.title

    @property
    def test_controls(self) -> tuple[str, ...]:
        """Which of "value" and "side" a page offers, for a test."""
        return ()

    @property
    def null_value(self) -> float | None:
        """The value that is tested unasked."""
        return None

    @abstractmethod
    def posed(self, data: Any, nan_policy: str) -> Any:
        """The checks and the fits that every method shares."""

    @abstractmethod
    def result(self, posed: Any, method: Method, request: Request) -> BaseResult:
        """The answer by one method. Caveats go into it, and are not issued."""

    def ask(
        self,
        data: Any,
        method: MethodLike = "auto",
        n_resamples: int = DEFAULT_RESAMPLES,
        confidence_level: float = 0.95,
        interval: str | None = None,
        nan_policy: str = "raise",
        diagnose: bool = True,
        rng: Seed = None,
    ) -> Any:
        """Answer for a public function: the result remembers all this, and warns."""
        request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
        with one_thread():
            posed, chosen = self.posed(data, nan_policy), as_method(method)
        result = self.result(posed, chosen, request)
        issue_warnings(result.warnings, depth=2)
        # A copy, since the caller may go on to change the data.
        kept = tuple(map(copy, data)) if isinstance(data, tuple) else copy(data)
        size = len(estimates_in(result))
        return replace(result, _asked=Asked(self, kept, nan_policy, chosen, request, size))

    def reach(self, data: Any) -> Reach:
        """Of its `slider`, on these data."""
        raise NotImplementedError

    def cut(self, result: Any, value: int) -> BaseResult:
        """From the result at a higher value of its `slider`, the one at this value."""
        raise NotImplementedError

    def caveats(self, view: View) -> tuple[Caveat, ...]:
        """Warnings that take too long to come with every result. A page and a report give them."""
        return ()

    def scope(self, result: Any) -> str:
        """What its interval is about, in a few words."""
        return "what was asked, if the series goes on as it has"

    @property
    def has_periods(self) -> bool:
        """Whether it can be asked of each of some successive stretches of its data."""
        return False

    def in_stretches(self, data: Any, only: Estimate | None) -> Columns:
        """The table to cut into those, for all its values or ``only`` for one."""
        table = as_columns(data, None)
        if only is None or only.statistic.n_columns != 1 or table.values.ndim == 1:
            return table
        return table.taking([column_of(only, table)])

    def tested(self, view: View) -> float | None:
        return self.null_value if view.test.value is None else view.test.value

    def choices(self, result: Any) -> tuple[list[str], int]:
        """The values among which the reader may pick one to speak of, and the usual place."""
        return [], 0

    def heading(self, view: View) -> str:
        return self.wording

    @abstractmethod
    def headline(self, view: View) -> Headline:
        """The answer in a sentence."""

    @abstractmethod
    def pictures(self, view: View) -> list[Picture]:
        """The main one first. A plain number has none, and gets its replicates."""

    def numbers(self, view: View) -> pd.DataFrame:
        """The result with any test, one value a row."""
        table: pd.DataFrame = view.result.to_frame()
        return table

    def tables(self, view: View) -> dict[str, pd.DataFrame]:
        """Of text. The one without a title is shown, and the others are folded."""
        return {"": self.numbers(view).map(rounded).rename(label_text).reset_index(names="")}

    @abstractmethod
    def described(self, view: View) -> str:
        """The first sentence of a methods paragraph."""

    def call(self, method: str) -> Call:
        """How a script asks it. ``method`` is code, and the names of `variables` are defined."""
        settings = [f"{each.name}={literal(getattr(self, each.name))}" for each in self.offered()]
        settings += ["statistic=statistic"] * self.takes_statistic()
        return Call(f"registered({self.name!r})({', '.join(settings)}).ask", f"x, {method}")

    def variables(self, data: Any) -> dict[str, Columns]:
        """The data, by where a script puts each part."""
        return {"x": as_columns(data, None)}

    def remedies(self, caveat: Caveat) -> list[Remedy]:
        """The changes of its own settings that meet a warning."""
        return []

    def as_a_pair(self, caveat: Caveat) -> str:
        """The statistic of its second column and its first that the warning is about, if any."""
        return ""

    def parts(self, names: Sequence[str]) -> list[str]:
        """What a tuning page can work on, given the columns. It starts with the first."""
        return []

    def part(self, data: Any, name: str, has_gaps: bool) -> Part:
        """One of its `parts`, as a single series. By default, the column of that name."""
        return Part(data[name], [f"x = x[{name!r}]"], self.statistic)


class Asked(NamedTuple):
    """All that a result came from, for its picture and its report."""

    question: Question
    data: Any
    nan_policy: str
    method: Method
    request: Request
    # How many values the answer has.
    size: int = 1
    # Whether the result is one side of the answer, which has no picture or report of its own.
    side: Estimate | None = None

    def of(self, side: Estimate) -> "Asked":
        return self._replace(side=side)

    def by_period(self, result: Result, count: int | None) -> Periods:
        return by_period(self, result, count)

    def figure(self, result: BaseResult) -> Figure:
        view = View(result)
        if self.side is None and (pictures := self.question.pictures(view)):
            return pictures[0].figure
        return distributions([view.focus], None, None, "Replicates")


def column_of(estimate: Estimate, table: Columns) -> int:
    """The place of the column whose name its label is, or begins with."""
    names, label = table.names.tolist(), estimate.label
    return names.index(label[0] if label not in names and isinstance(label, tuple) else label)
