"""JSON Schemas of the YAML files, for editors that check and complete as staff type."""

import json
from typing import Any

from builder.model.kinds import KINDS
from builder.model.labels import captions
from builder.model.places import River
from builder.model.site import Settings
from builder.sources.yaml_files import adapter, shape_keys

SCHEMAS = {"record": "bulletins/**/*.yaml", "river": "rivers/*.yaml", "site": "site.yaml"}


def schema_text(name: str) -> str:
    definitions: dict[str, Any] = {}
    schema: dict[str, Any] = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"Hayami {name}",
    }
    if name == "record":
        schema |= {
            "type": "object",
            "required": ["type"],
            "properties": {"type": {"enum": list(KINDS)}},
        }
        schema["allOf"] = [
            {"if": {"properties": {"type": {"const": key}}}, "then": _define(kind, definitions)}
            for key, kind in KINDS.items()
        ]
        for key, kind in KINDS.items():
            definitions[kind.__name__]["properties"]["type"] = {"const": key}
    else:
        schema |= _define(River if name == "river" else Settings, definitions)
    return json.dumps(schema | {"$defs": definitions}, ensure_ascii=False, indent=1) + "\n"


def _define(shape: type, definitions: dict[str, Any]) -> dict[str, str]:
    if shape.__name__ not in definitions:
        found = adapter(shape).json_schema()
        notes, properties = captions(shape), {}
        for key, inner in shape_keys(shape).items():
            if inner:
                _define(inner, definitions)
            kept = {
                k: v for k, v in found["properties"][key].items() if k not in ("title", "default")
            }
            # A key that is left blank counts as not given.
            if key not in found.get("required", ()) and {"type": "null"} not in kept.get(
                "anyOf", ()
            ):
                kept = {"anyOf": [kept, {"type": "null"}]}
            properties[key] = kept | ({"description": notes[key]} if key in notes else {})
        definitions[shape.__name__] = {
            "type": "object",
            "properties": properties,
            "required": found.get("required", []),
            "additionalProperties": False,
        }
    return {"$ref": f"#/$defs/{shape.__name__}"}
