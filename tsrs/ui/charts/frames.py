"""A scene at many values of one control, for a browser to play. `frames.js` reads the format."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.stats import qmc

from tsrs import progress
from tsrs.errors import InputError
from tsrs.ui.charts.encoding import as_json
from tsrs.ui.scenes.base import Control, Scene

MOST_FRAMES = 256


def coarse_to_fine(control: Control) -> list[Any]:
    """Its values, in an order that spans the whole range wherever it is cut off."""
    places = _places(len(control.values), control.is_finest_first)
    return [control.values[place] for place in places]


@lru_cache(maxsize=256)
def _places(count: int, is_finest_first: bool) -> list[int]:
    # Van der Corput's sequence, 0, 1/2, 1/4, 3/4 …, with the far end put in.
    shares = np.insert(qmc.Halton(1, scramble=False).random(4 * MOST_FRAMES), 1, 1.0)
    places = np.round((count - 1) * shares ** (2 if is_finest_first else 1)).astype(int)
    return list(dict.fromkeys(places.tolist()))[:MOST_FRAMES]


class Pack:
    """Frames as one line of JSON. A trace or a layout that several share stands in it once."""

    def __init__(self) -> None:
        self._parts: dict[bytes, int] = {}
        self._frames: list[bytes] = []
        self.size = 0

    def add(self, scene: Scene, value: object, **more: object) -> None:
        places = {
            name: [self._place_of(part) for part in (figure["layout"], *figure["data"])]
            for name, figure in scene.figures().items()
        }
        frame = {"value": value, "figures": places, "sentence": scene.sentence(), **more}
        self._frames.append(as_json(frame))
        self.size += len(self._frames[-1])

    def _place_of(self, part: object) -> int:
        if (text := as_json(part)) not in self._parts:
            self._parts[text] = len(self._parts)
            self.size += len(text)
        return self._parts[text]

    def line(self) -> bytes:
        return b'{"frames":[%b],"parts":[%b]}\n' % (b",".join(self._frames), b",".join(self._parts))


def previews(scene: Scene, control: str, values: Iterable[Any]) -> bytes:
    pack = Pack()
    for value in values:
        progress.pulse()
        with suppress(InputError):  # A value that no method can take has no frame.
            pack.add(scene.at(control, value, as_preview=True), value)
    return pack.line()
