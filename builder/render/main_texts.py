"""The main texts (主文) of a sheet, each with the level and the place that head it."""

from collections.abc import Sequence
from typing import NamedTuple

from builder.model.flood import MainText, split_main_text, tagged_level
from builder.model.notation import station_key
from builder.rules.bulletin.table import Column, Table


class HeadedText(NamedTuple):
    level: int | None
    opening: str  # the tag and the section, as issued; empty if the text has neither
    stations: str  # those that it is about, unless the opening names its section
    body: str
    is_gravest: bool  # and some other text is less grave


def headed_texts(texts: Sequence[MainText], table: Table) -> list[HeadedText]:
    """In the issued order."""
    columns = [_columns_of(text, table) for text in texts]
    levels = [_level(text, about, table) for text, about in zip(texts, columns, strict=True)]
    grades = {level or 0 for level in levels}
    headed = []
    for text, about, level in zip(texts, columns, levels, strict=True):
        opening, body = split_main_text(text.text)
        names = [column.station.full_name for column in about] or text.stations
        stations = "" if opening.endswith("受け持ち区間") else "・".join(names)
        is_gravest = len(grades) > 1 and level == max(grades)
        headed.append(HeadedText(level, opening, stations, body, is_gravest))
    return headed


def _columns_of(text: MainText, table: Table) -> list[Column]:
    named = set(map(station_key, text.stations))
    return [column for column in table.columns if station_key(column.station.name) in named]


def _level(text: MainText, about: Sequence[Column], table: Table) -> int | None:
    """Without a tag, a text takes the table's level for its stations, or for the whole area."""
    if tagged := tagged_level(text.text):
        return tagged
    if not text.stations:
        return table.level
    levels = [column.level for column in about]
    if not levels or None in levels:
        return None
    return max(level or 0 for level in levels)
