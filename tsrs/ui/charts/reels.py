"""Serving frames. A page only offers them; they are made when a hand nears their control."""

import asyncio
import secrets
import threading
import time
from collections.abc import AsyncIterator, Hashable
from typing import Any
from weakref import WeakValueDictionary

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse

from tsrs.lazy import lazy
from tsrs.ui.charts import frames
from tsrs.ui.runtime import cache, pacing
from tsrs.ui.scenes.base import Scene

# Relative to any page.
FOLDER = "tsrs-frames"
# Enough to span a control. Each later batch fills in between the frames before it.
_BATCH = 11
# A batch is begun only if it is likely to end within this time of the request.
_READY_SECONDS = 0.6
_MOST_SECONDS = 10
_LONGEST_SERIES = 100_000
# Makers that wait for their turn would otherwise hold all of the server's threads.
_makers = asyncio.Semaphore(2)


class Reel:
    """The frames of one control. It lasts while a visitor's page holds it."""

    def __init__(self, scene: Scene, control: str, key: Hashable) -> None:
        self._scene, self._control, self._key = scene, control, key
        # Frames show the data, so only those who were sent the page may find them.
        self.token = secrets.token_urlsafe(16)

    @lazy
    def batches(self) -> list[list[Any]]:
        """The control's values, as they are sent."""
        values = frames.coarse_to_fine(self._scene.controls[self._control])
        return [values[first : first + _BATCH] for first in range(0, len(values), _BATCH)]

    def has(self, batch: int) -> bool:
        return (self._key, batch) in cache.SHARED

    def batch(self, number: int) -> bytes:
        def make() -> bytes:
            with cache.read_only():
                return frames.previews(self._scene, self._control, self.batches[number])

        with pacing.unattended(_MOST_SECONDS):
            return cache.SHARED.get((self._key, number), make)


_by_key: WeakValueDictionary[Hashable, Reel] = WeakValueDictionary()
_by_token: WeakValueDictionary[str, Reel] = WeakValueDictionary()
_offering = threading.Lock()


def offered(scene: Scene) -> dict[str, Reel]:
    """By control. A reel stays the same while only its own control moves."""
    if not scene.can_play or scene.series.n > _LONGEST_SERIES:
        return {}
    reels = {}
    for control in scene.controls:
        key = scene.apart_from(control)
        with _offering:
            if (reel := _by_key.get(key)) is None:
                reel = Reel(scene, control, key)
                _by_key[key] = _by_token[reel.token] = reel
        reels[control] = reel
    return reels


async def send(request: Request) -> Response:
    if (reel := _by_token.get(request.path_params["token"])) is None:
        return Response(status_code=404)
    headers = {"Cache-Control": "no-store", "Content-Encoding": "identity"}
    return StreamingResponse(_batches(reel), headers=headers, media_type="application/x-ndjson")


async def _batches(reel: Reel) -> AsyncIterator[bytes]:
    """All that the cache has, and then what there is time for: in a class, one more batch."""
    deadline, may_make = time.monotonic() + _READY_SECONDS, True
    for number in range(len(reel.batches)):
        if not (is_cached := reel.has(number)) and not may_make:
            return
        started = time.monotonic()
        try:
            async with _makers:
                lines = await run_in_threadpool(reel.batch, number)
        except pacing.TooLong:
            return
        yield lines
        if not is_cached:
            now = time.monotonic()
            may_make = now + (now - started) < deadline and not pacing.is_crowded()
