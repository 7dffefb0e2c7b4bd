"""Where a simulated instrument is plugged in: a loopback socket or a pseudo-terminal."""

import contextlib
import os
import select
import socket
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

POLL = 0.05


class Cable(Protocol):
    """Raises OSError once the far end has gone."""

    def receive(self, seconds: float) -> bytes: ...

    def send(self, data: bytes) -> None: ...


Talk = Callable[[Cable, threading.Event], None]
"""Serves one cable until it breaks or the event is set."""


class _SocketCable:
    def __init__(self, connection: socket.socket) -> None:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._connection = connection

    def receive(self, seconds: float) -> bytes:
        self._connection.settimeout(seconds)
        try:
            data = self._connection.recv(4096)
        except (TimeoutError, BlockingIOError):
            return b""
        if not data:
            raise ConnectionResetError
        return data

    def send(self, data: bytes) -> None:
        self._connection.settimeout(POLL)
        with contextlib.suppress(TimeoutError):  # Like a serial line, it overruns if nobody reads.
            self._connection.sendall(data)


class SocketOutlet:
    """Keeps its port number while unplugged, and hangs up on whoever calls meanwhile."""

    def __init__(self, talk: Talk, port: int, scheme: str) -> None:
        self._talk = talk
        self._listener = socket.create_server(("127.0.0.1", port))
        self._listener.settimeout(POLL)
        self.url = f"{scheme}://127.0.0.1:{self._listener.getsockname()[1]}"
        self._unplugged, self._closed = threading.Event(), threading.Event()
        self._lock = threading.Lock()
        self._calls: dict[socket.socket, threading.Thread] = {}
        self._acceptor = threading.Thread(target=self._accept, name=self.url, daemon=True)
        self._acceptor.start()

    def unplug(self) -> None:
        with self._lock:
            self._unplugged.set()
            calls = dict(self._calls)
        for connection, thread in calls.items():
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
            thread.join()

    def plug_in(self) -> None:
        self._unplugged.clear()

    def close(self) -> None:
        self._closed.set()
        self.unplug()
        with contextlib.suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)  # Wakes `accept` where the system allows it.
        self._acceptor.join()
        self._listener.close()

    def _accept(self) -> None:
        while not self._closed.is_set():
            with contextlib.suppress(OSError):
                connection, _ = self._listener.accept()
                with self._lock:
                    self._calls[connection] = threading.Thread(
                        target=self._call, args=[connection], daemon=True
                    )
                    self._calls[connection].start()

    def _call(self, connection: socket.socket) -> None:
        with connection, contextlib.suppress(OSError):
            self._talk(_SocketCable(connection), self._unplugged)
        with self._lock:
            del self._calls[connection]


class _PtyCable:
    _ours: int
    _theirs: int
    device: str

    def __init__(self) -> None:
        if sys.platform != "win32":
            import tty

            # Holding the client's end open too lets clients come and go.
            self._ours, self._theirs = os.openpty()
            tty.setraw(self._theirs)
            os.set_blocking(self._ours, False)
            self.device = os.ttyname(self._theirs)
        else:
            raise ValueError("Windows has no pseudo-terminals. Serve on a socket instead.")

    def receive(self, seconds: float) -> bytes:
        return os.read(self._ours, 4096) if select.select([self._ours], [], [], seconds)[0] else b""

    def send(self, data: bytes) -> None:
        with contextlib.suppress(BlockingIOError):
            os.write(self._ours, data)

    def close(self) -> None:
        os.close(self._ours)
        os.close(self._theirs)


class PtyOutlet:
    """Named by a link, so that the name outlives an unplugging, as a USB adapter's does."""

    def __init__(self, talk: Talk) -> None:
        self._talk = talk
        self._folder = tempfile.TemporaryDirectory(prefix="tankcal-")
        self.url = str(Path(self._folder.name, "tty"))
        self._unplugged = threading.Event()
        self._plugged: tuple[_PtyCable, threading.Thread] | None = None
        self.plug_in()

    def unplug(self) -> None:
        if self._plugged:
            (cable, thread), self._plugged = self._plugged, None
            self._unplugged.set()
            thread.join()
            Path(self.url).unlink()
            cable.close()

    def plug_in(self) -> None:
        if not self._plugged:
            cable = _PtyCable()
            Path(self.url).symlink_to(cable.device)
            self._unplugged.clear()
            thread = threading.Thread(target=self._talk, args=[cable, self._unplugged], daemon=True)
            self._plugged = cable, thread
            thread.start()

    def close(self) -> None:
        self.unplug()
        self._folder.cleanup()
