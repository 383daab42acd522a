"""Every kind of record, by the `type` that its YAML gives.

A new kind is a `Record` subclass with `TYPE`, `LABEL` and its keys, a line below, and
layouts/records/<TYPE>.html. Validation, drafts, the desk's form, schema, JSON, PDF, lists and feeds
follow from those. A new report form needs no layout: subclass `Report` and give each key a `Box`.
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
