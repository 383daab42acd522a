"""An issued record keeps the river as it was, whatever becomes of the river's file."""

import os
import shutil

import pytest

from builder.model.places import Edition
from builder.pipeline.files import parse_file
from builder.sources.register_files import edition_text
from builder.system.cache import unpack
from tests.office import (
    AREA,
    CITY,
    ROOT,
    SOON,
    TOWN,
    Office,
    by,
    flood,
    gauge,
    shared,
    snapshot,
    station,
)
from tests.register.records import (
    LOWER,
    NEWCOMER,
    RAISED,
    SPRING,
    UPPER,
    arrival,
    as_issued,
    changed_in,
    events,
    fighting,
    next_flood,
)

REVISIONS = {
    "a threshold is raised": lambda o: o.river(gauge("上橋", CITY, TOWN, thresholds=RAISED), LOWER),
    "a municipality is added": lambda o: o.river(gauge("上橋", CITY, TOWN, NEWCOMER), LOWER),
    "a municipality is replaced": lambda o: o.river(gauge("上橋", NEWCOMER, TOWN), LOWER),
    "the office is renamed": lambda o: o.river(offices=[{"name": "新事務所", "contact": "内線1"}]),
    "the river is renamed": lambda o: o.river(name="新青川", former_names=["青川"]),
    "a station is renamed": lambda o: o.river(
        UPPER | {"name": "神橋", "former_names": ["上橋"]}, LOWER
    ),
    "a station gains its operator": lambda o: o.river(UPPER | {"name": "上橋(県)"}, LOWER),
    "a station is removed": lambda o: o.river(LOWER),
    "a station is added": lambda o: o.river(UPPER, LOWER, gauge("中橋", NEWCOMER)),
    "another river of the office is added": lambda o: o.river(
        gauge("白橋", CITY), code="2", name="白川"
    ),
    "the form is changed": lambda o: o.river(
        form="bar", links=[{"title": "県", "url": "https://example.jp/"}]
    ),
    "the river is retired": lambda o: o.river(retired=True),
    "the file is deleted": lambda o: (o.content / f"rivers/{AREA}.yaml").unlink(),
}


@pytest.fixture
def flooded(office):
    office.river().issue(
        flood(1, 4, station("上橋", 4, "4.35")),
        fighting(1, "上橋", "出動"),
        arrival(1, "上橋", 4),
        fighting(2, "上橋", "解除"),
        arrival(2, "上橋", 0),
        flood(2, 0),
    )
    office.build(now=SOON)
    return office


@pytest.mark.parametrize("revise", REVISIONS.values(), ids=REVISIONS)
def test_no_revision_changes_an_issued_record(flooded, revise):
    before = as_issued(flooded)
    revise(flooded)
    assert changed_in(flooded.build(now=SPRING)) == set()
    assert as_issued(flooded) == before
    assert len(before) == 6
    flooded.assert_same_as_fresh(now=SPRING)


def test_the_next_flood_takes_the_new_edition(flooded):
    flooded.river(gauge("上橋", NEWCOMER, thresholds=RAISED), LOWER, offices=[{"name": "新事務所"}])
    said = flooded.issue(next_flood(flood(1, 4))).build(now="2026-07-11T02:00")
    assert "Revised (issued records keep the river as it was):\n  青川" in said
    new = flooded.json("bulletins/*/20260711-*/bulletin.json")
    assert new["issuers"] == ["新事務所"]
    assert by("key", new["stations"][0]["thresholds"], "value")["danger"] == "4.70"
    assert new["stations"][0]["municipalities"] == [NEWCOMER]


def test_a_new_default_issuer_is_not_that_of_earlier_records(office):
    office.river(offices=[]).write("site.yaml", {"publisher": "旧事務所"})
    office.issue(flood(1, 2)).build()
    office.write("site.yaml", {"publisher": "新事務所"})
    office.issue(flood(2, 0)).build()
    assert [office.bulletin(serial)["issuers"] for serial in (1, 2)] == [["旧事務所"], ["新事務所"]]


def test_mended_furigana_reach_earlier_records_and_change_no_fact(flooded):
    flooded.river(UPPER | {"reading": "かみばし"}, LOWER)
    assert changed_in(flooded.build(now=SOON)) == set()
    assert "かみばし" in flooded.page("bulletins/*/*-1/index.html").xpath("//rt/text()")


def test_a_record_that_is_entered_late_does_not_bring_todays_river_into_later_ones(office):
    office.river().issue(flood(1, 2), flood(3, 4)).build(now=SOON)
    office.river(gauge("上橋", CITY, TOWN, NEWCOMER, thresholds=RAISED), LOWER)
    said = office.issue(flood(2, 3)).build(now=SOON)
    assert changed_in(said) == {office.bulletin(3)["path"]}  # it gains its 更新 marks
    assert NEWCOMER not in by("code", office.bulletin(3)["municipalities"])


