"""Lookup tables and stations' readings, made without rendering."""

from datetime import timedelta
from decimal import Decimal

from builder.model.flood import Station
from builder.model.thresholds import Thresholds
from builder.model.times import parse_time
from tests.office import THRESHOLDS

NORTH = {"code": "35999", "name": "北村"}


def tables(evidence, *records):
    return [issue.table for issue in evidence.issue(*records).at().timeline().issues]


def rows(table):
    return {row.municipality.code: row.level for row in table.rows}


def measured(*values, **thresholds):
    start = parse_time("2026-07-10 01:00")
    return Station(
        name="橋",
        values=tuple(Decimal(v) if v[0].isdigit() else v for v in values),
        times=tuple(start + timedelta(hours=n) for n in range(len(values))),
        thresholds=Thresholds(
            **{k: v and Decimal(v) for k, v in (THRESHOLDS | thresholds).items()}
        ),
    )
