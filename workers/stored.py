"""A long value in Redis, read a block at a time, so that a web process never holds a large result whole."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from workers.connection import Unavailable

BLOCK_BYTES = 1 << 20


@dataclass(frozen=True)
class Stored:
    size: int
    block: Callable[[int], bytes]
    """Reads the block of this number. It is empty if the value has gone meanwhile."""

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[bytes]:
        for number in range(-(-self.size // BLOCK_BYTES)):
            if not (block := self.block(number)):
                raise Unavailable("The result was dropped while it was being sent. Send the request again.")
            yield block


Result = bytes | Stored
"""A result of one block or less is simply its bytes."""
