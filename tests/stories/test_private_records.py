"""`public: false`: printed for the office, and nowhere in the site."""

from contextlib import closing

import pypdfium2
import pytest

from builder.model.times import parse_time
from builder.pipeline.build import Builder, Options
from tests.office import AREA, CITY, SOON, broken_links, flood, snapshot

PRIVATE = {"public": False}
OTHER_AREA = "990000000200"
ATTACHED = {"attachments": [{"file": "attachments/SECRET.pdf", "title": "SECRET名簿"}]}
REPORT = f"notices/{AREA}/situation-report-20260710-0130-1/"


def record(kind, serial=1, **keys):
    issued = f"2026-07-10 {serial:02}:30"
    return {"type": kind, "area": AREA, "serial": serial, "issued": issued} | keys


def report(serial=1, **keys):
    offices = [{"name": "SECRET事務所", "reading": "ひみつじむしょ"}]
    return record("situation_report", serial, remarks="SECRET所見", offices=offices) | keys


def fighting(serial, station, stage, **keys):
    return record("flood_fighting", serial, station=station, stage=stage, **keys)


def site_files(office):
    return {path: data for path, data in snapshot(office.out).items() if data}


def mentions(office, *words):
    return [
        path
        for path, data in site_files(office).items()
        if any(word.encode() in path.encode() + data for word in words)
    ]


def test_the_site_is_the_same_to_the_byte_without_the_private_records(office):
    office.river().issue(flood(1, 3), fighting(3, "上橋", "出動"))
    office.build(now=SOON)
    without = site_files(office)
    office.write("attachments/SECRET.pdf", b"%PDF-SECRET")
    secrets = [
        report(**ATTACHED),
        report(status="drill"),
        report(area=OTHER_AREA, area_name="SECRET川"),
        fighting(1, "下橋", "準備", remarks="SECRET"),
        fighting(2, "SECRET橋", "待機", gauge={"name": "SECRET橋", "reading": "ひみつばし"}),
        record("attachments", issued=flood()["issued"], **ATTACHED),
    ]
    office.issue(*(secret | PRIVATE for secret in secrets)).build(now=SOON)
    assert mentions(office, "SECRET", "ひみつ", OTHER_AREA, "situation-report") == []
    assert site_files(office) == without


def test_a_record_that_is_made_private_leaves_the_site_and_is_not_missing(office):
    office.river().write("attachments/SECRET.pdf", b"%PDF-SECRET")
    office.write("bulletins/report.yaml", report(**ATTACHED))
    office.build(now=SOON)
    assert f"{REPORT}index.html" in mentions(office, "SECRET")
    office.write("bulletins/report.yaml", report(**ATTACHED, **PRIVATE))
    assert office.levels(now=SOON)[CITY] == 0
    assert mentions(office, "SECRET") == []
    assert mentions(office, "situation-report") == [f"rivers/{AREA}/register.json"]
    assert broken_links(office.out) == []


def test_it_leaves_even_while_the_pages_of_a_lost_bulletin_are_kept(office):
    office.river().issue(flood(1, 2), flood(2, 4), report()).build(now=SOON)
    (office.content / "bulletins/001.yaml").unlink()
    office.write("bulletins/002.yaml", report(**PRIVATE))
    office.build("--keep-going", status=3, now=SOON)
    assert office.one("bulletins/*/*-2/index.html")
    assert mentions(office, "SECRET") == []
    assert mentions(office, "situation-report") == [f"rivers/{AREA}/register.json"]


@pytest.mark.parametrize("level", [flood(2, 4), record("water_level", 2, station="上橋", level=4)])
def test_a_level_cannot_be_private(evidence, level):
    evidence.issue(flood(1, 2), level | PRIVATE).at()
    assert evidence.state()[1:] == (2, "unread")
    (said,) = [line for line in evidence.said() if "cannot be private" in line]
    assert said.startswith("bulletins/001.yaml:") and "error" in said


@pytest.mark.parametrize(
    ("first", "second", "is_warned"),
    [
        pytest.param(
            fighting(1, "上橋", "出動"),
            fighting(2, "上橋", "解除"),
            True,
            id="a private all-clear of a public warning",
        ),
        pytest.param(
            report(),
            report(action="cancel", sent="2026-07-10 02:00"),
            True,
            id="a private withdrawal of a public report",
        ),
        pytest.param(report(), report(2), False, id="a private report after a public one"),
    ],
)
def test_staff_are_told_what_a_private_record_leaves_standing(evidence, first, second, is_warned):
    said = evidence.issue(first, second | PRIVATE).at().said()
    assert any("000.yaml" in line and "shows it unchanged" in line for line in said) == is_warned


def test_a_private_serial_counts_for_the_next_draft(office):
    office.river().issue(report(1), report(2, **PRIVATE))
    office.run("new", "situation_report", "--area", AREA, "--now", SOON)
    (draft,) = office.content.glob(f"bulletins/{AREA}/*.yaml")
    assert "serial: 3" in draft.read_text("utf-8")


def test_the_office_gets_the_sheet(office):
    def words(pdf):
        with closing(pypdfium2.PdfDocument(pdf)) as document:
            return document[0].get_textpage().get_text_range()

    office.river().issue(report(**PRIVATE))
    printed = office.folder / "logs/private" / f"{REPORT[:-1]}.pdf"
    with closing(Builder(Options(office.content, office.out))) as builder:
        assert builder.build(parse_time(SOON)).complete
        assert "SECRET" in words(printed.read_bytes())
        written = printed.stat().st_ino
        builder.build(parse_time(SOON))
        assert printed.stat().st_ino == written
        office.write("bulletins/000.yaml", report(remarks="MENDED", **PRIVATE))
        content = builder.build(parse_time(SOON)).content
        assert "MENDED" in words(printed.read_bytes())
        sheet = builder.sheet(content, REPORT, with_pdf=True)
    assert "MENDED" in sheet.html and "MENDED" in words(sheet.pdf)
    assert mentions(office, "SECRET", "MENDED", "situation-report") == []
