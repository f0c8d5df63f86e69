"""An upload or a paste is kept in the visitor's own tab, which hands it to any new session."""

import base64
import hashlib
import secrets
import zlib
from contextlib import suppress
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st
from starlette.requests import Request
from starlette.responses import Response

from tsrs.errors import InputError
from tsrs.ui.charts import scripts
from tsrs.ui.series import files
from tsrs.ui.series.sources import PRIVATE
from tsrs.ui.state import parameters as p
from tsrs.ui.state import setting

# Relative to any page.
FOLDER = "tsrs-kept"
# A tab's storage holds about five million characters, and text packs to a third or less.
_MOST_CHARACTERS, _MOST_BYTES = 5_000_000, 50_000_000
_OF_THE_DATA = (*p.READING, *p.SHAPING)
_SCRIPT = scripts.component("keepData")


class _Offer:
    """Data under a secret address, for as long as their session holds this."""

    def __init__(self, content: files.Content) -> None:
        self.content, self.token = content, secrets.token_urlsafe(16)
        self.digest = hashlib.sha256(content.data).hexdigest()
        _offers[self.token] = self


_offers: WeakValueDictionary[str, _Offer] = WeakValueDictionary()


def send(request: Request) -> Response:
    offer = _offers.get(request.path_params["token"])
    if offer is None or len(offer.content.data) > _MOST_BYTES:
        return Response(status_code=404)
    packed = base64.b64encode(zlib.compress(offer.content.data))
    if len(packed) > _MOST_CHARACTERS:
        return Response(status_code=404)
    return Response(packed, media_type="text/plain", headers={"Cache-Control": "no-store"})


def take_back() -> None:
    """Use what the tab has handed back, unless the visitor has since given other data."""
    state = st.session_state
    kept = state.get("keeping", {}).get("kept")
    if not isinstance(kept, list) or files.has_heard():
        return
    for each in kept:
        with suppress(KeyError, TypeError, ValueError, AttributeError, zlib.error):
            _restore(each)
    files.note_heard()  # Last, since another run may end this one at any step.


def offer() -> None:
    """Tell the tab what to keep; or in a new session, ask it for what it has."""
    # Each run asks anew, since an answer is lost with a run that another overtakes.
    asks = "" if files.has_heard() else secrets.token_hex(4)
    data = {"asks": asks, "held": {source: _held(source) for source in PRIVATE}}
    component = st.components.v2.component("tsrs_keeping", js=_SCRIPT, isolate_styles=False)
    component(key="keeping", data=data, on_kept_change=lambda: None)


def _held(source: str) -> dict[str, Any] | None:
    state, key = st.session_state, f"{source} offer"
    if (kept := files.in_use(source)) is None:
        state.pop(key, None)
        return None
    if key not in state or state[key].content is not kept.content:
        state[key] = _Offer(kept.content)
    values = setting.stored()
    shaping = ((each, values.get((each.name, source), each.default)) for each in p.SHAPING)
    return {
        "name": kept.content.name,
        "digest": state[key].digest,
        "address": f"{FOLDER}/{state[key].token}",
        "settings": dict(kept.typed) | {s.name: s.spell(v) for s, v in shaping if v != s.default},
    }


def _restore(kept: dict[str, Any]) -> None:
    source, name = PRIVATE[PRIVATE.index(kept["source"])], kept["name"]
    data = zlib.decompressobj().decompress(base64.b64decode(kept["packed"]), _MOST_BYTES)
    if hashlib.sha256(data).hexdigest() != kept["digest"]:
        return
    typed = []
    for each in _OF_THE_DATA:
        if (text := kept["settings"].get(each.name)) is not None:
            with suppress(InputError):
                setting.stored()[each.name, source] = each.parse(str(text))
                typed += [(each.name, str(text))] * (each in p.READING)
    files.restore(source, files.Content(name and str(name), data), tuple(typed))
