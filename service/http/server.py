"""gunicorn, set up from the settings alone: no file or variable of its own is read."""

import gc
import logging
import socket
from typing import Any

import orjson
from flask import Flask
from gunicorn import glogging, util
from gunicorn.app.base import BaseApplication

from service.http import scratch
from service.http.app import create_app
from service.http.observing import new_request_id
from service.problems import MEDIA_TYPE, Problem
from service.settings import Settings

_GRACE_SECONDS = 5


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, settings: Settings, listener: socket.socket) -> None:
        self._settings = settings
        self._descriptor = listener.detach()
        self._process: Any = None
        # gunicorn refuses broken HTTP itself, in HTML, and has no hook for that.
        util.write_error = _write_problem
        super().__init__()

    def run(self) -> None:
        with scratch.folder() as self._folder:
            super().run()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self._descriptor}",
            "workers": self._settings.web_processes,
            "worker_class": "gthread",
            "threads": self._settings.web_threads,
            "keepalive": self._settings.keep_alive_seconds,
            # The maths is loaded once and shared, and a web process that dies is back in milliseconds.
            "preload_app": True,
            "post_fork": self._remember_process,
            "graceful_timeout": _GRACE_SECONDS,
            "control_socket_disable": True,
            "logger_class": _Logger,
            # Its heartbeat file must not wait on a slow disk, nor need a writable root.
            "worker_tmp_dir": scratch.place(),
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        app = create_app(self._settings, serving=lambda: bool(self._process.alive), shared_folder=self._folder)
        # What is loaded by now lives for ever: no collection need visit it, or copy its pages after the fork.
        gc.freeze()
        return app

    def _remember_process(self, arbiter: object, process: object) -> None:
        self._process = process


class _Logger(glogging.Logger):  # type: ignore[misc]
    """Sends gunicorn's warnings and errors to the service's log."""

    def setup(self, cfg: object) -> None:
        self.error_log.propagate = True
        self.error_log.setLevel(max(logging.WARNING, logging.getLogger().level))

    def warning(self, message: str, *arguments: object, **options: object) -> None:
        # This one goes on to quote the request, which may be a misplaced key or body.
        if message.startswith("Invalid request"):
            message, arguments = "Refused a request that is not valid HTTP", ()
        super().warning(message, *arguments, **options)

    def exception(self, message: str, *arguments: object, **options: object) -> None:
        # And this one its address.
        if message.startswith("Error handling request"):
            message, arguments = "A request could not be answered", ()
        super().exception(message, *arguments, **options)


def _write_problem(client: socket.socket, status: int, reason: str, message: str) -> None:
    detail = "The request is not valid HTTP, or its address or headers are too long."
    body = orjson.dumps(
        Problem(status, "The request met a fault in the service." if status == 500 else detail).document()
    )
    head = f"HTTP/1.1 {status} {reason}\r\nConnection: close\r\nContent-Type: {MEDIA_TYPE}\r\n"
    head += f"X-Request-Id: {new_request_id()}\r\n"
    util.write_nonblock(client, f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
