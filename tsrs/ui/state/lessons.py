"""Lessons, and their format. Each is a link that sets a page up, a question, and an answer."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import listed, quoted
from tsrs.ui.state.navigation import split_link
from tsrs.ui.state.setting import Setting

_REQUIRED, _OPTIONAL = ("title", "link", "question", "answer"), ("name", "show_first", "control")
MOST_LESSONS = 200
_FIGURE = re.compile(r"\{((?:misses|ratio) \w+)\}")


class Lesson(NamedTuple):
    """``settings`` is the query of its link, and ``explanation`` its answer."""

    title: str
    path: str
    settings: str
    question: str
    explanation: str
    # The only figures on show until the student has predicted. None shows the whole page.
    show_first: tuple[str, ...] | None = None
    # The setting that its handout opens on.
    control: str | None = None

    def answer(self, figures: Mapping[str, str]) -> str:
        """With the picture's own figures. A sentence that needs one that it lacks is left out."""
        sentences = re.findall(r".+?(?:[.?!](?:\*\*)?(?: |$)|$)", self.explanation)
        kept = (each for each in sentences if set(_FIGURE.findall(each)) <= set(figures))
        return _FIGURE.sub(lambda found: figures[found[1]], "".join(kept)).strip()


def parsed(text: str) -> dict[str, Lesson]:
    """By name, in the file's order. What the links' settings mean is not checked here."""
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{_place_of(str(error), text)} is not valid TOML: {error}.") from None
    entries = document.pop("lesson", None) or document.pop("lessons", None)
    if document or not isinstance(entries, list) or not all(isinstance(e, dict) for e in entries):
        found = f"It has {listed(list(document))} outside any lesson. " if document else ""
        raise InputError(
            f"{found}Each lesson must start with the line [[lesson]], and then have a title, "
            "a link, a question and an answer."
        )
    checks.between(len(entries), "The number of lessons", 1, MOST_LESSONS)
    lessons: dict[str, Lesson] = {}
    for number, entry in enumerate(entries, 1):
        with naming(number, entry.get("title")):
            lesson = _lesson(entry)
            name = entry.get("name") or "-".join(re.findall(r"\w+", lesson.title.lower()))
            if not name or name in lessons:
                raise InputError("It needs a title, or else a name, that no other lesson has.")
            lessons[name] = lesson
    return lessons


@contextmanager
def naming(number: int, title: object) -> Iterator[None]:
    """Any mistake found inside is named with its lesson."""
    try:
        yield
    except InputError as error:
        called = f", {quoted(title)}" if isinstance(title, str) and title.strip() else ""
        raise InputError(f"Lesson {number}{called}: {error}") from None


def _place_of(message: str, text: str) -> str:
    """The lesson in which a syntax error lies."""
    line = re.search(r"at line (\d+)", message)
    before = "\n".join(text.splitlines()[: int(line[1]) if line else None])
    lessons = re.split(r"(?m)^\s*\[\[lessons?\]\]", before)[1:]
    title = re.search(r"""(?m)^\s*title\s*=\s*["'](.+)["']\s*$""", lessons[-1]) if lessons else None
    if title:
        return f"Lesson {len(lessons)}, {quoted(title[1])},"
    return f"Lesson {len(lessons)}" if lessons else "It"


def _lesson(entry: dict[str, object]) -> Lesson:
    if unknown := [key for key in entry if key not in (*_REQUIRED, *_OPTIONAL)]:
        known = ", ".join([*_REQUIRED, *_OPTIONAL])
        raise InputError(f"{listed(unknown)} is not known. A lesson can have: {known}.")
    words = {}
    for key in (*_REQUIRED, "name", "control"):
        if (value := entry.get(key)) is None and key not in _REQUIRED:
            continue
        if not isinstance(value, str) or not value.strip():
            raise InputError(f'It needs its {key}, as text in quotes: {key} = "…".')
        words[key] = " ".join(value.split())
    shown = entry.get("show_first")
    if shown is not None and not (
        isinstance(shown, list) and all(isinstance(s, str) for s in shown)
    ):
        raise InputError('show_first must be a list of figures, as in ["curves"], or [] for none.')
    path, query = split_link(words["link"])
    return Lesson(
        words["title"],
        path,
        query,
        words["question"],
        words["answer"],
        None if shown is None else tuple(shown),
        words.get("control"),
    )


@cache
def built_in() -> Mapping[str, Lesson]:
    return parsed(Path(__file__).with_name("lessons.toml").read_text(encoding="utf-8"))


LESSONS = dict(built_in())


def _name(text: str) -> str:
    """A teacher's lessons join the others after this module is loaded."""
    return checks.one_of(text, "lesson", ["", *LESSONS])


LESSON: Setting[str] = Setting("lesson", "", _name, options=("", *LESSONS))


def file_stem(name: str) -> str:
    """A lesson's name, as any file system and any link can take it."""
    return "-".join(re.findall(r"\w+", name.lower()))[:60] or "lesson"
