"""How much of a file of commands is whole.

A command is `*<count>\\r\\n` and then that many times `$<length>\\r\\n<bytes>\\r\\n`. Those between MULTI and EXEC are
one write. The servers' own loaders are no judge of this: they take zeros for the end of a value, and drop everything
after a damaged length as if the file had been cut there.
"""

import mmap
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

_NAME = re.compile(rb"\*([1-9]\d{0,9})\r\n\$(\d{1,2})\r\n([A-Za-z]+)(?=\r\n)")
# With the end of the argument before it, so that one match checks both.
_LENGTH = re.compile(rb"\r\n\$(\d{1,12})\r\n")
_ANNOTATION = re.compile(rb"#[ -~]*\r\n")
_BLOCK_BYTES = 1 << 20


@dataclass(frozen=True)
class Damage:
    whole_bytes: int
    """Where the last whole write before the damage ends."""
    lost_bytes: int
    zeros: int
    """How many of the lost bytes are zero."""
    begun: Counter[str]
    """The commands, by name, of the write that the damage interrupts."""
    followed: bool
    """Whether a whole command comes after the damage."""


def scan(path: Path) -> Damage | None:
    """The first damage in a file, if there is any."""
    if not path.stat().st_size:
        return None
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        size, at, whole = len(data), 0, 0
        transaction: list[bytes] | None = None
        while at < size:
            head = _NAME.match(data, at)
            if head and (end := _end(data, head)):
                name = head[3].upper()
                if name == b"MULTI":
                    transaction = []
                elif name == b"EXEC":
                    transaction = None
                elif transaction is not None:
                    transaction.append(name)
                at = end
            elif annotation := _ANNOTATION.match(data, at):
                at = annotation.end()
            else:
                break
            if transaction is None:
                whole = at
        if whole == size:
            return None
        cut = _NAME.match(data, at)
        names = [*(transaction or ()), *([cut[3].upper()] if cut else ())]
        return Damage(
            whole_bytes=whole,
            lost_bytes=size - whole,
            zeros=sum(data[start : start + _BLOCK_BYTES].count(0) for start in range(whole, size, _BLOCK_BYTES)),
            begun=Counter(name.decode() for name in names),
            followed=_holds_command(data, at + 1),
        )


def _end(data: mmap.mmap, head: re.Match[bytes]) -> int | None:
    """Where the command that begins so ends, if it is whole."""
    if int(head[2]) != len(head[3]):
        return None
    at = head.end()
    for _ in range(int(head[1]) - 1):
        length = _LENGTH.match(data, at)
        if length is None:
            return None
        at = length.end() + int(length[1])
    return at + 2 if data[at : at + 2] == b"\r\n" else None


def _holds_command(data: mmap.mmap, at: int) -> bool:
    while head := _NAME.search(data, at):
        if _end(data, head):
            return True
        at = head.end()
    return False
