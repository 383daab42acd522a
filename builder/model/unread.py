"""A record that could not be read."""

from datetime import datetime

from builder.model.fields import Shape
from builder.model.record import Action, Record


class Unread(Shape):
    """What could be salvaged from the file. The more is known, the fewer levels are put in doubt."""

    area: str = ""
    kind: str = ""
    drill: bool = False
    station: str = ""
    serial: int = 0
    issued: datetime | None = None
    action: Action = Action.ISSUE
    level: int = 0  # only from a telegram: in a typed record, it may be the very mistake

    @classmethod
    def of(cls, record: Record) -> "Unread":
        return cls(
            area=record.area,
            kind=record.TYPE,
            drill=record.drill,
            station=record.series,
            serial=record.serial,
            issued=record.issued,
            action=record.action,
        )
