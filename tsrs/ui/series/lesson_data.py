"""Whether a lesson still speaks of the data on show."""

from functools import lru_cache
from urllib.parse import parse_qsl

from tsrs.ui.runtime import address
from tsrs.ui.state import parameters as p
from tsrs.ui.state import setting
from tsrs.ui.state.lessons import LESSON, LESSONS, Lesson


def lesson_on(path: str) -> Lesson | None:
    """The visitor's lesson, if this is its page, and its data are on show."""
    lesson = LESSONS.get(LESSON.get())
    return lesson if lesson and lesson.path == path and _data(path) == _data_of(lesson) else None


def _data(path: str) -> list[object]:
    """What tells one data set from another. A lesson may well move a range, a length or φ."""
    if path == "papers":
        return [p.TABLE.get()]
    if path == "lab" or p.SOURCE.get() == "simulate":
        return [p.PROCESS.get(), p.PROCESS.get() == "preset" and p.PRESET.get()]
    sample = p.SOURCE.get() == "sample" and p.SAMPLE.get()
    return [p.SOURCE.get(), sample, p.COLUMN.get(), p.TRANSFORM.get(), p.AGGREGATE.get()]


@lru_cache(maxsize=256)
def _data_of(lesson: Lesson) -> list[object]:
    with setting.in_use({}):
        address.adopt(dict(parse_qsl(lesson.settings, keep_blank_values=True)))
        return _data(lesson.path)
