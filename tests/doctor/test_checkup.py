import json
from datetime import UTC, datetime, timedelta

import pytest

from builder.hosting.headers import expected_headers
from tests.office import flood, snapshot
from tests.scripted_sends import configure


def doctor(office, *flags, status):
    return office.run("doctor", "--out", office.out, "--no-browser", *flags, status=status).output


def test_the_doctor_finds_what_is_wrong_and_gives_its_fix(office, jma):
    def serve():
        jma.files |= {f"/{name}": data for name, data in snapshot(office.out).items() if data}

    def beat(minutes):
        time = (datetime.now(UTC) + timedelta(minutes=minutes)).isoformat()
        jma.files["/heartbeat.json"] = json.dumps(
            {"checked_at": time, "valid_until": time}
        ).encode()

    keys = {"base_url": jma.url, "fetch": {"feed": f"{jma.url}/extra.xml"}, "heartbeat": {}}
    configure(office.river(), sample=True, **keys).build()
    assert "FAIL  Public site: Could not be fetched (HTTP 404).\n      fix: " in doctor(
        office, status=3
    )
    serve()
    beat(-1)
    jma.announce(updated="2026-01-01T00:00:00Z")
    office.issue(flood(1, 4))
    output = doctor(office, status=3)
    assert [line.split(":")[0][6:] for line in output.splitlines() if line.startswith("FAIL")] == [
        *("Feed", "Public site", "Heartbeat", "Headers")
    ]
    assert output.count("      fix: ") == 5  # and one for the pulse, which this agency lacks
    jma.headers = lambda path: expected_headers(path[1:])
    beat(10)
    doctor(office, "--public", status=0)
    jma.announce()
    office.build()
    serve()
    assert "ok    Clock" in doctor(office, status=0)


def test_the_doctor_contacts_nothing_that_site_yaml_does_not_name(office, monkeypatch):
    monkeypatch.setattr("socket.socket.connect", lambda *_: pytest.fail("a connection was made"))
    assert "site.yaml has no fetch" in doctor(office.river(), status=0)


def test_the_doctor_tries_the_browser(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_CHROMIUM", str(office.folder / "absent"))
    output = office.river().run("doctor", "--out", office.out, status=3).output
    assert "FAIL  Browser and font" in output
