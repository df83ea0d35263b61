"""A request whose body is one file or several, and whose options come beside it as text: in a query, or as flags."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from difflib import get_close_matches
from typing import Any, Generic, TypeVar, get_args, get_type_hints

import orjson

from service.imports.unclear import Unclear, quoted

Options = TypeVar("Options")

_LONGEST_TEXT = 500
_FILES = "files"


@dataclass(frozen=True)
class Option:
    name: str
    description: str
    choices: tuple[str, ...]
    default: Any
    whole: bool
    ordered: bool

    @property
    def repeatable(self) -> bool:
        return isinstance(self.default, tuple)

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def read(self, text: str) -> str | int:
        if len(text) > _LONGEST_TEXT or re.search("[\ud800-\udfff]", text):
            message = f"`{self.name}` must be text in UTF-8, of at most {_LONGEST_TEXT} characters."
            raise Unclear(message, options=[self.name])
        if self.whole and not re.fullmatch("[0-9]{1,9}", text.strip()):
            message = f"`{self.name}` must be a whole number, not {quoted(text)}."
            raise Unclear(message, options=[self.name], value=text)
        return int(text) if self.whole else text


@dataclass(frozen=True)
class Files(Generic[Options]):
    named: list[tuple[str, bytes]]
    """Each file's name and content. A lone file has no name, so that how it was sent makes no difference."""
    options: Options


class Upload:
    """`makes` is a dataclass of the options, with a `description` and `choices` in each field's metadata.

    Options and files are packed into one body, which is all that the cache and the workers need know of.
    """

    def __init__(self, makes: type[Any], description: str) -> None:
        self._makes = makes
        self.description = description
        types = get_type_hints(makes)
        self.options = {
            each.name: Option(
                each.name,
                each.metadata["description"],
                each.metadata["choices"],
                each.default,
                whole=int in (types[each.name], *get_args(types[each.name])),
                ordered=each.metadata["ordered"],
            )
            for each in fields(makes)
        }

    def pack(self, given: Iterable[tuple[str, str]], files: bytes | Sequence[tuple[str, bytes]]) -> bytes:
        """The same bytes for any order of the options. An empty value, as a form sends, is no value."""
        values: dict[str, Any] = {}
        for name, text in given:
            if (option := self.options.get(name)) is None:
                raise self._unknown(name)
            if not text:
                continue
            if option.repeatable:
                values.setdefault(name, []).append(option.read(text))
            elif name in values:
                repeatable = ", ".join(f"`{each.name}`" for each in self.options.values() if each.repeatable)
                raise Unclear(f"Give `{name}` once. Those that may be repeated are {repeatable}.", options=[name])
            else:
                values[name] = option.read(text)
        head, named = asdict(self._options(values)), [("", files)] if isinstance(files, bytes) else files
        if len(named) > 1:
            head[_FILES] = [(name.encode(errors="replace").decode()[:200], len(data)) for name, data in named]
        return b"".join((orjson.dumps(head), b"\n", *(data for _, data in named)))

    def load(self, body: Any) -> Files[Any]:
        start = body.index(b"\n") + 1
        head, named = orjson.loads(body[:start]), []
        for name, size in head.pop(_FILES, [("", len(body) - start)]):
            named.append((name, body[start : start + size]))
            start += size
        return Files(named, self._options(head))

    def _options(self, values: Mapping[str, Any]) -> Any:
        """A job that an earlier release queued may hold one value, or null, for an option that now takes several."""
        given = {name: value for name, value in values.items() if value is not None}
        for name, value in given.items():
            if (option := self.options[name]).repeatable:
                distinct = dict.fromkeys([value] if isinstance(value, str) else value)
                given[name] = tuple(distinct if option.ordered else sorted(distinct))
        return self._makes(**given)

    def _unknown(self, name: str) -> Unclear:
        name = name[:60].encode(errors="replace").decode()
        hint = "".join(f" Perhaps `{each}`?" for each in get_close_matches(name.lower(), self.options, 1, 0.7))
        known = ", ".join(f"`{each}`" for each in self.options)
        return Unclear(f"There is no option {quoted(name)}.{hint} The options are {known}.", value=name)
