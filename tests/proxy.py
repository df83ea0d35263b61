"""A TCP proxy on loopback, which stands for the network: it delays, counts trips, and can lead somewhere new."""

import socket
import threading
import time
from contextlib import contextmanager, suppress


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


class Proxy:
    """A new connection goes to the port that is `target` by then. Each thing that a client sends is a trip."""

    def __init__(self, listener, target, delay):
        self.port, self.target, self.delay, self.trips = listener.getsockname()[1], target, delay, 0
        threading.Thread(target=self._accept, args=(listener,), daemon=True).start()

    def _accept(self, listener):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._join, args=(listener.accept()[0],), daemon=True).start()

    def _join(self, client):
        with suppress(OSError), client, socket.create_connection(("127.0.0.1", self.target)) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._carry, args=(server, client, False), daemon=True).start()
            self._carry(client, server, True)

    def _carry(self, source, sink, outward):
        with suppress(OSError):
            while data := source.recv(1 << 20):
                if outward:
                    self.trips += 1
                    time.sleep(self.delay)
                sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)


@contextmanager
def proxy(target, delay=0.0):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        try:
            yield Proxy(listener, target, delay)
        finally:
            listener.shutdown(socket.SHUT_RDWR)
