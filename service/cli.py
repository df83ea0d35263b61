"""The `wearcast` command. Each command imports what it needs when it runs: the maths is slow to load."""

import argparse
import json
import os
import re
import socket
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from service import environment, limits, logs
from service.documents import read_body
from service.listener import announce, listen, require_protection
from service.problems import Problem
from service.settings import Settings, SetupError, variable
from service.version import release

# The service runs a process for each core, so threads inside the numerical libraries would only compete.
# With one thread, sums also come out the same on every machine.
THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0, 1 for a request that was refused, or 2 for a command that could not start."""
    for name in THREAD_LIMITS:
        os.environ.setdefault(name, "1")
    arguments = sys.argv[1:] if arguments is None else arguments
    options = _parser(importing="import" in arguments[:1]).parse_args(arguments)
    try:
        environment.gather(os.environ, getattr(options, "env_file", None))
        options.run(options)
        sys.stdout.flush()
    except Problem as problem:
        print(json.dumps(problem.document(), indent=2, ensure_ascii=False), file=sys.stderr)
        return 1
    except SetupError as error:
        print(f"wearcast: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would complain again on flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0


def _serve(options: argparse.Namespace) -> None:
    from service.supervisor import Supervisor

    settings = _set_up(options)
    require_protection(settings, settings.host)
    # The API checks the socket that it inherits, and has only the environment to go by.
    os.environ[variable("allow_anonymous")] = str(settings.allow_anonymous)
    Supervisor(settings).run()


def _api(options: argparse.Namespace) -> None:
    settings = _set_up(options)
    settings.require_redis_url()
    if options.inherit is None:
        require_protection(settings, settings.host)
        listener = listen(settings.host, settings.port)
        announce(listener)
    else:
        listener = socket.socket(fileno=options.inherit)
        try:
            require_protection(settings, listener.getsockname()[0])
        except SetupError:
            listener.close()
            raise

    from service.http.server import Server

    Server(settings, listener).run()


def _worker(options: argparse.Namespace) -> None:
    settings = _set_up(options)
    settings.require_redis_url()

    from service.wiring import run_worker

    with limits.applying(settings):
        run_worker(settings)


def _own_limits() -> AbstractContextManager[None]:
    # REDIS_URL and the like may be meant for something else, and have no bearing here.
    names = {variable(limit.setting) for limit in limits.ALL}
    return limits.applying(Settings.read({name: text for name, text in os.environ.items() if name in names}))


def _call(options: argparse.Namespace) -> None:
    with _own_limits():
        _compute(options)


def _import(options: argparse.Namespace) -> None:
    """As `call`, but a refusal speaks of flags."""
    try:
        _call(options)
    except Problem as problem:
        known = _import_options()

        def as_flag(match: re.Match[str]) -> str:
            return f"`{known[match[1]].flag}{' ' if match[2] else ''}" if match[1] in known else match[0]

        def reworded(detail: str) -> str:
            return re.sub(r"`(\w+)(?:(=)|(?=`))", as_flag, detail)

        errors = [each | {"detail": reworded(each["detail"])} for each in problem.errors]
        raise Problem(problem.status, reworded(problem.detail), errors) from None


def _import_options() -> dict[str, Any]:
    from service.operations.imports import FILE

    return FILE.options


def _content(path: str) -> bytes:
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
            return read_body(file)
    except OSError as error:
        raise SetupError(f"Cannot read {path}: {error.strerror}.") from None


def _compute(options: argparse.Namespace) -> None:
    files = [(Path(path).name, _content(path)) for path in options.files]
    body = files[0][1]

    from service import tasks
    from service.operations import OPERATIONS
    from service.schemas.upload import Upload

    operation = tasks.find(options.route.strip("/").removeprefix("v1/"))
    if isinstance(operation.request, Upload):
        given = [(name, text) for name in operation.request.options for text in getattr(options, name, None) or ()]
        body = operation.pack(given, files)
    if not options.csv:
        sys.stdout.buffer.writelines((tasks.compute(operation.name, body), b"\n"))
    elif operation.csv:
        sys.stdout.buffer.write(operation.csv(tasks.compute(operation.name, body)))
    else:
        tabular = ", ".join(name for name, each in OPERATIONS.items() if each.csv)
        raise SetupError(f"The result of {operation.name} is not a table. --csv is for {tabular}.")


def _openapi(options: argparse.Namespace) -> None:
    from service.openapi import specification_yaml

    sys.stdout.buffer.write(specification_yaml().encode())


def _set_up(options: argparse.Namespace) -> Settings:
    settings = Settings.read(os.environ, vars(options))
    logs.configure(settings.log_level)
    return settings


def _parser(*, importing: bool) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wearcast",
        description="When to replace a part, from expert judgement and the few failure records there are.",
        epilog="Settings are WEARCAST_* environment variables, and REDIS_URL. A flag overrides its variable.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"wearcast {release()}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: Callable[[argparse.Namespace], None], summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    serve = command("serve", _serve, "Run the API, the workers and, unless REDIS_URL is set, an embedded Valkey.")
    api = command("api", _api, "Run the API alone, against REDIS_URL.")
    for listening in (serve, api):
        listening.add_argument("--host", help=f"the address to listen on (default: {Settings.host})")
        listening.add_argument("--port", help=f"the port to listen on, or 0 for a free one (default: {Settings.port})")
        listening.add_argument(
            "--allow-anonymous",
            action="store_const",
            const="true",
            help="listen beyond loopback even though WEARCAST_API_KEYS is not set",
        )
    serve.add_argument(
        "--data-dir", help="where the embedded Valkey keeps its files (default: ~/.local/state/wearcast)"
    )
    serve.add_argument("--workers", metavar="N", help="how many jobs run at once (default: one a core, at most 8)")
    # How `serve` hands over its listening socket.
    api.add_argument("--inherit", type=int, help=argparse.SUPPRESS)

    worker = command("worker", _worker, "Run one worker, against REDIS_URL.")

    call = command("call", _call, "Do one computation with no server, and print its result.")
    call.add_argument("route", metavar="ROUTE", help="a route of the API, such as plan or cost/optimize")
    call.add_argument("files", metavar="FILE", nargs=1, help="the request as JSON, or - for standard input")
    call.add_argument("--csv", action="store_true", help="print the result's table as CSV, for a route that has one")

    reader = command("import", _import, "Read a life table or a log of work orders, and print its records.")
    reader.set_defaults(route="records/import", csv=False)
    reader.add_argument(
        "files",
        metavar="FILE",
        nargs="+",
        help="CSV, TSV, XLSX, XLS or ODS, or - for standard input. Several are one history",
    )
    # Knowing these takes loading the maths.
    for option in _import_options().values() if importing else ():
        holds = "|".join(option.choices) or ("N" if option.whole else "WORD" if option.repeatable else "TEXT")
        default = f" (default: {option.default})" if option.default else ""
        described = option.description.replace("%", "%%") + default
        reader.add_argument(option.flag, action="append", metavar=holds, help=described)

    for configured in (serve, api, worker, call, reader):
        configured.add_argument(
            "--env-file", metavar="FILE", help="settings as NAME=VALUE lines, which the environment overrides"
        )

    command("openapi", _openapi, "Print the API's specification, as YAML.")
    return parser
