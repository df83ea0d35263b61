"""Serving under a path prefix, behind a proxy that passes it on or strips it."""

from collections.abc import Iterable
from contextlib import suppress
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from service.settings import path_prefix


def mounted(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Answer with the prefix and without it, and write it in every address. With none set, a proxy may name one."""

    def route(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if prefix:
            environ["SCRIPT_NAME"], path = prefix, environ["PATH_INFO"]
            if path == prefix:
                # The page's own addresses are relative, and need the slash.
                start_response("308 Permanent Redirect", [("Location", f"{prefix}/"), ("Content-Length", "0")])
                return []
            if path.startswith(f"{prefix}/"):
                environ["PATH_INFO"] = path.removeprefix(prefix)
        elif "HTTP_X_FORWARDED_PREFIX" in environ:
            with suppress(ValueError):
                environ["SCRIPT_NAME"] = path_prefix(environ["HTTP_X_FORWARDED_PREFIX"])
        return application(environ, start_response)

    return route
