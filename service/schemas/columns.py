"""Lists of plain values, which go between JSON and numpy with no Python code run for each value."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from marshmallow import ValidationError

from domain.arrays import Flags, Floats
from service.schemas.fields import NUMBER_TYPES, Field, NotANumber, described

_NULL = frozenset((type(None),))


class Column(Field):
    """With `gaps`, an item may be null."""

    item_expected: str
    item_types: frozenset[type]
    item_schema: Mapping[str, Any]

    def __init__(self, description: str, *, gaps: bool = False, **others: Any) -> None:
        self.gaps = gaps
        self.expected = f"a list in which each value is {self.item_expected}"
        item = {**self.item_schema, "type": [self.item_schema["type"], "null"]} if gaps else self.item_schema
        self.json_schema = {"type": "array", "items": item}
        super().__init__(description, **others)

    def _check(self, value: Any) -> None:
        if not isinstance(value, list):
            raise self.refusal(value)
        types = self.item_types | _NULL if self.gaps else self.item_types
        if not types.issuperset(map(type, value)):
            raise self._first_refusal(value, lambda item: type(item) in types)

    def _first_refusal(self, value: list[Any], accepted: Callable[[Any], bool]) -> ValidationError:
        index = next(index for index, item in enumerate(value) if not accepted(item))
        expected = self.item_expected + (" or null" if self.gaps else "")
        return ValidationError({index: [f"Must be {expected}, not {described(value[index])}."]})


class Numbers(Column):
    """A gap is read as NaN. An infinite or masked value is written as null, and NaN is a fault."""

    item_expected = "a number"
    item_types = NUMBER_TYPES
    item_schema: Mapping[str, Any] = {"type": "number"}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        self._check(value)
        numbers: Floats = np.array(value, dtype=float)
        numbers += 0.0  # Makes −0 plain 0.
        return numbers

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if value is None:
            return None
        numbers = np.ascontiguousarray(value.filled(np.inf) if np.ma.isMaskedArray(value) else value, dtype=float)
        if np.isnan(numbers).any():
            raise NotANumber(self.name)
        return numbers


class Counts(Numbers):
    """Written without a decimal point. The domain checks that they are whole."""

    item_schema: Mapping[str, Any] = {"type": "integer"}

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if value is not None and self.gaps:
            return [None if each == np.inf else int(each) for each in super()._serialize(value).tolist()]
        return None if value is None else np.ascontiguousarray(value, dtype=np.int64)


class Range(Numbers):
    def __init__(self, description: str, **others: Any) -> None:
        super().__init__(description, **others)
        self.json_schema = {**self.json_schema, "minItems": 2, "maxItems": 2}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        numbers = super()._deserialize(value)
        if len(numbers) != 2:
            raise ValidationError(f"Must be two numbers, [lower, upper], not {len(numbers)}.")
        return tuple(numbers.tolist())


class Marks(Column):
    item_expected = "true, false, 1 or 0"
    item_types = NUMBER_TYPES | {bool}
    item_schema: Mapping[str, Any] = {"anyOf": [{"type": "boolean"}, {"type": "integer", "minimum": 0, "maximum": 1}]}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Flags:
        self._check(value)
        if not {0, 1}.issuperset(value):
            raise self._first_refusal(value, lambda item: item in (0, 1))
        return np.array(value, dtype=bool)

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return None if value is None else np.ascontiguousarray(value, dtype=bool)


class Texts(Column):
    item_expected = "a text in quotes"
    item_types = frozenset((str,))
    item_schema: Mapping[str, Any] = {"type": "string"}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        self._check(value)
        return value
