"""One computation: its route, its schemas, its function and an estimate of its cost."""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any

import orjson
from marshmallow import Schema, ValidationError

from domain.arrays import Progress, no_progress
from domain.errors import TOO_EXTREME, InvalidInput
from service import limits
from service.documents import read_json
from service.imports.unclear import Unclear
from service.problems import Problem, pointer
from service.schemas.base import Union, Value, errors_of
from service.schemas.upload import Upload
from service.summaries.blocks import Block

log = logging.getLogger(__name__)

_MOST_ERRORS = 50
_QUESTION = ("source", "row", "column", "option", "options", "choices", "value", "row_count")


@dataclass(frozen=True)
class Round:
    """Pieces of like effort, and the share of the request's work that is done once they are."""

    pieces: list[bytes]
    until: float = 1.0


@dataclass(frozen=True)
class Division:
    """How several workers share a large request. The answer must be the bytes that `compute` gives for it whole.

    Each function may run in another process, and more than once.
    """

    split: Callable[[Any], Round | None]
    """From what `load` made of the request to the first round. With fewer than two pieces, it runs whole."""
    piece: Callable[[bytes, Progress], bytes]
    join: Callable[[Any, list[bytes]], bytes | Round]
    """From the request and a round's results, in order, to the result's JSON or the next round."""


@dataclass(frozen=True)
class Operation:
    name: str
    """The route, after /v1/."""
    summary: str
    description: str
    request: Value | Union | Upload
    result: Schema
    run: Callable[[Any, Progress], Any]
    """From what `request` builds to what `result` writes."""
    seconds: Callable[[Any], float]
    """Roughly how long `run` will take, judged from the request's size."""
    example: Mapping[str, Any]
    """The request's JSON. For an upload, the text of the `file` and any options."""
    in_words: Callable[[Any], Iterable[Block]]
    """From the result's parsed JSON to a few readable lines."""
    memory: Callable[[Any], float] = lambda request: 0
    """Roughly how many bytes `run` will need, where that can be out of proportion to the request."""
    work_limit: limits.Limit = limits.WORK
    memory_limit: limits.Limit = limits.MEMORY
    division: Division | None = None
    csv: Callable[[bytes], bytes] | None = None
    """From the result's JSON to its table, in UTF-8."""

    def pack(self, options: Iterable[tuple[str, str]], files: bytes | Sequence[tuple[str, bytes]]) -> bytes:
        """The body of an operation that takes files. Its options are checked here, whoever goes on to read it."""
        assert isinstance(self.request, Upload)
        with self.refusing():
            return self.request.pack(options, files)

    def parse(self, body: bytes) -> object:
        """What `load` takes."""
        return body if isinstance(self.request, Upload) else read_json(body)

    def load(self, body: object) -> Any:
        try:
            with limits.tallying():
                return self.request.load(body)
        except ValidationError as error:
            errors = islice(errors_of(error.messages), _MOST_ERRORS)
            # marshmallow lists unknown fields in no fixed order.
            raise Problem.invalid(sorted(errors, key=lambda each: each["pointer"])) from None
        except ArithmeticError as error:
            raise self._beyond_reach(error) from None

    def admit(self, request: Any) -> float:
        """The seconds that a request should take. It is refused if they, or the memory it needs, are over the limit."""
        with self.refusing():
            seconds = self.seconds(request)
            if refusal := self.work_limit.refusal(seconds) or self.memory_limit.refusal(self.memory(request)):
                raise InvalidInput(refusal)
        return seconds

    def compute(self, request: Any, progress: Progress = no_progress) -> bytes:
        with self.refusing():
            return self.written(self.run(request, progress))

    def written(self, result: Any) -> bytes:
        return orjson.dumps(self.result.dump(result), option=orjson.OPT_SERIALIZE_NUMPY)

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """Raise whatever the maths rejects as a problem."""
        try:
            yield
        except InvalidInput as error:
            others = error.others if isinstance(error, Unclear) else ()
            raise Problem.invalid(list(map(error_entry, (error, *others)))) from None
        except ArithmeticError as error:
            raise self._beyond_reach(error) from None

    def _beyond_reach(self, error: ArithmeticError) -> Problem:
        log.warning("The arithmetic of %s broke down", self.name, exc_info=error)
        return Problem.invalid([{"pointer": "", "detail": TOO_EXTREME}])


def error_entry(error: InvalidInput) -> dict[str, Any]:
    """A refusal as an item of a problem's `errors`."""
    entry: dict[str, Any] = {"pointer": pointer(error.path), "detail": str(error)}
    if isinstance(error, Unclear):
        question = {name: getattr(error, name) for name in _QUESTION} | {"rows": list(map(asdict, error.rows))}
        entry |= {name: value for name, value in question.items() if value not in (None, (), [])}
    return entry
