"""Which request, and which job, the current thread works for. Logs tell both, and a job remembers its request."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# The fields that every line of the log gains. The dictionary is replaced, and never changed.
FIELDS: ContextVar[dict[str, object]] = ContextVar("fields", default={})  # noqa: B039


def request_id() -> str:
    return str(FIELDS.get().get("request_id", ""))


@contextmanager
def logging_with(fields: dict[str, object]) -> Iterator[None]:
    """Give these fields to every line that is logged in the block."""
    token = FIELDS.set(fields)
    try:
        yield
    finally:
        FIELDS.reset(token)
