"""Every kind of record, by the `type` that its YAML gives.

A new kind is a `Record` subclass, a line below, and layouts/records/<TYPE>.html. The class answers
all that the rest of Hayami asks: see "A kind of record" in docs/architecture.md.
"""

from builder.model.arrival import Arrival
from builder.model.fields import choice
from builder.model.fighting import FightingWarning
from builder.model.flood import FloodBulletin
from builder.model.record import Record, Supplement
from builder.model.reports import FloodOverview, MajorDisaster, SituationReport
from builder.model.surge import SurgeWarning

KINDS: dict[str, type[Record]] = {
    kind.TYPE: kind
    for kind in (
        FloodBulletin,
        FightingWarning,
        SurgeWarning,
        Arrival,
        SituationReport,
        FloodOverview,
        MajorDisaster,
        Supplement,
    )
}
TYPE = choice(
    {key: kind.LABEL.replace("（", "(").replace("）", ")") for key, kind in KINDS.items()}
)
