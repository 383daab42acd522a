"""Staff's YAML files to the model."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar, get_args, get_type_hints

from pydantic import TypeAdapter, ValidationError

from builder.model.fields import Name
from builder.model.kinds import KINDS, TYPE
from builder.model.origin import Origin, Sourced
from builder.model.record import ACTIONS, Action, Record
from builder.model.reports import Pending
from builder.problems import ContentError, Fault, InvalidError, KeyPath, Problem
from builder.sources import key_faults
from builder.sources.ticks import ticks_in
from builder.sources.yaml_tree import load_tree

T = TypeVar("T")


@cache
def adapter(shape: Any) -> TypeAdapter[Any]:
    return TypeAdapter(shape)


def read_shape(shape: type[T], file: str, text: str) -> Sourced[T]:
    return validated(shape, *_tree(file, text))


def read_glossary(file: str, text: str) -> dict[str, str]:
    return read_shape(dict[Name, Name], file, text).value


def read_record(file: str, text: str) -> Sourced[Record]:
    tree, origin, problems = _tree(file, text)
    try:
        kind = KINDS[str(TYPE.read(tree.pop("type", "")))]
    except InvalidError as failure:
        problem = origin.locate(key_faults.bad_value(("type",), failure))
        raise ContentError([*problems, problem]) from None
    if tree.get("status") == "":  # rules ask the origin whether a status was given
        del origin.lines["status",]
    if str(tree.get("action")).strip() not in (Action.CANCEL, ACTIONS[Action.CANCEL]):
        absent = [key for key in kind.NEEDS if not tree.get(key)]
        problems += [origin.locate(key_faults.missing((key,))) for key in absent]
    sourced: Sourced[Record] = validated(kind, tree, origin, problems)
    if kind.STATES_LEVEL and not sourced.value.public:
        raise ContentError([origin.locate(key_faults.CANNOT_BE_PRIVATE)])
    return replace(sourced, ticks=ticks_in(text))


def _tree(file: str, text: str) -> tuple[dict[str, Any], Origin, list[Problem]]:
    tree, lines, faults = load_tree(text)
    if not isinstance(tree, dict):
        raise key_faults.not_keys_and_values()
    return tree, Origin(file, lines), [fault.at(file) for fault in faults]


def validated(shape: Any, tree: Any, origin: Origin, problems: list[Problem]) -> Sourced[Any]:
    try:
        value = adapter(shape).validate_python(_without_blanks(shape, tree))
    except ValidationError as failure:
        found = failure.errors(include_url=False, include_input=False)
        problems += [origin.locate(_fault(shape, detail)) for detail in found]
    if problems:
        raise ContentError(problems)
    return Sourced(value, origin)


@cache
def shape_keys(shape: Any) -> dict[str, Any]:
    """The keys of a shape, each with the shape inside it, if any."""
    if not (isinstance(shape, type) and is_dataclass(shape)):
        return {}
    hints = get_type_hints(shape)
    return {field.name: _inner(hints[field.name]) for field in fields(shape)}


def _inner(hint: Any) -> Any:
    if hint is Pending:  # typed as a word, not as keys
        return None
    return hint if is_dataclass(hint) else next(filter(None, map(_inner, get_args(hint))), None)


def _without_blanks(shape: Any, tree: Any) -> Any:
    """A known key that is left blank counts as not given."""
    if isinstance(tree, list):
        return [_without_blanks(shape, item) for item in tree]
    if not isinstance(tree, dict):
        return tree
    keys = shape_keys(shape)
    return {
        key: _without_blanks(keys.get(key), value)
        for key, value in tree.items()
        if value != "" or key not in keys
    }


def _fault(shape: Any, detail: Mapping[str, Any]) -> Fault:
    key_path: KeyPath = detail["loc"]
    kind, context = detail["type"], detail.get("ctx", {})
    if isinstance(cause := context.get("error"), InvalidError):
        return key_faults.bad_value(key_path, cause)
    if kind == "missing":
        return key_faults.missing(key_path)
    if kind == "unexpected_keyword_argument":
        for step in key_path[:-1]:
            shape = shape if isinstance(step, int) else shape_keys(shape)[step]
        return key_faults.unknown_key(key_path, shape_keys(shape))
    if kind == "too_long":
        return key_faults.too_many_items(key_path, context["max_length"])
    if kind == "tuple_type":
        return key_faults.not_a_list(key_path)
    return key_faults.not_a_mapping(key_path)
