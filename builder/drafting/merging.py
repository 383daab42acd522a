"""Joins two sets of changes to one tree: a person's edits, with a newer proposal or another's edits."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from builder.drafting.yaml_edits import given
from builder.problems import KeyPath

# The keys that lead to a value. A list's row is keyed by its name, since rows come and go.
TreePath = tuple[str, ...]


class Difference(NamedTuple):
    """A value that the other side has changed, and that ours does not have yet."""

    path: TreePath
    old: Any
    ours: Any
    new: Any

    @property
    def edited(self) -> bool:
        return bool(self.ours != self.old)


def differences(old: Any, ours: Any, new: Any, path: TreePath = ()) -> Iterator[Difference]:
    old, ours, new = given(old), given(ours), given(new)
    if new in (old, ours):
        return
    was, has, gets = _parts(old), _parts(ours), _parts(new)
    if not (has and gets) or _has_lost_count(old, ours, new):
        yield Difference(path, old, ours, new)
        return
    for key in gets | has:
        yield from differences(was.get(key, ""), has.get(key, ""), gets.get(key, ""), (*path, key))


def _has_lost_count(old: Any, ours: Any, new: Any) -> bool:
    """Rows that no name tells apart go by their positions, which a removal shifts."""
    if not isinstance(old, list) or min(len(ours), len(new)) >= len(old):
        return False
    names = [_row_name(row) for row in old if isinstance(row, dict)]
    return len(set(names)) < len(names)


def merged(old: Any, ours: Any, new: Any) -> tuple[Any, list[Difference]]:
    """The tree with both sets of changes, and the clashes. At a clash, it keeps ours."""
    tree, clashes = ours, []
    for difference in differences(old, ours, new):
        if difference.edited:
            clashes.append(difference)
        else:
            tree = with_value(tree, difference.path, difference.new)
    return _in_order(tree, old, ours, new), clashes


def _in_order(tree: Any, old: Any, ours: Any, new: Any) -> Any:
    """A list takes the other side's order, unless ours has moved a row too."""
    was, has, gets = _parts(old), _parts(ours), _parts(new)
    parts = {
        key: _in_order(part, was.get(key), has.get(key), gets.get(key))
        for key, part in _parts(tree).items()
    }
    if not (parts and isinstance(tree, list)):
        return parts or tree
    if [key for key in has if key in was] != [key for key in was if key in has]:
        return list(parts.values())
    order = [key for key in gets if key in parts]
    for index, key in enumerate(parts):
        if key not in order:
            order.insert(index, key)
    return [parts[key] for key in order]


def key_path_of(tree: Any, path: TreePath) -> KeyPath:
    """With each row's position in place of its name, as far as the tree goes."""
    parts = _parts(tree)
    if not path or (isinstance(tree, list) and path[0] not in parts):
        return ()
    step = list(parts).index(path[0]) if isinstance(tree, list) else path[0]
    return step, *key_path_of(parts.get(path[0]), path[1:])


def value_at(tree: Any, path: TreePath) -> Any:
    return value_at(_parts(tree).get(path[0], ""), path[1:]) if path else tree


def with_value(tree: Any, path: TreePath, value: Any) -> Any:
    if not path:
        return value
    parts = _parts(tree)
    parts[path[0]] = with_value(parts.get(path[0], ""), path[1:], value)
    return [row for row in parts.values() if row] if isinstance(tree, list) else parts


def _parts(tree: Any) -> dict[str, Any]:
    """By key. A value that is taken whole, such as a row of readings, has none."""
    if isinstance(tree, dict):
        return dict(tree)
    if not (isinstance(tree, list) and all(isinstance(row, dict) for row in tree)):
        return {}
    rows: dict[str, Any] = {}
    seen: Counter[str] = Counter()
    for row in tree:
        name = _row_name(row)
        seen[name] += 1
        rows[name if seen[name] == 1 else f"{name}（{seen[name]}）"] = row
    return rows


def _row_name(row: dict[str, Any]) -> str:
    return str(row.get("name") or row.get("station") or row.get("site") or "")
