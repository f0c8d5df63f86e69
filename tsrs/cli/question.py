"""The flags that ask a question, and the columns that it takes. All come from its declaration."""

import argparse
from collections.abc import Iterator
from typing import Any

from tsrs import checks
from tsrs.asking.question import Question
from tsrs.cli.names import add_own_flag, typed_flags
from tsrs.errors import InputError
from tsrs.formatting import listed
from tsrs.preparation.recipe import Tabular
from tsrs.questions import QUESTIONS, USUAL
from tsrs.statistics import Statistic


def add_flags(group: argparse._ArgumentGroup) -> None:
    """Add one flag for each name that a question declares. One that is taken gets a prefix."""
    said = "; ".join(f"{name}: {kind.wording}" for name, kind in QUESTIONS.items())
    default = f"Default: the first that has the flags given, or {USUAL}"
    group.add_argument("--question", choices=QUESTIONS, help=f"{said} {default}".replace("%", "%%"))
    owners: dict[str, list[tuple[str, dict[str, Any]]]] = {}
    for name, kind in QUESTIONS.items():
        for flag, about, how in _flags(kind):
            owners.setdefault(flag, []).append((f"{name}: {about}", how))
    for flag, each in owners.items():
        abouts, (how, *others) = zip(*each, strict=True)
        if any(other != how for other in others):
            how = {"metavar": flag.upper()}
        add_own_flag(group, "question", flag, " ".join(abouts), **how)


def _flags(kind: type[Question]) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Each flag's name, its help, and what else argparse needs. One not typed stays None."""
    switch = {"action": "store_true", "default": None}
    for role in (each for each in (kind.first, kind.others) if each and each.flag):
        yield role.flag, role.help, {"action": "append", "metavar": "COLUMN"}
    for each in kind.offered():
        about = " ".join(filter(None, [f"{each.title}.", each.help]))
        if each.type is bool:
            yield f"no_{each.name}" if each.default else each.name, about, switch
        elif each.names_columns:
            yield each.name, about, {"action": "append", "metavar": "COLUMN"}
        else:
            how = {"choices": each.options} if each.options else {"metavar": each.name.upper()}
            yield each.name, about + f" Default: {each.default}" * (each.default is not None), how
    for flag, (name, value) in kind.shorthands.items():
        yield flag, f"short for --{name} {value}", switch


def asked(options: argparse.Namespace, statistic: Statistic) -> Question:
    """The question that the flags name or imply."""
    typed = typed_flags(options, "question")
    flags = {name: {flag for flag, *_ in _flags(kind)} for name, kind in QUESTIONS.items()}

    def fit(name: str) -> tuple[int, bool]:
        """Of two that have the flags, the one that needs such columns comes first."""
        role = QUESTIONS[name].others
        return len(flags[name] & typed.keys()), role is not None and role.flag in typed

    name = options.question or max(flags, key=fit)
    for flag in typed.keys() - flags[name]:
        owner = next(each for each in flags if flag in flags[each])
        raise InputError(
            f"--{flag.replace('_', '-')} belongs to the question {owner}, not {name}. Leave it out."
        )
    kind = QUESTIONS[name]
    if not kind.takes_statistic() and options.statistic != "mean":
        raise InputError(f"The question {name} has a statistic of its own. Leave --statistic out.")
    return kind.built(statistic, _settings(kind, typed))


def _settings(kind: type[Question], typed: dict[str, Any]) -> dict[str, object]:
    found = dict(each for flag, each in kind.shorthands.items() if flag in typed)
    defaults = {each.name: each.default for each in kind.offered()}
    for each in kind.offered():
        if f"no_{each.name}" in typed:
            found[each.name] = False
        elif (value := typed.get(each.name)) is not None:
            is_number = each.type in (int, float)
            found[each.name] = checks.parsed(value, f"--{each.name}") if is_number else value
            found |= {each.name: tuple(value)} if each.names_columns else {}
            # A setting that applies only under some option implies that option.
            for other, words in each.only_with:
                if other not in typed and defaults[other] not in words:
                    found[other] = words[0]
    return found


def as_spelled(question: Question, origin: Tabular) -> Question:
    """With the columns that its settings name as the file spells them."""
    names = [str(each) for each in (*origin.table.frame, *origin.table.categories)]
    for each in question.offered():
        if each.names_columns and (typed := getattr(question, each.name)):
            spelled = tuple(checks.as_spelled(name, names) for name in typed)
            question = question.with_setting(each.name, spelled)
    return question


def columns(options: argparse.Namespace, origin: Tabular, question: Question) -> list[str]:
    """The names of the question's first column, and of its others."""
    return list(dict.fromkeys([*_by_role(options, origin, question), *question.named_columns]))


def _by_role(options: argparse.Namespace, origin: Tabular, question: Question) -> list[str]:
    everything, statistic = [str(each) for each in origin.table.frame.columns], question.statistic
    typed, roles = typed_flags(options, "question"), (question.first, question.others)
    by_role: list[list[str]] = [typed.get(role.flag, []) if role else [] for role in roles]
    firsts, more = by_role
    named = [*firsts[-1:], *(options.column or ())] or [origin.table.default_column]
    spellings = [*everything, *map(str, origin.table.categories)]
    first, *others = (checks.as_spelled(each, spellings) for each in [*named, *more])
    if question.others:
        others = [each for each in others if each != first or not firsts]
        return [first, *(others or [each for each in everything if each != first])]
    if statistic.n_columns == 2 and not others:
        others = list(filter(None, [origin.partner_of(first)]))
    if statistic.n_columns not in (None, 1, 1 + len(others)):
        raise InputError(
            f"The {statistic.label} takes {statistic.n_columns} columns, got {1 + len(others)}. "
            f"The file has {listed(everything)}."
        )
    return [first, *others]
