"""What every issued record has, and what each kind of record answers for itself."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from enum import StrEnum, auto
from typing import Annotated, ClassVar, Self

from builder.model.fields import (
    Code,
    Flag,
    Line,
    Name,
    Prose,
    Serial,
    Shape,
    Time,
    choice,
)
from builder.model.labels import Control, Label, Part, Shown, labels
from builder.model.occasion import Occasion, Proposal, Question
from builder.model.places import Office
from builder.model.stages import BLANK, Stage, names_of, one_of
from builder.problems import Fault, InvalidError
from builder.problems.language import Text


class Action(StrEnum):
    ISSUE = auto()
    CORRECTION = auto()
    CANCEL = auto()


class Direction(StrEnum):
    """Of a river's level."""

    RISING = auto()
    STEADY = auto()
    FALLING = auto()


class TextFormat(StrEnum):
    MARKDOWN = auto()  # as staff type
    PLAIN = auto()  # as a telegram, or a copy of one, is written


STATUSES = {"normal": "通常", "drill": "訓練", "test": "試験"}
ACTIONS: dict[str, str] = {Action.ISSUE: "発表", Action.CORRECTION: "訂正", Action.CANCEL: "取消"}
_TEXT_FORMATS: dict[str, str] = {TextFormat.MARKDOWN: "マークダウン", TextFormat.PLAIN: "平文"}
CORRECTS = re.compile(r"第(\d{1,9})[号報]を訂正")
TRENDS: dict[str, str] = {
    Direction.RISING: "上昇",
    Direction.STEADY: "一定",
    Direction.FALLING: "下降",
}
Trend = Annotated[str, choice(TRENDS)]
# A heading in a mail, and its lines. Empty lines are left out, and so is a section without any.
MailSection = tuple[str, Iterable[str]]


