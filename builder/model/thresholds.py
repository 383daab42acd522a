"""The thresholds that a station may have, and the two quantities that they are in."""

from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from builder.model.fields import Line, Shape, Threshold
from builder.model.labels import Label

QUANTITIES = {"level": "水位", "discharge": "流量"}
UNITS = {"level": "m", "discharge": "m³/s"}

# Lowest first: the key, the stem of its official name, and the band that begins there.
THRESHOLDS = (
    ("standby", "水防団待機", 1),
    ("advisory", "氾濫注意", 2),
    ("evacuation", "避難判断", 3),
    ("danger", "氾濫危険", 4),
    ("overflow", "氾濫発生", 5),
    ("design", "計画高", None),
)
# At these an office starts to watch and sends out its crews. No level or chart uses them.
DUTY_THRESHOLDS = (("watch", "監視", None), ("dispatch", "出動", None))
STEMS = {key: stem for key, stem, _ in (*THRESHOLDS, *DUTY_THRESHOLDS)}


class Thresholds(Shape):
    standby: Annotated[Threshold, Label("水防団待機")] = None
    advisory: Annotated[Threshold, Label("氾濫注意")] = None
    evacuation: Annotated[Threshold, Label("避難判断")] = None
    danger: Annotated[Threshold, Label("氾濫危険")] = None
    overflow: Annotated[Threshold, Label("氾濫発生")] = None
    design: Annotated[Threshold, Label("計画高")] = None
    #: The name of `design`, if it is not 計画高水位.
    design_name: Annotated[Line, Label("計画高の呼び名")] = ""
    #: Only listed: no level or chart uses it.
    watch: Annotated[Threshold, Label("監視")] = None
    #: Only listed, like `watch`.
    dispatch: Annotated[Threshold, Label("出動")] = None


def threshold_keys(found: dict[str, dict[str, Any]], quantity: str = "") -> dict[str, Any]:
    """Builds a gauge's threshold fields. By default, its quantity is the one with more thresholds."""
    values = {
        name: sum(isinstance(value, Decimal) for value in found.get(name, {}).values())
        for name in QUANTITIES
    }
    reported = quantity or max(values, key=values.__getitem__)
    (other,) = QUANTITIES.keys() - {reported}
    return {
        "quantity": quantity or (reported if reported == "discharge" or values[other] else ""),
        "thresholds": Thresholds(**found[reported]) if reported in found else None,
        "other_thresholds": Thresholds(**found[other]) if values[other] else None,
    }


class Mark(NamedTuple):
    """A threshold that is set."""

    key: str
    name: str
    value: Decimal
    band: int | None
    quantity: str

    @property
    def unit(self) -> str:
        return UNITS[self.quantity]
