"""A teacher's own lessons, checked before any student opens one."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import parse_qsl

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.ui.runtime.typed_links import settings_of
from tsrs.ui.scenes import SCENES, WITH_HANDOUTS
from tsrs.ui.series import current, files, sources
from tsrs.ui.state import lessons, setting
from tsrs.ui.state import parameters as p
from tsrs.ui.state.lessons import LESSON, LESSONS, Lesson
from tsrs.ui.state.navigation import WITHOUT_SERIES

_MOST_BYTES = 1_000_000
# The pages that can hold their results back, with the figures that each may show first.
_FIGURES: dict[str, Sequence[str]] = {"answer": ("picture",)}
_FIGURES |= {path: kind.figure_names for path, kind in WITH_HANDOUTS.items()}
_CONTROLS = {path: kind.control_names for path, kind in SCENES.items()}


def add_lessons(file: str, has_data_file: bool) -> dict[str, Lesson]:
    """Returns them. They come before the built-in ones, and replace any of the same name."""
    try:
        with Path(file).expanduser().open("rb") as opened:
            content = opened.read(_MOST_BYTES + 1)
        if len(content) > _MOST_BYTES:
            raise InputError("It is over 1 MB, so it is hardly a file of lessons.")
        found = lessons.parsed(content.decode("utf-8-sig"))
        for number, lesson in enumerate(found.values(), 1):
            with lessons.naming(number, lesson.title):
                check(lesson, has_data_file)
    except OSError as error:
        raise InputError(f"Cannot read {quoted(file)}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError(f"{quoted(file)} is not in UTF-8, as TOML must be. Save it so.") from None
    except InputError as error:
        raise InputError(f"Cannot use the lessons in {quoted(file)}. {error}") from None
    others = {name: lesson for name, lesson in LESSONS.items() if name not in found}
    LESSONS.clear()
    LESSONS.update(found | others)
    return found


def check(lesson: Lesson, has_data_file: bool) -> None:
    parameters = dict(parse_qsl(lesson.settings, keep_blank_values=True))
    with setting.in_use(settings_of(parameters | {LESSON.name: ""})):
        _check_series(lesson.path, has_data_file)
    if lesson.show_first is not None and lesson.path not in _FIGURES:
        raise InputError(
            f"The page /{lesson.path} cannot hold its results back. Leave show_first out."
        )
    if lesson.show_first and not _FIGURES[lesson.path]:
        raise InputError("The lab holds back all of its figures or none. Write show_first = [].")
    for name in lesson.show_first or ():
        checks.one_of(name, "Each figure in show_first", _FIGURES[lesson.path])
    if lesson.control is not None:
        if lesson.path not in _CONTROLS:
            raise InputError(f"The page /{lesson.path} has no choice of control. Leave it out.")
        checks.one_of(lesson.control, "control", _CONTROLS[lesson.path])


def _check_series(path: str, has_data_file: bool) -> None:
    source = p.SOURCE.get()
    if source in sources.PRIVATE or (source == "file" and not has_data_file):
        raise InputError(
            "Its link names data that no student will have. Name the data's file in the command "
            "too, and write source=file in the link."
        )
    if path in WITHOUT_SERIES:
        sources.process()
    elif source != "file" or files.served_file():
        origin = sources.chosen()
        assert origin is not None, "only a private source can be empty"
        current.CurrentSeries.made(current.recipe_as_set(origin))
