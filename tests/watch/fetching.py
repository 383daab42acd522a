"""Runs `fetch`, and reads what it left."""

from datetime import UTC, datetime, timedelta


def run_fetch(office, status=0):
    return office.run("fetch", "--out", office.out, status=status).output


def ago(minutes):
    return (datetime.now(UTC) - timedelta(minutes=minutes)).isoformat()


def doubts(office, status=0):
    office.build("--keep-going", status=status, now="2026-07-10 13:00")
    return office.json("municipalities/21212/status.json")["doubts"]
