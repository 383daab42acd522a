"""What a revision changes in a river, in words for the officer and for the log."""

from collections.abc import Iterator, Sequence
from typing import Any

from builder.model.labels import labels
from builder.model.places import Crest, Gauge, Municipality, River
from builder.model.plain import plain
from builder.model.thresholds import Thresholds
from builder.pipeline.content import Content
from builder.rules.bulletin import coverage
from builder.sources.yaml_files import shape_keys

_YES_OR_NO = {"true": "はい", "false": "いいえ"}


def river_changes(before: River, after: River) -> list[str]:
    return list(_changes(before, after, ""))


def _changes(before: Any, after: Any, subject: str) -> Iterator[str]:
    shape: Any = type(after)
    for key, inner in shape_keys(shape).items():
        old, new = getattr(before, key), getattr(after, key)
        label = subject + labels(shape)[key].name
        if old == new or (key == "former_names" and before.name != after.name):
            continue
        if inner is Thresholds:
            yield from _changes(old or Thresholds(), new or Thresholds(), f"{label}・")
        elif inner and "name" in shape_keys(inner):
            yield from _row_changes(old, new, label)
        else:
            yield f"{label}：{_words(plain(old))} → {_words(plain(new))}"


def _row_changes(before: Sequence[Any], after: Sequence[Any], label: str) -> Iterator[str]:
    earlier = [_earlier(row, before) for row in after]
    for old, new in zip(earlier, after, strict=True):
        if old:
            subject = f"{new.name}の" if isinstance(new, Gauge) else f"{label}・{new.name}の"
            yield from _changes(old, new, subject)
        else:
            yield f"{label}：{_row_words(new)}を加える"
    kept = [row for row in before if row in earlier]
    yield from (f"{label}：{_row_words(row)}を外す" for row in before if row not in kept)
    if kept != [row for row in earlier if row]:
        yield f"{label}：並び順を変える"


def _earlier(row: Any, rows: Sequence[Any]) -> Any:
    if isinstance(row, Gauge):
        return coverage.find(row, rows)
    if isinstance(row, Crest):  # it may have no name
        return next((old for old in rows if old.time == row.time), None)
    return next((old for old in rows if old.name == row.name), None)


def _row_words(row: Any) -> str:
    if isinstance(row, Municipality):
        details = [*row.districts]
    elif isinstance(row, Gauge):
        details = [f"{mark.name} {mark.value}" for mark in row.marks]
        details += [town.name for town in row.municipalities]
    else:
        details = [_words(held) for key, held in plain(row).items() if key != "name"]
    return f"{row.name}（{'、'.join(details)}）" if details else str(row.name)


def _words(tree: Any) -> str:
    if isinstance(tree, dict):
        return " ".join(map(_words, tree.values())) or "（なし）"
    if isinstance(tree, list):
        return "、".join(map(_words, tree)) or "（なし）"
    return _YES_OR_NO.get(tree, tree) or "（なし）"


def effects_now(before: Content, after: Content, old: River, new: River) -> Iterator[str]:
    """What the revision does to the present, or leaves as it is against the officer's expectation."""
    was = {status.town.code: status for status in before.present.towns}
    taken_off = _towns_taken_off(old, new)
    for status in after.present.towns:
        last, name, level = was.get(status.town.code), status.town.name, status.state.last_known
        if level > (last.state.last_known if last else 0):
            yield f"{name}は、発表中の情報により、すぐにレベル{level}になります。"
        elif level and status.town.code in taken_off:
            yield f"{name}は、次の発表まで、レベル{level}のままです。"
        elif status.causes[0].former and last and not last.causes[0].former:
            yield f"{name}のページは残り、「対象ではなくなりました」と表示します。"
    area = next(area for area in before.present.areas if area.code == old.code)
    removed = [gauge for gauge in old.gauges if not coverage.find(gauge, new.gauges)]
    for gauge in removed:
        if any(station.level and gauge.is_among([station.name]) for station in area.stations):
            yield f"{gauge.name}には、発表中の情報があります。解除か次の発表まで、そのレベルが残ります。"


def _towns_taken_off(old: River, new: River) -> set[str]:
    codes: set[str] = set()
    for gauge in old.gauges:
        successor = coverage.find(gauge, new.gauges)
        kept = {town.code for town in successor.municipalities} if successor else set()
        codes |= {town.code for town in gauge.municipalities} - kept
    return codes
