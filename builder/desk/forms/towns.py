"""Municipalities as staff name them. Nobody need look up a code, and none is guessed."""

from builder.desk.forms.trees import Tree
from builder.model.municipal_codes import PREFECTURES
from builder.model.notation import folded
from builder.sources.postal import directory

_MOST_SUGGESTED = 8


def full_name(code: str, name: str) -> str:
    return PREFECTURES.get(code[:2], "") + name


def every_town() -> list[tuple[str, str]]:
    """Names and readings, for the browser to suggest as staff type."""
    return [(full_name(code, town.name), town.reading) for code, town in directory().places.items()]


def town_named(name: str) -> Tree:
    """It has no code unless the name, or a code, stands for exactly one."""
    if len(codes := _codes_of(name)) != 1:
        return {"name": name}
    return {"code": codes[0], **directory().places[codes[0]]._asdict()}


def _codes_of(name: str) -> list[str]:
    places, name = directory().places, folded(name)
    if name in places:
        return [name]
    # 北区 is the whole name of Tokyo's alone, and staff elsewhere mean their own city's.
    wards = [code for code, town in places.items() if town.name.endswith(f"市{name}")]
    named = directory().named(name)
    return [*named, *wards] if named and name.endswith("区") else named


def why_unknown(name: str) -> str:
    similar = _codes_of(name) or [
        code
        for code, town in directory().places.items()
        if folded(name) in full_name(code, folded(town.name)) or town.reading.startswith(name)
    ]
    names = [full_name(code, directory().places[code].name) for code in similar]
    if not names:
        return f"「{name}」という市区町村はありません。合併後の名前を、1つずつ「、」で区切って入れてください。"
    listed = "、".join(names[:_MOST_SUGGESTED])
    if len(names) > _MOST_SUGGESTED:
        listed += "など"
    return f"「{name}」は、1つの市区町村に決まりません。次のように入れてください：{listed}"
