"""One column of a table, which knows how to point at its rows."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Integers
from service.imports.cells import Cells
from service.imports.unclear import Unclear, counted, quoted

GAPS = frozenset(["", "-", "--", "–", "—", ".", "*", "na", "n/a", "n.a.", "nan", "nat", "null", "none", "\\n", "<na>"])


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    role: str
    cells: Cells
    rows: Integers  # From 1.

    def take(self, which: Flags | Integers) -> "Column":
        return Column(self.name, self.role, self.cells.take(which), self.rows[which])

    def where(self, holds: Callable[[str], object]) -> Flags:
        """The rows whose text passes a test, which is made once for each different text."""
        texts, codes = self.cells.distinct
        return np.array([bool(holds(text)) for text in texts], bool)[codes]

    def question(self, about: Flags, message: str, *options: str, choices: Iterable[str] = ()) -> Unclear:
        """A question about some rows. `{}` in the message is the first one's cell."""
        value, others = self.cells.text(int(about.argmax())), int(about.sum()) - 1
        message = _with_cell(message, value) + (f" The same goes for {counted(others, 'more row')}." if others else "")
        return Unclear(message, column=self.name, options=options, choices=choices, value=value, rows=self.rows[about])

    def settle(self, unclear: Flags, message: str, *options: str, choices: Iterable[str]) -> None:
        """Ask which of the `choices` holds, if some rows can be read in more than one way."""
        if unclear.any():
            question = self.question(unclear, message, *options, choices=choices)
            question.meanwhile = {options[0]: question.choices[0]}
            raise question

    def check(self, bad: Flags, message: str, *options: str, choices: Iterable[str] = ()) -> None:
        """Refuse the bad rows, if there are any. The message's first sentence is why one would be skipped."""
        if bad.any():
            question = self.question(bad, message, *options, "bad_rows", choices=choices if options else ["skip"])
            question.args = (f"{question.args[0]} To leave such rows out, set `bad_rows` to skip.",)
            texts, codes = self.cells.take(bad).distinct
            fault = message.partition(". ")[0].removesuffix(".")
            reasons = [f"Column {quoted(self.name)}: {_with_cell(fault, text)}." for text in texts]
            question.faults = np.array(reasons, object)[codes].tolist()
            raise question

    def demand(self, bad: Flags, problem: str) -> None:
        """The same, where either the cell is wrong or this is the wrong column."""
        option = f"{self.role}_column"
        self.check(bad, f"{problem} Correct the row, or name another column with `{option}`.", option)


def _with_cell(message: str, text: str) -> str:
    return message.replace("{}", quoted(text) if text else "A blank", 1)
