"""What each command does."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from tsrs import checks
from tsrs.asking.estimation import Estimation
from tsrs.asking.presentation import Test
from tsrs.asking.question import Asked, Question
from tsrs.asking.sentences import against_side
from tsrs.cli import question
from tsrs.cli.names import method_from_flags, named
from tsrs.data.option_words import OPTION_NAMES, keywords, renaming_options
from tsrs.errors import InputError
from tsrs.formatting import counted, listed, p_value, plural
from tsrs.inference.estimator import Request
from tsrs.inference.result import has_several, with_warnings
from tsrs.preparation.derived import Derived
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Recipe, Tabular
from tsrs.preparation.steps import Preparation
from tsrs.reports.answer import Answer
from tsrs.reports.export import as_json
from tsrs.reports.output import refuse_data_file, require_writable, write, writing
from tsrs.reports.report import as_html
from tsrs.statistics import STATISTICS
from tsrs.transforms.aggregation import SUMMARIES
from tsrs.transforms.logs import TRANSFORMS


class Default(str):
    """A flag's value that the user did not type, and that a setting elsewhere may so replace."""


def app(options: argparse.Namespace) -> None:
    # Imported here so that the other commands do not wait for Streamlit.
    from tsrs.launcher import launch

    launch(
        options.file,
        _reading(options),
        None if isinstance(options.host, Default) else options.host,
        options.port,
        open_browser=not options.no_browser,
        lessons=options.lessons,
    )


def handout(options: argparse.Namespace) -> None:
    from tsrs.ui.teaching.from_link import handout_of
    from tsrs.ui.teaching.lesson_file import add_lessons

    for source in (options.file, options.lessons):
        if source and Path(source).expanduser().exists():
            refuse_data_file(options.output, source)
    require_writable(options.output)
    if options.lessons is not None:
        add_lessons(options.lessons, has_data_file=True)
    page, prepared = handout_of(options.link, options.file, _reading(options))
    write(options.output, page)
    if options.file is not None:
        _say_what_was_read(prepared, prepared.recipe.column is None, "column= in the link")
    print(f"Wrote {Path(options.output).expanduser()}. It holds the data that it shows.")


def course(options: argparse.Namespace) -> None:
    from tsrs.launcher import serve_file
    from tsrs.ui.state.lessons import built_in
    from tsrs.ui.teaching.course import INDEX, pages
    from tsrs.ui.teaching.lesson_file import add_lessons

    if options.data is not None:
        serve_file(options.data, _reading(options))
    lessons = built_in()
    if options.lessons is not None:
        lessons = add_lessons(options.lessons, has_data_file=options.data is not None)
    with writing(options.output) as folder:
        folder.mkdir(parents=True, exist_ok=True)
    require_writable(str(folder / INDEX))
    for name, page in pages(lessons):
        refuse_data_file(str(folder / name), options.data)
        write(str(folder / name), page)
    lesson_count = counted(len(lessons), "lesson")
    print(f"Wrote {lesson_count}. Open {folder / INDEX}. The pages hold the data that they show.")


def estimate(options: argparse.Namespace) -> None:
    prepared, asked, test = _analysis(options)
    answer = Answer.to(asked, prepared, test, with_others=False)
    _say_what_was_read(prepared, is_guess=not options.column)
    _print(answer, options.json)


def report(options: argparse.Namespace) -> None:
    prepared, asked, test = _analysis(options)
    refuse_data_file(options.output, options.file)
    answer = Answer.to(asked, prepared, test)
    write(options.output, as_html(answer))
    _say_what_was_read(prepared, is_guess=not options.column)
    _print(answer)
    print(f"Wrote {Path(options.output).expanduser()}")


