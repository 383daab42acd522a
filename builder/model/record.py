"""What every issued record has, whatever its kind."""

import re
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Annotated, ClassVar

from builder.model.fields import (
    Code,
    Flag,
    Line,
    Name,
    Prose,
    Rainfall,
    Serial,
    Shape,
    Time,
    Value,
    choice,
)
from builder.model.notation import Gap
from builder.model.places import Gauge, Office
from builder.problems import Fault

STATUSES = {"normal": "通常", "drill": "訓練", "test": "試験"}
ACTIONS = {"issue": "発表", "correction": "訂正", "cancel": "取消"}
CORRECTS = re.compile(r"第(\d{1,9})[号報]を訂正")
TRENDS = {"rising": "上昇", "steady": "一定", "falling": "下降"}
Trend = Annotated[str, choice(TRENDS)]


class Attachment(Shape):
    #: A PNG, JPEG, GIF or PDF, by its path in content/. SVG is refused, because it can hold scripts.
    file: Line
    title: Name
    #: What an image shows, for those who cannot see it.
    alt: Line = ""


class Record(Shape):
    """A record with `public: false` is for the office alone, and is nowhere in the site.

    A new draft of a kind with `STARTS_PRIVATE` is to be written with `public: false`.
    A file without the key is public whatever its kind, so stored records stay as they are.
    """

    TYPE: ClassVar[str]
    LABEL: ClassVar[str]
    # Keys that must be given, unless the record is a 取消.
    NEEDS: ClassVar[tuple[str, ...]] = ()
    STARTS_PRIVATE: ClassVar[bool] = False
    STATES_LEVEL: ClassVar[bool] = False  # such a kind cannot be private

    area: Code
    serial: Serial
    issued: Time
    #: By default from the river's file, as are `issuers` and `offices`.
    area_name: Line = ""
    #: When a correction or withdrawal was sent.
    sent: Time | None = None
    status: Annotated[str, choice(STATUSES)] = "normal"
    #: A withdrawal may leave out the keys that its kind requires.
    action: Annotated[str, choice(ACTIONS)] = "issue"
    #: The serial that this one corrects. It takes back any overflow that only that bulletin gave.
    corrects: Serial | None = None
    #: `true` keeps it off the site. A fault in a draft stops nothing.
    draft: Flag = False
    #: `false` keeps it for the office alone.
    public: Flag = True
    #: `plain` is for a copy of a telegram: its text is not Markdown, and is read by JMA's conventions.
    markup: Annotated[str, choice({"markdown": "マークダウン", "plain": "平文"})] = "markdown"
    issuers: tuple[Name, ...] = ()
    offices: tuple[Office, ...] = ()
    notice: Prose = ""
    #: Images are printed in the PDF, and an attached PDF is linked.
    attachments: tuple[Attachment, ...] = ()

    @property
    def title(self) -> str:
        return f"{self.area_name}{self.LABEL}"

    @property
    def summary(self) -> str:
        """A sentence for lists and feeds, in the record's markup."""
        return ""

    @property
    def number(self) -> str:
        return f"第{self.serial}号" if self.serial else ""

    @property
    def series(self) -> str:
        """Names its series within the area and kind. A record supersedes only those in its series."""
        return ""

    @property
    def in_force(self) -> bool:
        """Whether the record is a warning that stays in force until the next in its series."""
        return False

    @property
    def drill(self) -> bool:
        return self.status != "normal"

    @property
    def withdrawn(self) -> bool:
        return self.action == "cancel"

    @property
    def corrected_serial(self) -> int | None:
        """A 訂正 that takes the next serial may say so in its 注意事項 alone."""
        if self.withdrawn:
            return None
        said = CORRECTS.match(self.notice)
        return self.corrects or (int(said[1]) if said else None)

    @property
    def updated(self) -> datetime:
        return self.issued if self.action == "issue" else max(self.issued, self.sent or self.issued)

    def faults(self) -> Iterator[Fault]:
        """Yields conflicts between the keys. Call it after the river's metadata is filled in."""
        return iter(())

    def derived(self) -> dict[str, object]:
        """Worked-out values that the record's JSON gives beside its own keys."""
        return {}


class Supplement(Record):
    """Attachments for the flood bulletin of the same identity, which may be a telegram."""

    TYPE = "attachments"
    LABEL = "添付資料"
    NEEDS = ("attachments",)


class RainReading(Shape):
    station: Name
    observed: Time
    hourly: Rainfall = Gap.MISSING
    total: Rainfall = Gap.MISSING


class StationRecord(Record):
    """A record about one station's present reading."""

    station: Line = ""
    #: The station's facts, where the river's file lacks it.
    gauge: Gauge | None = None
    observed: Time | None = None
    water_level: Value = Gap.MISSING
    trend: Trend = ""
    rain: tuple[RainReading, ...] = ()

    @property
    def series(self) -> str:
        return self.station

    @property
    def river(self) -> str:
        return self.gauge.rivers[0] if self.gauge and self.gauge.rivers else self.area_name

    def threshold(self, key: str) -> Decimal | None:
        return self.gauge.threshold(key) if self.gauge else None

    @property
    def percent_of_danger(self) -> int | None:
        """(A)/(E) on the prefectural forms, rounded down so that 100 means reached."""
        danger = self.threshold("danger")
        if not isinstance(self.water_level, Decimal) or not danger or danger < 0:
            return None
        return int(self.water_level * 100 // danger)
