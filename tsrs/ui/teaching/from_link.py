"""`tsrs handout`: from a page's address, and perhaps a file, to its handout."""

from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import parse_qsl

from tsrs.data.option_words import keywords
from tsrs.errors import InputError
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Origin, Tabular
from tsrs.threads import one_thread
from tsrs.ui.runtime.typed_links import settings_of
from tsrs.ui.series import current, files, sources
from tsrs.ui.state import parameters as p
from tsrs.ui.state import setting
from tsrs.ui.state.lessons import LESSON, LESSONS
from tsrs.ui.state.navigation import split_link
from tsrs.ui.teaching.handout import handout, require_scene


def handout_of(link: str, file: str | None, reading: dict[str, str]) -> tuple[str, Prepared]:
    """The handout, and its series. ``reading`` has the file's options as typed."""
    path, query = split_link(link)
    parameters = dict(parse_qsl(query, keep_blank_values=True))
    if list(parameters) == [LESSON.name] and (lesson := LESSONS.get(parameters[LESSON.name])):
        path, parameters = path or lesson.path, dict(parse_qsl(lesson.settings)) | parameters
    with setting.in_use(settings_of(parameters) if path == "answer" else {}):
        require_scene(path)
    if file is not None:
        parameters = parameters | reading | {p.SOURCE.name: "file"}
    with as_linked(parameters, file) as series:
        return handout(path, series), series.prepared


@contextmanager
def as_linked(parameters: dict[str, str], file: str | None) -> Iterator[current.CurrentSeries]:
    """With a link's settings at hand. Gives its series, which is the file's if there is one."""
    # As on the server, whose numbers it must have to the last digit.
    with setting.in_use(settings_of(parameters)), one_thread():
        yield current.CurrentSeries.made(current.recipe_as_set(_origin(file)))


def _origin(file: str | None) -> Origin:
    if file is not None:
        typed = {each.name: each.get() for each in p.READING if each.get()}
        return Tabular.file(file, keywords(typed))
    if p.SOURCE.get() in sources.PRIVATE or (p.SOURCE.get() == "file" and not files.served_file()):
        raise InputError(
            "This link names data of your own, but does not hold them. Name their file after it: "
            "tsrs handout LINK FILE."
        )
    origin = sources.chosen()
    assert origin is not None, "only a private source can be empty"
    return origin
