"""`tsrs course`: lessons as a site of plain files, which needs no server."""

from collections.abc import Iterator, Mapping
from itertools import count
from urllib.parse import parse_qsl

from tsrs.asking.question import Asked
from tsrs.methods import METHOD_NAMES
from tsrs.reports.answer import Answer
from tsrs.reports.report import as_html
from tsrs.reports.svg import svg
from tsrs.ui.analysis.answering import question_about
from tsrs.ui.elements import sidebar
from tsrs.ui.page_parts.question_picker import test_as_set
from tsrs.ui.scenes import scene_of
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import asked, lessons
from tsrs.ui.state import parameters as p
from tsrs.ui.state.lessons import LESSON, Lesson
from tsrs.ui.teaching.from_link import as_linked
from tsrs.ui.teaching.handout import Link, handout, rendered

INDEX = "index.html"


def pages(course: Mapping[str, Lesson]) -> Iterator[tuple[str, str]]:
    """The name and the text of each file. The index comes last, when all that it names is there."""
    files = _file_names(course)
    listing = list(zip(files, course.values(), strict=True))
    for place, (name, lesson) in enumerate(course.items()):
        links = [Link("All lessons", INDEX)]
        links += [Link(f"Next: {each.title}", file) for file, each in listing[place + 1 :][:1]]
        parameters = dict(parse_qsl(lesson.settings, keep_blank_values=True)) | {LESSON.name: name}
        with lessons.naming(place + 1, lesson.title), as_linked(parameters, None) as series:
            if scene_of(lesson.path):
                made = {files[place]: handout(lesson.path, series, links)}
            else:
                report = files[place].replace(".html", ".report.html")
                answer = None if lesson.path == "papers" else _answer(series)
                made = {report: as_html(answer)} if answer else {}
                shown = answer.pictures[:1] if answer and lesson.show_first else []
                made[files[place]] = rendered(
                    "still.html",
                    lesson=lesson,
                    links=links,
                    report=made and report,
                    pictures=[svg(each.figure) for each in shown],
                )
        yield from made.items()
    yield INDEX, rendered(INDEX, lessons=listing, links=())


def _file_names(course: Mapping[str, Lesson]) -> list[str]:
    """Two lessons whose names differ only in case or in marks get a number."""
    taken = [INDEX]
    for stem in map(lessons.file_stem, course):
        tries = (f"{stem}{f'-{number}' * (number > 1)}.html" for number in count(1))
        taken.append(next(each for each in tries if each not in taken))
    return taken[1:]


def _answer(series: CurrentSeries) -> Answer:
    """For a lesson on the Series or the Answer page, which have no slider."""
    question, test = question_about(series), test_as_set(asked.question())
    method, request = METHOD_NAMES[p.HEADLINE_METHOD.get()](), sidebar.request_as_set(series)
    whole = Asked(question, series.prepared.data, "omit", method, request)
    return Answer.to(whole, series.prepared, test)
