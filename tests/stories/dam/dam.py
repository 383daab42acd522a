"""Notice that a dam will release water (ダム放流通知)."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated

from builder.model.fields import Line, number_in
from builder.model.labels import Control, Label
from builder.model.record import MailSection
from builder.model.staged import StagedRecord
from builder.model.stages import LIFTED, Instruction, Stage, one_of

_LEAVE = "川から離れてください。"
_STAGES = {
    "planned": Stage("放流予告", 2, ("{dam}は、放流を始める予定です。", _LEAVE), usual=(1,)),
    "releasing": Stage("放流中", 4, ("{dam}は、放流しています。", _LEAVE), usual=(1,)),
    LIFTED: Stage("放流終了", 0, ("{area_name}への放流を終えました。",), usual=(1,)),
}


class DamRelease(StagedRecord):
    TYPE = "dam_release"
    LABEL = "ダム放流通知"
    NEEDS = ("stage", "instructions")
    STAGES = _STAGES
    CARRIES = ("dam", "instructions")

    stage: Annotated[str, one_of(_STAGES), Label("段階")] = ""
    dam: Annotated[Line, Label("ダムの名前")] = ""
    outflow: Annotated[Annotated[Decimal, number_in("m3/s")] | None, Label("放流量")] = None
    instructions: Annotated[
        tuple[Instruction, ...], Label("指示", control=Control.INSTRUCTIONS)
    ] = ()

    @property
    def blanks(self) -> dict[str, str]:
        return super().blanks | {"dam": self.dam}

    def mail_details(self) -> Iterator[MailSection]:
        if self.outflow:
            yield "放流量", [f"毎秒{self.outflow}立方メートル"]
