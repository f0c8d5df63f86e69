"""A visitor without a browser, who speaks Streamlit's own protocol to a server."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Delta_pb2 import Delta
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect
from websockets.typing import Subprotocol

_PATIENCE = 600
_FINISHED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


def fetch(address: str, cookie: str = "") -> bytes:
    request = Request(address, headers={"Cookie": cookie})
    with build_opener(ProxyHandler({})).open(request, timeout=_PATIENCE) as response:
        return bytes(response.read())


class Visitor:
    """``elements`` are those on the page. Each action returns the seconds that it took."""

    def __init__(self, connection: ClientConnection, address: str) -> None:
        self._connection, self._address = connection, address
        self.page, self.query, self.session = "", "", ""
        # By place on the page. Each knows its fragment.
        self._deltas: dict[tuple[int, ...], Delta] = {}
        assert connection.response is not None
        cookies = connection.response.headers.get_all("Set-Cookie")
        self._cookie = "; ".join(each.partition(";")[0] for each in cookies)
        self._fetched: set[str] = set()

    @property
    def elements(self) -> list[Element]:
        return [delta.new_element for _, delta in sorted(self._deltas.items())]

    def open(self, link: str) -> float:
        self.page, _, self.query = link.partition("?")
        self.send()
        return self.wait()

    def go(self, page: str) -> float:
        return self.open(f"{page}?{self.query}")

    def change(self, widget: Any, **value: Any) -> float:
        self.send(WidgetState(id=widget.id, **value))
        return self.wait()

    def slide(self, slider: Any, value: float) -> float:
        return self.change(slider, double_array_value={"data": [value]})

    def send(self, *changes: WidgetState) -> None:
        message = BackMsg()
        message.rerun_script.page_name, message.rerun_script.query_string = self.page, self.query
        message.rerun_script.widget_states.widgets.extend(changes)
        for delta in self._deltas.values() if changes else ():
            element = getattr(delta.new_element, delta.new_element.WhichOneof("type") or "")
            if getattr(element, "id", None) == changes[0].id:
                message.rerun_script.fragment_id = delta.fragment_id
        self._sent = time.perf_counter()
        self._connection.send(message.SerializeToString())

    def wait(self) -> float:
        for _ in self.arrivals():
            pass
        return time.perf_counter() - self._sent

    def arrivals(self) -> Iterator[Element]:
        """Each element as it comes, until the run ends."""
        while True:
            data = self._connection.recv(_PATIENCE)
            assert isinstance(data, bytes)
            message = ForwardMsg.FromString(data)
            place = tuple(message.metadata.delta_path)
            match message.WhichOneof("type"):
                case "new_session":
                    self.session = message.new_session.initialize.session_id
                    rerun = message.metadata.run.fragment_ids
                    self._deltas = {
                        at: delta
                        for at, delta in self._deltas.items()
                        if rerun and delta.fragment_id not in rerun
                    }
                case "page_info_changed":
                    self.query = message.page_info_changed.query_string
                case "delta" if message.delta.HasField("new_element"):
                    self._deltas[place] = message.delta
                    yield message.delta.new_element
                case "script_finished" if message.script_finished in _FINISHED:
                    return

    def frames_address(self, control: str) -> str | None:
        """Where the page offers the frames of a setting, if it does."""
        players = (
            each for each in self.all("bidi_component") if each.component_name == "tsrs_player"
        )
        offers = (offer for each in players for offer in json.loads(each.json)["controls"])
        return next(
            (f"{self._address}/{o['frames']}" for o in offers if o["name"] == control), None
        )

    def approach(self, slider: Any) -> float | None:
        """Fetch a slider's frames, as a browser does when the hand nears it: once for each reel."""
        address = self.frames_address(slider.id.split("-", 2)[2].split(" ")[0])
        if address is None or address in self._fetched:
            return None
        self._fetched.add(address)
        started = time.perf_counter()
        fetch(address, self._cookie)
        return time.perf_counter() - started

    def all(self, kind: str) -> list[Any]:
        """The elements of one kind, such as "slider"."""
        return [getattr(each, kind) for each in self.elements if each.HasField(kind)]  # type: ignore[arg-type]

    @property
    def errors(self) -> list[str]:
        alerts = [alert.body for alert in self.all("alert") if alert.format == Alert.ERROR]
        return alerts + [exception.message for exception in self.all("exception")]


@contextmanager
def visiting(address: str) -> Iterator[Visitor]:
    url = f"{address.replace('http', 'ws', 1)}/_stcore/stream"
    protocols = [Subprotocol("streamlit")]
    with connect(url, subprotocols=protocols, max_size=None, compression=None, proxy=None) as link:
        yield Visitor(link, address)
