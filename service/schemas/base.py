"""Schemas that turn JSON into domain values, schemas of results, and unions told apart by `kind`."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from marshmallow import INCLUDE, Schema, ValidationError, missing, post_load
from marshmallow.exceptions import SCHEMA

from domain.errors import InvalidInput
from service.problems import pointer, with_routes
from service.schemas.fields import NUMBER_TYPES, Choice, Field, ListOf, Object, Text

_ENOUGH_UNKNOWN = 20


class Value(Schema):
    """An object of a request. Its docstring is its description in the specification."""

    makes: Callable[..., Any] = dict
    """The domain class whose arguments are the fields."""

    def __init__(self) -> None:
        super().__init__()
        known = ", ".join(f"`{name}`" for name in self.fields)
        self.error_messages |= {"unknown": f"Unknown field. Those here are {known}.", "type": "Must be a JSON object."}

    def load(self, data: Any, **options: Any) -> Any:
        """Of very many unknown fields only the first are reported, as each would cost a message."""
        if isinstance(data, dict) and len(data) > (most := len(self.fields) + _ENOUGH_UNKNOWN):
            data = dict(islice(data.items(), most)) | {name: data[name] for name in self.fields if name in data}
        return super().load(data, **options)

    def get_attribute(self, obj: Any, attr: str, default: Any) -> Any:
        """A field with no value is not written, unless null has a meaning there."""
        value = super().get_attribute(obj, attr, default)
        return missing if value is None and not getattr(self.fields.get(attr), "nullable", False) else value

    def build(self, **values: Any) -> Any:
        """Make the domain value from the fields that were given."""
        return self.makes(**values)

    @post_load
    def _build(self, values: dict[str, Any], **_: Any) -> Any:
        try:
            return self.build(**{name: value for name, value in values.items() if value is not None})
        except InvalidInput as error:
            messages: Any = {SCHEMA: [str(error)]}
            for step in reversed(error.path):
                messages = {step: messages}
            raise ValidationError(messages) from None


class Part(Schema):
    """An object within a result."""

    class Meta:
        unknown = INCLUDE  # Tells clients that later releases may add fields.

    def get_attribute(self, obj: Any, attr: str, default: Any) -> Any:
        """An optional field is written only if it was asked for, and so has a value."""
        value = super().get_attribute(obj, attr, default)
        return missing if value is None and attr in self.fields and not self.fields[attr].required else value


class WarningSchema(Part):
    """Something that was assumed, clamped or skipped."""

    code = Text("What kind of warning this is, for programs.")
    detail = Text("What happened and what to do about it, for people.")

    def get_attribute(self, obj: Any, attr: str, default: Any) -> str:
        return with_routes(getattr(obj, attr))


class Result(Part):
    warnings = ListOf(Object(WarningSchema), "Whatever was assumed, clamped or skipped.", of="caveats")


class Union:
    """Objects of several kinds, each with a schema whose `kind` field has one choice."""

    def __init__(self, name: str, description: str) -> None:
        self.name = name
        self.description = description
        self.variants: dict[str, Value] = {}
        self._kinds: dict[type, str] = {}

    def variant(self, writes: type | None = None) -> Callable[[type["Variant"]], type["Variant"]]:
        """Register a schema. With `writes`, it reads and writes that domain class, whose arguments are its fields."""

        def register(schema: type[Variant]) -> type[Variant]:
            instance = schema()
            self.variants[instance.tag] = instance
            if writes:
                self._kinds[writes] = instance.tag
                schema.makes = writes
            return schema

        return register

    def load(self, value: Any) -> Any:
        if not isinstance(value, dict):
            raise ValidationError("Must be a JSON object.")
        kind = value.get("kind")
        if not isinstance(kind, str) or kind not in self.variants:
            fault = "Must be" if "kind" in value else "Is missing; give"
            raise ValidationError({"kind": [f"{fault} one of {', '.join(self.variants)}."]})
        return self.variants[kind].load(value)

    def dump(self, value: Any) -> Any:
        return self.variants[self._kinds[type(value)]].dump(value)


class Kind(Choice):
    """The `kind` of a variant."""

    def __init__(self, tag: str, *, implied: bool = False) -> None:
        super().__init__([tag], "Which kind of object this is.", **({"default": tag} if implied else {}))
        self.dump_default = tag


class Variant(Value):
    """One kind of a union. Its `build` is not given the `kind`."""

    @property
    def tag(self) -> str:
        return str(self.fields["kind"].dump_default)

    @post_load
    def _build(self, values: dict[str, Any], **_: Any) -> Any:
        return super()._build(values | {"kind": None})


class OneOf(Field):
    expected = "an object with a `kind`"

    def __init__(self, union: Union, description: str = "", **others: Any) -> None:
        self.union = union
        super().__init__(description, **others)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return self.union.load(value)

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return None if value is None else self.union.dump(value)


class NumberOr(OneOf):
    expected = "a number or an object with a `kind`"

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if type(value) not in (dict, *NUMBER_TYPES):
            raise self.refusal(value)
        return self.union.load(value) if isinstance(value, dict) else float(value)


def errors_of(messages: Any, path: Sequence[str | int] = ()) -> Iterator[dict[str, str]]:
    """Flatten marshmallow's tree of messages into `{pointer, detail}`."""
    if isinstance(messages, dict):
        for step, inner in messages.items():
            yield from errors_of(inner, path if step == SCHEMA else (*path, step))
    else:
        for detail in messages:
            yield {"pointer": pointer(path), "detail": detail}