def _print(answer: Answer, in_json: bool = False) -> None:
    caveats = answer.prepared.caveats(answer.question.statistic)
    caveats += answer.question.caveats(answer.view)
    flagged = (replace(each, remedy=naming_flags(each.remedy)) for each in caveats)
    result, tested, side = (
        with_warnings(answer.result, flagged),
        answer.tested,
        answer.test.alternative,
    )
    if in_json:
        print(as_json(result, tested, side))
        return
    if not answer.question.is_plain or answer.tested != answer.test.value:
        print(answer.headline, end="\n\n")
    print(result)
    for row in [] if tested is None else answer.values_table().to_dict("records"):
        label = f"{row['label']}: " if has_several(result) else ""
        adjusted = f"; adjusted, {p_value(row['adjusted_p_value'])}" if label else ""
        value = f"for a value of {tested:.12g}{against_side(side)}"
        print(f"{label}{p_value(row['p_value'])} {value}{adjusted}")


def _analysis(options: argparse.Namespace) -> tuple[Prepared, Asked, Test]:
    statistic = named(options.statistic, "statistic", STATISTICS)
    method = method_from_flags(options)
    if options.seed is not None:
        checks.whole(options.seed, "--seed", 0)
    if options.test is not None:
        checks.number(options.test, "--test")
    request = Request.checked(
        options.resamples, options.confidence_level, options.interval, options.seed
    )
    chosen = question.asked(options, statistic)
    origin = Tabular.file(options.file, keywords(_reading(options)))
    prepared = Prepared.by(_recipe(options, origin, question.as_spelled(chosen, origin)))
    chosen = question.as_spelled(question.asked(options, prepared.suited(statistic)), origin)
    chosen = chosen.on_data(prepared)
    if options.test is not None and not isinstance(chosen, Estimation):
        raise InputError(f"The question {chosen.name} tests no value. Leave --test out.")
    asked = Asked(chosen, prepared.data, "omit", method, request)
    return prepared, asked, Test(options.test, options.alternative)


def _recipe(options: argparse.Namespace, origin: Tabular, asked: Question) -> Recipe:
    first, *others = question.columns(options, origin, asked)
    steps = Preparation(
        TRANSFORMS[options.transform],
        interpolate=options.gaps == "interpolate",
        periods=tuple(options.remove_season or ()),
        detrend=options.remove_trend,
        aggregate=options.aggregate and (options.aggregate, options.aggregate_by),
        spans_holes=asked.statistic.grows_with_length,
        in_model=asked.fits_terms,
    )
    derived = tuple(Derived(*words) for words in options.derive or ())
    if unused := [
        each.name
        for each in derived
        if each.name not in (first, *others)
        and not any(each.name in (d.first, d.second) for d in derived)
    ]:
        raise InputError(f"The derived column {listed(unused)} is not used. Name it with --column.")
    own = tuple(
        (checks.as_spelled(name, (first, *others)), step) for name, step in options.step or ()
    )
    for name, step in own:
        checks.one_of(name, "column for --step", (first, *others))
        if step in SUMMARIES and not options.aggregate:
            raise InputError(f"The step {step} needs a period. Give one with --aggregate.")
    ends = (options.start, options.end)
    return Recipe(
        origin, first, *ends, steps, tuple(others), derived, own, asked.categories_in(origin)
    )


def _reading(options: argparse.Namespace) -> dict[str, str]:
    return {name: word for name in OPTION_NAMES if (word := getattr(options, name))}


def naming_flags(message: str) -> str:
    for words, with_flag in getattr(message, "parts", {}).get("command", {}).items():
        message = message.replace(words, with_flag)
    return renaming_options(message, lambda name: f"--{name.replace('_', '-')}")


def _say_what_was_read(prepared: Prepared, is_guess: bool, choice: str = "--column") -> None:
    origin, columns = prepared.recipe.origin, [column.name for column in prepared.columns]
    assert isinstance(origin, Tabular)
    said = [f"Read {plural(len(columns), 'column')} {listed(columns)}."]
    if is_guess and (others := origin.passed_over(columns)):
        said += [*others, f"Choose with {choice}."]
    said += map(naming_flags, prepared.recipe.notes)
    if len(set(prepared.steps.values())) > 1:
        said += prepared.steps_taken
    if prepared.recipe.preparation.interpolate:
        filled = counted(prepared.filled, "missing value")
        said.append(f"Interpolated {filled} between the first value and the last.")
    print(*said, file=sys.stderr)
