"""Writing for a person: paragraphs and tables in 80 columns, and progress. Users' text stays text."""

import re
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from typing import TextIO

from rich.cells import cell_len, chop_cells

from domain.arrays import Progress, no_progress
from service.summaries.blocks import Block, Heading, Item, Table

WIDTH = 80

_GAP = "  "
_NARROWEST = 8
_PATIENCE = 1.0  # Seconds before progress is shown.
# What a terminal would obey, or would show out of order.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""With each control character spelled out.

    >>> print(printable("seal\x1b[2J"))
    seal\x1b[2J
    """
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def write(blocks: Iterable[Block], stream: TextIO) -> None:
    """All or nothing. Headings are bold on a terminal, and nothing else differs from what a pipe gets."""
    lines, last = list[str](), None
    for block in blocks:
        close = isinstance(last, Heading) or (isinstance(last, Item) and isinstance(block, Item))
        if last is not None and (isinstance(block, Heading) or not close):
            lines.append("")
        if isinstance(block, Table):
            lines += _table(block)
        elif isinstance(block, Heading):
            lines += [f"\x1b[1m{line}\x1b[0m" if _is_terminal(stream) else line for line in _wrapped(block.text)]
        else:
            lines += _wrapped(block.text, "- ") if isinstance(block, Item) else _wrapped(block)
        last = block
    text, encoding = "".join(f"{line}\n" for line in lines), stream.encoding or "utf-8"
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))


def _is_terminal(stream: TextIO) -> bool:
    from rich.console import Console

    return stream.isatty() and not (console := Console(file=stream)).is_dumb_terminal and not console.no_color


def _wrapped(text: str, mark: str = "") -> list[str]:
    indent = " " * len(mark)
    lines = textwrap.wrap(printable(text), WIDTH, initial_indent=mark, subsequent_indent=indent, break_on_hyphens=False)
    return [piece for line in lines for piece in _folded(line, WIDTH)]


def _folded(text: str, width: int) -> list[str]:
    return [text] if cell_len(text) <= width else chop_cells(text, width)


def _table(table: Table) -> Iterator[str]:
    """Words that are too long for their column go on in the next line. Rich's own table takes a millisecond a row."""
    rows = [list(map(printable, row)) for row in (table.titles, *table.rows)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    while (excess := sum(widths) + len(_GAP) * (len(widths) - 1) - WIDTH) > 0 and max(widths) > _NARROWEST:
        longest = max(widths[: table.texts], default=0)
        widest = widths.index(longest if longest > _NARROWEST else max(widths))
        widths[widest] -= max(min(excess, widths[widest] - WIDTH), 1)
    for row in rows:
        for line in zip_longest(*map(_folded, row, widths), fillvalue=""):
            spaces = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
            cells = (
                cell + space if place < table.texts else space + cell
                for place, (cell, space) in enumerate(zip(line, spaces, strict=True))
            )
            yield _GAP.join(cells).rstrip()


@contextmanager
def progress_of(work: str) -> Iterator[Progress]:
    """A bar on standard error, once the work has taken a while. A pipe or a file gets none."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    import rich.console
    import rich.progress

    # With no thread of its own, since the work may fork.
    bar = rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True, auto_refresh=False)
    task, due = bar.add_task(work, total=1), time.monotonic() + _PATIENCE

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.1
            bar.update(task, completed=share)
            bar.start()
            bar.refresh()

    try:
        yield report
    finally:
        if bar.live.is_started:
            bar.stop()
