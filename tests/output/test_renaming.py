"""Files that another program has open, as Windows treats them."""

import os
import time

import pytest

from builder.problems import UsageError
from tests.office import AREA, CITY, SOON, flood, snapshot
from tests.output.folders import copy, public_files
from tests.output.power import holding
from tests.scripted_sends import configure, on_host

EMBED = f"municipalities/{CITY}/embed.html"
LATEST = ("latest.json", f"rivers/{AREA}/latest.json")


@pytest.fixture
def served(office, power):
    """Both folders are at level 2, and level 4 waits to be built."""
    office.river().issue(flood(1, 2)).build(now=SOON)
    copy(office, office.folder / "served")
    office.issue(flood(2, 4))
    return office.folder / "served"


def moved(folder, before):
    return [name for name in LATEST if (folder / name).read_bytes() != before[name]]


def test_an_open_page_is_renamed_aside_and_cleared_away_later(office, served, monkeypatch):
    with holding(monkeypatch, office.out / EMBED, may_be_renamed=True):
        office.build(now=SOON)
    office.assert_same_as_fresh(now=SOON)
    with holding(monkeypatch, served / EMBED, may_be_renamed=True):
        copy(office, served)
    assert public_files(served) == public_files(office.out)
    assert len(list(office.folder.glob("*/*aside/*"))) == 2
    office.build(now=SOON)
    copy(office, served)
    assert list(office.folder.glob("*/*aside")) == []


@pytest.mark.parametrize(
    ("held", "renewed"),
    [
        (EMBED, [f"rivers/{AREA}/latest.json"]),
        (f"bulletins/{AREA}/20260710-0110-1/index.html", [f"rivers/{AREA}/latest.json"]),
        (f"rivers/{AREA}/20260710-0110/index.html", []),
    ],
    ids=["embed", "archive", "flood"],
)
def test_a_latest_json_waits_for_the_pages_below_it(office, served, monkeypatch, held, renewed):
    before = snapshot(office.out)
    with holding(monkeypatch, office.out / held):
        for _ in range(2):
            assert f"{held} is open" in office.build(now=SOON, status=3)
            assert moved(office.out, before) == renewed
    office.build(now=SOON)
    assert moved(office.out, before) == list(LATEST)
    (office.out / "heartbeat.json").write_text("{}")
    with holding(monkeypatch, served / held), pytest.raises(UsageError, match="cannot be replaced"):
        copy(office, served)
    assert (moved(served, before), (served / "heartbeat.json").exists()) == (renewed, False)
    copy(office, served)
    assert public_files(served) == public_files(office.out)


def test_an_open_csv_holds_nothing_back(office, served, monkeypatch):
    before = snapshot(office.out)
    with holding(monkeypatch, office.out / "status.csv"):
        office.build(now=SOON, status=3)
    office.build(now=SOON)
    with holding(monkeypatch, served / "status.csv"):
        copy(office, served)
    assert moved(served, before) == list(LATEST)
    copy(office, served)
    assert public_files(served) == public_files(office.out)


def test_the_sites_latest_json_is_written_last(office, served, monkeypatch):
    written, replace = [], os.replace

    def noting(source, target):
        replace(source, target)
        written.append(os.fspath(target))

    monkeypatch.setattr(os, "replace", noting)
    office.build(now=SOON)
    in_the_site = [path for path in written if path.startswith(str(office.out))]
    assert in_the_site[-2:] == [str(office.out / name) for name in reversed(LATEST)]


def test_a_file_that_is_held_open_holds_back_nothing_else(office, monkeypatch):
    def held(call):
        def refusing(*paths):
            if str(paths[-1]).endswith(("status.csv", "bulletin.json")) and "site" in str(
                paths[-1]
            ):
                raise PermissionError(13, "held")
            call(*paths)

        return refusing

    configure(office.river().issue(flood(1, 2), flood(2, 2))).build(now=SOON)
    (office.content / "bulletins/000.yaml").unlink()
    office.write("bulletins/001.yaml", flood(2, 5))
    with monkeypatch.context() as patch:
        patch.setattr(time, "sleep", lambda _: None)
        for name in ("replace", "unlink"):
            patch.setattr(os, name, held(getattr(os, name)))
        assert "status.csv is open in another program" in office.build(
            "--publish", status=3, now=SOON
        )
    assert on_host(office) == (5,)
    office.build(now=SOON)
    office.assert_same_as_fresh(now=SOON)
