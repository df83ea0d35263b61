"""JSON Schema for our schemas. Every field is one of ours, and says itself what it takes."""

import inspect
from typing import Any

from marshmallow import RAISE, Schema, missing

from service.schemas.base import NumberOr, OneOf, Union, Value
from service.schemas.fields import Field, ListOf, Object


class Components:
    """Collects what the paths refer to."""

    def __init__(self) -> None:
        self._sections: dict[str, dict[str, Any]] = {"schemas": {}}

    def document(self) -> dict[str, Any]:
        return {section: dict(sorted(entries.items())) for section, entries in self._sections.items()}

    def add(self, section: str, name: str, definition: dict[str, Any]) -> dict[str, str]:
        self._sections.setdefault(section, {})[name] = definition
        return {"$ref": f"#/components/{section}/{name}"}

    def refer(self, schema: Schema | Union) -> dict[str, str]:
        name = schema.name if isinstance(schema, Union) else type(schema).__name__.removesuffix("Schema")
        schemas = self._sections["schemas"]
        if name not in schemas:
            schemas[name] = {}  # A lifetime refers to itself.
            schemas[name] = self._union(schema) if isinstance(schema, Union) else self._object(schema)
        return {"$ref": f"#/components/schemas/{name}"}

    def _union(self, union: Union) -> dict[str, Any]:
        variants = {kind: self.refer(schema) for kind, schema in union.variants.items()}
        mapping = {kind: reference["$ref"] for kind, reference in variants.items()}
        return {
            "description": union.description,
            "oneOf": list(variants.values()),
            "discriminator": {"propertyName": "kind", "mapping": mapping},
        }

    def _object(self, schema: Schema) -> dict[str, Any]:
        fields = {name: field for name, field in schema.fields.items() if isinstance(field, Field)}
        # In a result, an optional field is left out, and never null for that reason alone.
        sent = isinstance(schema, Value)
        properties = {name: self._field(field, sent) for name, field in fields.items()}
        definition: dict[str, Any] = {"description": inspect.getdoc(schema), "type": "object", "properties": properties}
        if required := [name for name, field in fields.items() if field.required]:
            definition["required"] = required
        return definition | ({"additionalProperties": False} if schema.unknown == RAISE else {})

    def _field(self, field: Field, sent: bool) -> dict[str, Any]:
        definition: dict[str, Any]
        if isinstance(field, Object | OneOf):
            definition = self.refer(field.schema if isinstance(field, Object) else field.union)
            definition = {"anyOf": [{"type": "number"}, definition]} if isinstance(field, NumberOr) else definition
        elif isinstance(field, ListOf):
            definition = {"type": "array", "items": self._field(field.item, sent)}
        else:
            definition = dict(field.json_schema)
        if field.nullable or (sent and field.allow_none):
            plain = isinstance(definition.get("type"), str) and "enum" not in definition
            null = {"anyOf": [definition, {"type": "null"}]}
            definition = definition | {"type": [definition["type"], "null"]} if plain else null
        if field.load_default is not missing:
            definition["default"] = field.load_default
        return ({"description": field.metadata["description"]} if field.metadata["description"] else {}) | definition
