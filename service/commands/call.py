"""`wearcast call` and `wearcast import`: one operation, from files to standard output."""

import argparse
import re
import sys
from collections.abc import Iterator

import orjson

from service import tasks
from service.commands import terminal
from service.commands.computing import compute, content_of
from service.operations import OPERATIONS
from service.operations.imports import FILE
from service.problems import Problem
from service.schemas.upload import Upload
from service.settings import SetupError
from service.summaries.blocks import Block, Heading, Item


def call(options: argparse.Namespace) -> None:
    files = list(map(content_of, options.files))
    operation = tasks.find(options.route.strip("/").removeprefix("v1/"))
    if options.csv and not operation.csv:
        tabular = ", ".join(name for name, each in OPERATIONS.items() if each.csv)
        raise SetupError(f"The result of {operation.name} is not a table. --csv is for {tabular}.")
    body = operation.pack(import_flags(options), files) if isinstance(operation.request, Upload) else files[0][1]
    with terminal.progress_of(operation.name) as progress:
        result = compute(operation.name, body, progress)
    if options.summary:
        document = orjson.loads(result)
        warnings = [
            with_flags(each["detail"]) if options.importing else each["detail"] for each in document["warnings"]
        ]
        terminal.write([*operation.in_words(document), *warning_list(warnings)], sys.stdout)
    else:
        sys.stdout.buffer.writelines([operation.csv(result)] if options.csv and operation.csv else [result, b"\n"])


def import_files(options: argparse.Namespace) -> None:
    """As `call`, but a refusal speaks of flags."""
    try:
        call(options)
    except Problem as problem:
        errors = [each | {"detail": with_flags(each["detail"])} for each in problem.errors]
        raise Problem(problem.status, with_flags(problem.detail), errors) from None


def import_flags(options: argparse.Namespace) -> list[tuple[str, str]]:
    """The importer's options that were given as flags, as a query would give them."""
    return [(name, text) for name in FILE.options for text in getattr(options, name, None) or ()]


def with_flags(message: str) -> str:
    """A message of the importer, with its options spelled as flags."""

    def as_flag(match: re.Match[str]) -> str:
        return f"`{FILE.options[match[1]].flag}{' ' if match[2] else ''}" if match[1] in FILE.options else match[0]

    return re.sub(r"`(\w+)(?:(=)|(?=`))", as_flag, message)


def warning_list(warnings: list[str]) -> Iterator[Block]:
    if warnings:
        yield Heading("Warnings")
        yield from map(Item, dict.fromkeys(warnings))
