"""A YAML file as dicts, lists and text. A draft may hold anything anywhere, so nothing is assumed."""

from dataclasses import fields
from typing import Any

from builder.drafting.yaml_edits import given
from builder.model.plain import plain
from builder.sources.yaml_files import shape_keys

Tree = dict[str, Any]


def keys_in(held: object) -> Tree:
    return held if isinstance(held, dict) else {}


def rows_in(held: object) -> list[Any]:
    return held if isinstance(held, list) else []


def is_blank_row(row: object) -> bool:
    return isinstance(row, dict) and not given(without_blank_rows(row))


def without_blank_rows(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {key: without_blank_rows(value) for key, value in tree.items()}
    if isinstance(tree, list):
        return [without_blank_rows(row) for row in tree if not is_blank_row(row)]
    return tree


def in_model_order(shape: Any, tree: Any) -> Any:
    """A form's tree comes back with its keys sorted, and a file should read as the manual does."""
    if isinstance(tree, list):
        return [in_model_order(shape, row) for row in tree]
    if not (isinstance(tree, dict) and (keys := shape_keys(shape))):
        return tree
    return {key: in_model_order(keys.get(key), tree[key]) for key in keys | tree if key in tree}


def switched_on(shape: Any) -> Tree:
    """A group is on whenever it is in the file. A blank would be dropped, so it gets one default."""
    first = next(field for field in fields(shape) if field.default)
    return {first.name: plain(first.default)}


def in_one_line(tree: object) -> str:
    if isinstance(tree, dict):
        tree = [value for key, value in tree.items() if key != "code"]
    return " ".join(map(in_one_line, tree)) if isinstance(tree, list) else str(tree)