def test_a_record_that_is_edited_to_name_a_new_station_takes_todays_edition(office):
    office.river().issue(flood(1, 2)).build(now=SOON)
    office.river(UPPER, LOWER, gauge("中橋", NEWCOMER))
    office.write("bulletins/000.yaml", flood(1, 4, station("中橋", 4)))
    assert changed_in(office.build(now=SOON)) == {office.bulletin(1)["path"]}
    assert by("code", office.bulletin(1)["municipalities"])[NEWCOMER] == 4
    assert changed_in(office.build(now=SOON)) == set()


def test_jmas_fourth_bulletin_never_shows_a_city_that_was_added_later(office):
    office.copy(*shared("jma/issued-koyoshi-2026").glob("*.xml")).build()
    before = as_issued(office)
    fourth = office.bulletin(4)
    stations = [gauge(s["name"], "05210", "05214") for s in fourth["stations"]]
    office.river(*stations, code=fourth["area_code"], name="子吉川").build()
    assert as_issued(office) == before


def test_a_new_pc_with_the_content_folder_gives_the_same_records(flooded, tmp_path_factory):
    REVISIONS["a station is removed"](flooded)
    flooded.build(now=SPRING)
    moved = Office(tmp_path_factory.mktemp("new-pc"))
    shutil.copytree(flooded.content, moved.content, dirs_exist_ok=True)
    for path in (*moved.content.glob("register/*"), *moved.content.glob("editions/*/*")):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))  # as Git may on Windows
    assert changed_in(moved.build(now=SPRING)) == set()
    assert as_issued(moved) == as_issued(flooded)


def test_a_private_report_keeps_its_edition_and_stays_out_of_the_published_register(office):
    office.river().issue(fighting(1, "上橋", "出動", public=False)).build()
    office.river(LOWER).build()
    assert events(office) == ["edition", "version", "edition"]
    assert [line["event"] for line in office.json("rivers/*/register.json")["lines"]] == [
        "edition"
    ] * 2


def test_a_record_is_bound_when_it_is_issued_and_not_only_when_it_is_built(office):
    path = office.river().write("bulletins/a.yaml", flood(1, 2, draft=True))
    office.run(
        "new", "--out", office.out, "--now", "2026-07-10T01:10", "--issue", path, typed="y\n" * 5
    )
    office.river(offices=[{"name": "新事務所"}]).build(now=SOON)
    assert office.bulletin(1)["issuers"] == ["青川事務所"]


def test_drafts_and_drills_bind_nothing(office):
    office.river().issue(flood(1, 2, status="drill"), flood(1, 3, draft=True)).build()
    office.river(offices=[{"name": "新事務所"}]).build()
    assert events(office) == ["edition", "edition"]
    assert office.json("drills/*/*/bulletin.json")["issuers"] == ["新事務所"]


def test_an_old_drill_does_not_stop_the_build_once_its_station_is_gone(office):
    office.river().issue(flood(1, 2, status="drill"), fighting(1, "上橋", "出動", status="drill"))
    office.build()
    office.river(LOWER).build()
    assert len([*office.out.glob("drills/*/*/index.html")]) == 2


def test_a_sample_site_and_a_check_write_nothing_in_the_content(office):
    office.river().issue(flood(1, 2)).write("site.yaml", {"sample": True})
    before = snapshot(office.content)
    office.build()
    assert snapshot(office.content) == before
    office.write("site.yaml", {"sample": False})
    before = snapshot(office.content)
    office.check()
    assert snapshot(office.content) == before


def test_while_the_rivers_file_is_unreadable_a_new_record_takes_the_last_edition(flooded):
    flooded.write(f"rivers/{AREA}.yaml", "stations: [")
    flooded.issue(next_flood(flood(1, 4)))
    assert flooded.levels("--keep-going", status=3, now="2026-07-11T02:00")[CITY] == 4
    assert flooded.json(f"municipalities/{CITY}/status.json")["doubts"] == ["unread"]
    assert (
        by("code", flooded.json("bulletins/*/20260711-*/bulletin.json")["municipalities"])[CITY]
        == 4
    )
    assert changed_in(flooded.river().build(now="2026-07-11T02:00")) == set()
    assert events(flooded).count("edition") == 1


@pytest.mark.parametrize("name", sorted(os.listdir(ROOT / "content/rivers")))
def test_an_edition_reads_back_as_the_river_that_it_was_written_from(name):
    def read(name, data):
        return unpack(parse_file(name, data).parsed).value

    river = read(f"rivers/{name}", (ROOT / "content/rivers" / name).read_bytes())
    edition = Edition(area=river.code, publisher="県: 河川課 #1", river=river)
    assert repr(read("editions/1/001-a.yaml", edition_text(edition))) == repr(edition)


def test_a_warning_that_asks_for_a_contact_ends_once_the_river_has_one(office):
    assert "has no contact" in office.river().issue(flood(1, 2)).build(now=SOON)
    said = office.river(offices=[{"name": "青川事務所", "contact": "電話 000"}]).build(now=SOON)
    assert "has no contact" not in said