class Attachment(Shape):
    #: A PNG, JPEG, GIF or PDF, by its path in content/. SVG is refused, because it can hold scripts.
    file: Annotated[Line, Label("ファイル")]
    title: Annotated[Name, Label("題名")]
    #: What an image shows, for those who cannot see it.
    alt: Annotated[Line, Label("画像の説明", "代替テキスト")] = ""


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
    CAN_BE_LIFTED: ClassVar[bool] = False  # it is a warning, and not a report
    ADDS_TO_BULLETIN: ClassVar[bool] = False  # it has that bulletin's time, serial and page
    IS_JOINT: ClassVar[bool] = False  # the weather office issues it with the river's
    ASKS: ClassVar[tuple[Question, ...]] = ()
    STAGES: ClassVar[Mapping[str, Stage]] = {}
    CARRIES: ClassVar[tuple[str, ...]] = ()  # the keys that the next in its series starts with
    FILE_STEM: ClassVar[str] = "notice"  # names its PDF, its JSON and its section of the site
    TIME_WORD: ClassVar[str] = "発表"  # follows its time in a mail
    KEEPS_BLANK_LOG: ClassVar[bool] = False  # other bodies fill in its sheet's relay log

    area: Annotated[Code, Label("区域のコード", shown=Shown.NEVER)]
    serial: Annotated[Serial, Label("番号", "第○号", part=Part.CLOSING)]
    issued: Annotated[Time, Label("発表日時", part=Part.CLOSING)]
    #: By default from the river's file, as are `issuers` and `offices`.
    area_name: Line = ""
    #: When a correction or withdrawal was sent.
    sent: Time | None = None
    status: Annotated[str, choice(STATUSES), Label("運用", shown=Shown.NEVER)] = "normal"
    #: A withdrawal may leave out the keys that its kind requires.
    action: Annotated[Action, choice(ACTIONS), Label("区分", shown=Shown.NEVER)] = Action.ISSUE
    #: The serial that this one corrects. It takes back any overflow that only that bulletin gave.
    corrects: Annotated[Serial | None, Label("訂正する発表の番号", shown=Shown.NEVER)] = None
    #: `true` keeps it off the site. A fault in a draft stops nothing.
    draft: Annotated[
        Flag, Label("発表したら false に変えます。true の間は公開されません", shown=Shown.NEVER)
    ] = False
    #: `false` keeps it for the office alone.
    public: Annotated[
        Flag,
        Label(
            "公開サイトに載せる",
            "載せないものは、記録と印刷だけに使います",
            part=Part.OPENING,
            written="載せるなら true",
        ),
    ] = True
    #: `plain` is for a copy of a telegram: its text is not Markdown, and is read by JMA's conventions.
    markup: Annotated[TextFormat, choice(_TEXT_FORMATS)] = TextFormat.MARKDOWN
    issuers: Annotated[tuple[Name, ...], Label("発表者", shown=Shown.NEVER)] = ()
    offices: Annotated[
        tuple[Office, ...],
        Label(
            "発表する機関",
            control=Control.GRID,
            part=Part.CONTACTS,
            keys=("name", "role", "contact"),
        ),
    ] = ()
    notice: Annotated[Prose, Label("注意事項", part=Part.CLOSING)] = ""
    #: Images are printed in the PDF, and an attached PDF is linked.
    attachments: Annotated[
        tuple[Attachment, ...], Label("添付資料", control=Control.FILES, part=Part.CLOSING)
    ] = ()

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
    def lifts(self) -> bool:
        """Whether it is an all-clear. A withdrawal is not."""
        return self.CAN_BE_LIFTED and not (self.in_force or self.withdrawn)

    @property
    def stage_name(self) -> str:
        return ""

    @property
    def gravity(self) -> int:
        """Its stage on the scale of alert levels. A kind that states a level goes by that instead."""
        return 0

    @property
    def layout(self) -> str:
        """The name of its file in layouts/records/."""
        return self.TYPE

    @property
    def stamps(self) -> tuple[str, ...]:
        """Those that only its kind has."""
        return ()

    @property
    def drill(self) -> bool:
        return self.status != "normal"

    @property
    def withdrawn(self) -> bool:
        return self.action == Action.CANCEL

    @property
    def corrected_serial(self) -> int | None:
        """A 訂正 that takes the next serial may say so in its 注意事項 alone."""
        if self.withdrawn:
            return None
        said = CORRECTS.match(self.notice)
        return self.corrects or (int(said[1]) if said else None)

    @property
    def updated(self) -> datetime:
        return (
            self.issued
            if self.action == Action.ISSUE
            else max(self.issued, self.sent or self.issued)
        )

    def faults(self) -> Iterator[Fault]:
        """Yields conflicts between the keys. Call it after the river's metadata is filled in."""
        return iter(())

    def slips(self) -> Iterator[Fault]:
        """Yields likely mistakes, which staff must confirm before it is issued."""
        return iter(())

    def unprinted(self) -> Iterator[Fault]:
        """Yields the keys that would not be printed, because no chosen sentence uses them."""
        return iter(())

    def derived(self) -> dict[str, object]:
        """Worked-out values that the record's JSON gives beside its own keys."""
        return {}

    def mail_message(self) -> Iterator[MailSection]:
        """What its mail says first. The municipalities' levels follow, if it states any."""
        yield "発表", [self.summary]

    def mail_details(self) -> Iterator[MailSection]:
        return iter(())

    def carried_on(self, _occasion: Occasion[Self]) -> dict[str, object]:
        """What the draft that follows it starts with."""
        return {key: getattr(self, key) for key in self.CARRIES}

    @classmethod
    def label_of(cls, key: str) -> Label:
        shape: type = cls
        return labels(shape).get(key, Label(key))

    @classmethod
    def stage_names(cls) -> dict[str, str]:
        return names_of(cls.STAGES)

    @classmethod
    def stage_key(cls, typed: object) -> str:
        """The stage that a draft names, in either language. Empty if it names none of them."""
        try:
            return str(one_of(cls.STAGES).read(typed))
        except InvalidError:
            return ""

    @classmethod
    def instructions_at(cls, typed_stage: object, blanks: Mapping[str, object]) -> list[str]:
        """The standard sentences for staff to choose from, with ○○ in each blank that is unknown."""
        key = cls.stage_key(typed_stage)
        return [
            BLANK.sub(lambda blank: str(blanks.get(blank[1]) or "○○"), sentence)
            for sentence in (cls.STAGES[key].instructions if key else ())
        ]

    @classmethod
    def proposal(cls, occasion: Occasion[Self]) -> Proposal:
        """What its draft starts with. A key that the kind does not have is left out."""
        proposal, last = Proposal({"observed": occasion.observed}), occasion.last
        if not last or not (carried := last.carried_on(occasion)):
            return proposal
        if occasion.observed_is_given:
            carried.pop("observed", None)
        if not last.public:  # what was for the office alone must not be published unawares
            carried["public"] = False
        return proposal.adding(carried, _carried_on_from(last.number))


def _carried_on_from(number: str) -> Text:
    return Text(
        f"This is carried on from {number}. Change what has changed since.",
        f"{number}の内容を引き継ぎました。変わったところを直してください。",
    )


class Supplement(Record):
    """Attachments for the flood bulletin of the same identity, which may be a telegram."""

    TYPE = "attachments"
    LABEL = "添付資料"
    NEEDS = ("attachments",)
    ADDS_TO_BULLETIN = True
    FILE_STEM = "bulletin"
