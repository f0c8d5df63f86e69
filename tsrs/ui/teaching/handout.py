"""A scene as one HTML file that plays offline. Its frames are the page's own numbers."""

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import orjson
from markupsafe import Markup, escape

from tsrs import progress
from tsrs.errors import InputError
from tsrs.formatting import listed
from tsrs.plots.style import ON_DARK, PAPER
from tsrs.reports import templates
from tsrs.reports.export import results_as_text
from tsrs.ui.analysis.estimating import as_resampled
from tsrs.ui.charts import frames, scripts
from tsrs.ui.charts.encoding import as_json
from tsrs.ui.elements import sidebar
from tsrs.ui.elements.text import BOLD
from tsrs.ui.elements.wording import for_a_page
from tsrs.ui.runtime import cache
from tsrs.ui.scenes import WITH_HANDOUTS, scene_of
from tsrs.ui.scenes.base import Scene
from tsrs.ui.scenes.draws import MOST_DRAWN
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.series.lesson_data import lesson_on
from tsrs.ui.state import asked
from tsrs.ui.state.lessons import Lesson
from tsrs.version import __version__

# For the frames of all controls together. They come coarse to fine, and stop at either limit.
_MOST_BYTES, _MOST_SECONDS = 6_000_000, 20
TOO_SLOW = "An ARMA coefficient needs too many fits for a handout. Choose another statistic."


class Link(NamedTuple):
    """To a file beside this one."""

    label: str
    file: str


def require_scene(path: str) -> None:
    if scene_of(path) is None:
        pages = listed([f"/{each}" for each in WITH_HANDOUTS])
        answer = " So has /answer, for a question with a slider."
        raise InputError(f"The page /{path} has no handout. These have one: {pages}.{answer}")


def scene_as_set(path: str, series: CurrentSeries) -> Scene:
    statistic = asked.statistic()
    if path in ("lab", "answer") and (kind := scene_of(path)):
        return kind.as_set(series, statistic)
    if not asked.kind().is_plain:
        series, statistic = sidebar.one_value_of(series)
    statistic = sidebar.checked(series, statistic)
    if path == "how-it-works":
        series = series.head(MOST_DRAWN)
    if path != "correlogram":
        series, statistic = as_resampled(series, statistic)
    return WITH_HANDOUTS[path].as_set(series, statistic)


def handout(path: str, series: CurrentSeries, links: Sequence[Link] = ()) -> str:
    """Of a page, with the settings at hand. ``links`` lead to other pages of its course."""
    scene, lesson = scene_as_set(path, series), lesson_on(path)
    if not scene.can_play:
        raise InputError(TOO_SLOW)
    names = sorted(scene.controls, key=lambda name: not lesson or name != lesson.control)
    content = {
        "controls": [
            {
                "title": scene.controls[name].title,
                "words": [
                    each for each in scene.controls[name].values[:9] if isinstance(each, str)
                ],
                "isReplayed": scene.controls[name].is_replayed,
                "pack": orjson.Fragment(_pack(scene, name, 1 / len(names), lesson)),
            }
            for name in names
        ],
        "name": scene.series.name,
        "showFirst": _shown_first(scene, lesson),
        "onDark": ON_DARK,
        "paper": PAPER,
    }
    return rendered(
        "handout.html",
        scene=scene,
        lesson=lesson,
        links=links,
        # No text can then end the script's element.
        content=Markup(as_json(content).decode().replace("<", "\\u003c")),
        script=Markup(scripts.joined("handout")),
        styles=Markup(scripts.STYLES),
    )


def _shown_first(scene: Scene, lesson: Lesson | None) -> list[str] | None:
    """A lesson on the Answer page calls the main figure "picture"."""
    if lesson is None or lesson.show_first is None:
        return None
    return [scene.figure_names[0] if each == "picture" else each for each in lesson.show_first]


def rendered(template: str, **values: object) -> str:
    file = Path(__file__).with_name(template)
    return templates.rendered(file, {"with_bold": _with_bold}, version=__version__, **values)


def _pack(scene: Scene, name: str, share: float, lesson: Lesson | None) -> bytes:
    """The frame of the page's own value comes first, whatever it costs."""
    control, pack = scene.controls[name], frames.Pack()
    first = scene.at(name, control.value) if isinstance(control.value, str) else scene
    pack.add(first, control.value, **_in_words(first, lesson))
    values = [each for each in frames.coarse_to_fine(control) if each != control.value]
    deadline = time.monotonic() + share * _MOST_SECONDS
    with cache.read_only(), progress.counting(control.title, len(values)):
        for value in progress.each(values):
            with suppress(InputError):  # A value that no method can take has no frame.
                moved = scene.at(name, value)
                pack.add(moved, value, **_in_words(moved, lesson))
            if pack.size > share * _MOST_BYTES or time.monotonic() > deadline:
                break
    return pack.line()


def _in_words(scene: Scene, lesson: Lesson | None) -> dict[str, Any]:
    table = results_as_text(scene.results) if scene.results else None
    said = [*scene.notes(), *map(str, dict.fromkeys(scene.caveats()))]
    return {
        "remarks": scene.remarks(),
        "warnings": list(map(for_a_page, said)),
        "table": [] if table is None else [list(table.columns), *table.to_numpy().tolist()],
        "settings": scene.settings,
        "caption": scene.full_caption,
        "answer": BOLD.split(lesson.answer(scene.figures_in_words()) if lesson else scene.answer),
    }


def _with_bold(words: str) -> Markup:
    parts = list(map(escape, BOLD.split(words)))
    parts[1::2] = [Markup("<b>{}</b>").format(part) for part in parts[1::2]]
    return Markup().join(parts)
