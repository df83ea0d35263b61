"""The `wearcast` command. Each command imports what it needs when it runs: the maths is slow to load."""

import argparse
import json
import os
import socket
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress

from service import environment, limits, logs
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
    options = _parser(importing=bool({"import", "schedule"}.intersection(arguments[:1]))).parse_args(arguments)
    try:
        environment.gather(os.environ, getattr(options, "env_file", None))
        status: int = options.run(options) or 0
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
    return status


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
    from service.commands import call

    with _own_limits():
        (call.import_files if options.importing else call.call)(options)


def _schedule(options: argparse.Namespace) -> int:
    from service.commands.schedule import schedule

    with _own_limits():
        return schedule(options)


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

    def command(name: str, run: Callable[[argparse.Namespace], int | None], summary: str) -> argparse.ArgumentParser:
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
    call.set_defaults(importing=False)
    forms = call.add_mutually_exclusive_group()
    forms.add_argument("--csv", action="store_true", help="print the result's table as CSV, for a route that has one")

    reader = command("import", _call, "Read a life table or a log of work orders, and print its records.")
    reader.set_defaults(route="records/import", csv=False, importing=True)
    for each in (forms, reader):
        each.add_argument("--summary", action="store_true", help="print a few readable lines in place of JSON")

    planner = command("schedule", _schedule, "From a plant's history to each part's advice, and what is due by when.")
    _add_schedule_flags(planner)
    for each, name in ((reader, "FILE"), (planner, "HISTORY")):
        formats = "CSV, TSV, XLSX, XLS or ODS, or - for standard input. Several are one history"
        each.add_argument("files", metavar=name, nargs="+", help=formats)
        if importing:  # Knowing these takes loading the maths.
            _add_import_flags(each)

    for configured in (serve, api, worker, call, reader, planner):
        configured.add_argument(
            "--env-file", metavar="FILE", help="settings as NAME=VALUE lines, which the environment overrides"
        )

    command("openapi", _openapi, "Print the API's specification, as YAML.")
    return parser


def _add_import_flags(parser: argparse.ArgumentParser) -> None:
    from service.operations.imports import FILE

    flags = parser.add_argument_group("how the files are read")
    for option in FILE.options.values():
        holds = "|".join(option.choices) or ("N" if option.whole else "WORD" if option.repeatable else "TEXT")
        default = f" (default: {option.default})" if option.default else ""
        described = option.description.replace("%", "%%") + default
        flags.add_argument(option.flag, action="append", metavar=holds, help=described)


def _add_schedule_flags(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s HISTORY... [--preventive-cost C] [--failure-cost C] [--parts FILE] [options]"
    cost = _number(float, 1e-9, 1e15, "a cost above 0, in digits, such as 1500 or 12.5")
    add = parser.add_argument
    add("--preventive-cost", metavar="C", type=cost, help="of a planned replacement, where the parts sheet has none")
    add("--failure-cost", metavar="C", type=cost, help="of a failure with its downtime, where the parts sheet has none")
    add("--parts", metavar="FILE", help="a spreadsheet of each component's costs, experts and words")
    add("--assets", metavar="FILE", help="a list of the parts in service and their ages, if the history lacks them")
    add("--shutdowns", metavar="FILE", help="a spreadsheet of the planned stops, to list the work for each")
    chance = _number(float, 0.5, 0.999999, "a chance from 0.5 to 0.999999, such as 0.99")
    add(
        "--service-level",
        metavar="P",
        type=chance,
        default=0.95,
        help="the chance that the spares last (default: 0.95)",
    )
    policies = (
        "age, block or minimal_repair (default: age, or minimal_repair for ageing parts that are mostly repaired)"
    )
    add("--policy", metavar="NAME", choices=("age", "block", "minimal_repair"), help=policies)
    days = _number(int, 1, 36525, "a whole number of days from 1 to 36525")
    add("--within", metavar="DAYS", type=days, default=90, help="how far ahead to list and forecast (default: 90)")
    share = _number(float, 1e-6, 1, "a share above 0 and at most 1, such as 0.25")
    add("--usage", metavar="SHARE", type=share, help="the share of the time that parts run, if ages are running time")
    forms = parser.add_mutually_exclusive_group()
    forms.add_argument("--csv", action="store_true", help="print every part's plan as CSV")
    forms.add_argument("--json", action="store_true", help="print the whole result as JSON")
    forms.add_argument("--write-parts", metavar="FILE", help="write a parts sheet to fill in, and plan nothing")


def _number(kind: type[float], least: float, most: float, expected: str) -> Callable[[str], float]:
    def read(text: str) -> float:
        with suppress(ValueError):
            if least <= (value := kind(text)) <= most:
                return value
        raise argparse.ArgumentTypeError(f"must be {expected}, not {text[:40]!r}")

    return read
