"""A visitor without a browser, who speaks Streamlit's own protocol to a server."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect
from websockets.typing import Subprotocol

_PATIENCE = 600


class Visitor:
    """``elements`` are those of the latest run. Each action returns the seconds that it took."""

    def __init__(self, connection: ClientConnection) -> None:
        self._connection = connection
        self.page, self.query, self.session = "", "", ""
        self.elements: list[Element] = []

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
            match message.WhichOneof("type"):
                case "new_session":
                    self.elements, self.session = [], message.new_session.initialize.session_id
                case "page_info_changed":
                    self.query = message.page_info_changed.query_string
                case "delta" if message.delta.HasField("new_element"):
                    self.elements.append(message.delta.new_element)
                    yield self.elements[-1]
                case "script_finished":
                    if message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                        return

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
        yield Visitor(link)
