"""How `wearcast schedule` refuses its input: in words, and in terms of its own flags, files and rows."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from service.commands.call import with_flags
from service.imports import Unclear
from service.imports.unclear import counted
from service.summaries.blocks import Block, Item

_LONGEST_ROW = 150
_FLAGLESS = re.compile(r"(?<=[.?]) [^.?]*`(?!decimal|encoding|date_order|unit|as_of)\w+`[^.?]*\.")
# What only a program could act on.
_FOR_PROGRAMS = re.compile(r"(?<=[.?]) [^.?]*(`(?!-)|/v1/)[^.?]*\.")
_RESULT_FIELDS = {"`terms`": "the commonest words, which --write-parts lists", "`assets`": "the schedule"}


class Refusal(Exception):
    """Input that a command cannot use, with a message for each fault."""

    def __init__(self, *blocks: Block) -> None:
        super().__init__()
        self.blocks = blocks


def plain_words(message: str, *, of_import: bool = True) -> str:
    """A message of the API for someone who has only this command."""
    for name, words in _RESULT_FIELDS.items():
        message = message.replace(name, words)
    message = re.sub(r"`(--[^`]*|-)`", r"\1", with_flags(message) if of_import else message)
    return re.sub(r"`(\w+)`", lambda name: name[1].replace("_", " "), _FOR_PROGRAMS.sub("", message))


@contextmanager
def reading(files: Sequence[str], *, flagged: bool = True) -> Iterator[None]:
    """Refuse with every question that the block raises about these files. `flagged`: the import's flags are theirs."""
    try:
        yield
    except Unclear as first:
        blocks: list[Block] = []
        for question in (first, *first.others):
            text = (
                str(question) if flagged else _FLAGLESS.sub("", re.sub(r", or name another [^.]*", "", str(question)))
            )
            where = "" if question.source else f"{', '.join(files)}: "
            many = (question.row_count or 0) > 1 and "The same goes" not in text and question.concerned is not None
            blocks.append(where + plain_words(text) + f" It concerns {counted(question.row_count or 0, 'row')}." * many)
            shown = question.rows if question.concerned is not None else ()
            blocks += [Item(f"Row {each.row}: {' | '.join(each.cells)[:_LONGEST_ROW]}") for each in shown]
        raise Refusal(*blocks) from None
