"""Applies carriage returns in printed text, which Quarto would only drop."""

import os
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from ..._text import overwritten


class JoinedPrints:
    """Wraps a kernel's `Session.send`, and sends consecutive prints to one stream as one message.

    A line and the text that overwrites it often come in different messages.
    """

    def __init__(self, send: Callable[..., Any]) -> None:
        self.send, self.pid, self.lock = send, os.getpid(), threading.RLock()
        self.held: list[tuple[dict[str, Any], Callable[[], Any]]] = []  # Contents, and their sends.

    def __call__(self, socket: Any, message: Any, *rest: Any, **more: Any) -> Any:
        send = partial(self.send, socket, message, *rest, **more)
        if os.getpid() != self.pid:  # A forked process may end before it sends anything else.
            return send()
        is_print = isinstance(message, dict) and message["msg_type"] == "stream"
        with self.lock:
            stream = message["content"]["name"] if is_print else None
            if self.held and stream != self.held[0][0]["name"]:
                (first, send_first), text = self.held[0], "".join(c["text"] for c, _ in self.held)
                first["text"], self.held = overwritten(text), []
                send_first()
            if is_print:
                self.held.append((message["content"], send))
                return message
        return send()
