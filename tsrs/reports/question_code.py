"""The call that asks a question, for a script."""

from collections.abc import Sequence
from dataclasses import dataclass

from tsrs.inference.estimator import Request
from tsrs.methods import Method
from tsrs.questions.base import Question
from tsrs.questions.benchmark import Against
from tsrs.questions.change import Change
from tsrs.questions.groups import Groups
from tsrs.questions.regression import Regress
from tsrs.reports.headlines import Test
from tsrs.reports.script import Snippets, constructor, literal


@dataclass(frozen=True)
class QuestionCode:
    """About the data in ``x``; for two separate series, in ``first`` and ``second``."""

    question: Question
    snippets: Snippets
    has_several: bool = True

    def paragraphs(
        self, method: Method, own: Request, test: Test, others: Sequence[Method], request: Request
    ) -> list[str]:
        lines = [
            f"result = {self.call(constructor(method), self.snippets.keywords(own))}",
            "print(result)",
        ]
        if test.value is not None:
            side = "" if test.alternative == "two-sided" else f", {test.alternative!r}"
            lines.append(f"print(result.p_value({test.value!r}{side}))")
            if self.has_several and not isinstance(self.question, Regress):
                lines.append(f"print(result.adjusted_p_values({test.value!r}{side}))")
        listed = "".join(f"    {constructor(each)},\n" for each in others)
        each = self.call("method", self.snippets.keywords(request)).replace("\n", "\n    ")
        compared = (
            f"methods = [\n{listed}]\nothers = {{}}\n"
            f"for method in methods:\n    others[method.name] = {each}"
        )
        return [self.statistic(), "\n".join(lines), compared if others else ""]

    def statistic(self) -> str:
        return (
            ""
            if isinstance(self.question, Regress)
            else self.snippets.statistic(self.question.statistic)
        )

    def call(self, method: str, keywords: str) -> str:
        function, arguments = "estimate", f"x, statistic, {method}"
        match self.question:
            case Change(at=at):
                function, arguments = "before_after", f"x, {literal(at)}, statistic, {method}"
            case Groups():
                function, arguments = "difference", f"first, second, statistic, {method}"
            case Against(benchmark=benchmark, paired=paired):
                function, arguments = "against", f"x, {literal(benchmark)}, statistic, {method}"
                arguments += "" if paired else ", paired=False"
            case Regress(intercept=intercept, resample=scheme):
                function, arguments = "regress", f"x.iloc[:, 0], x.iloc[:, 1:], method={method}"
                arguments += "" if intercept else ", intercept=False"
                arguments += "" if scheme == "auto" else f", resample={scheme!r}"
        return f"tsrs.{function}(\n    {arguments},\n    {keywords},\n)"
