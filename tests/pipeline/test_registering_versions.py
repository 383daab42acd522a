"""No change to a published record is silent, and the office keeps what it first printed."""

import feedparser
import pytest

from builder.system.logbook import Logbook
from tests.office import AREA, CITY, SOON, flood, station
from tests.register.records import (
    FIRST,
    LATER,
    LATER_STILL,
    LOWER,
    arrival,
    as_issued,
    changed_in,
    edit,
    events,
    fighting,
    register_lines,
)


@pytest.fixture
def registered(office):
    office.river().issue(flood(1, 4)).build(now=SOON)
    return office


def test_an_edit_is_listed_once_and_its_page_says_when(registered):
    assert changed_in(edit(registered, flood(1, 4, headline="直した見出し"))) == {FIRST}
    assert "7月10日23時40分に変更されました（第2版）" in registered.text(f"{FIRST}index.html")
    assert registered.bulletin(1)["changed_at"] == "2026-07-10T23:40:00+09:00"
    assert "Changed" not in registered.build(now=LATER_STILL)
    assert "23時40分に変更" in registered.text(f"{FIRST}index.html")
    assert [(line.act, line.file) for line in Logbook(registered.content).lines()] == [
        ("changed", FIRST)
    ]


def test_a_records_digest_is_the_same_in_every_release(registered):
    """If this fails, an upgrade would tell the public that every record has been changed."""
    registered.issue(fighting(1, "上橋", "出動"), arrival(2, "上橋", 4)).build(now=SOON)
    assert [line["digest"] for line in register_lines(registered)[1:]] == [
        "e3cb7f9ab474bf65",
        "40544d6ad8c1491d",
        "6b78be3f12a0a5a3",
    ]


def test_a_renamed_file_or_a_comment_is_no_change(registered):
    path = (registered.content / "bulletins/000.yaml").rename(
        registered.content / "bulletins/a.yaml"
    )
    path.write_bytes(path.read_bytes() + "# 確認済み\n".encode())
    assert changed_in(registered.build(now=LATER)) == set()
    assert events(registered) == ["edition", "version"]


def test_a_replaced_attachment_is_a_change(registered):
    attached = flood(1, 4, attachments=[{"file": "a.pdf", "title": "位置図"}])
    registered.write("a.pdf", b"%PDF-1")
    edit(registered, attached)
    registered.write("a.pdf", b"%PDF-2")
    assert changed_in(registered.build(now=LATER_STILL)) == {FIRST}


def test_level_4_then_2_then_4_again_is_three_versions(registered):
    edit(registered, flood(1, 2))
    edit(registered, flood(1, 4), LATER_STILL)
    versions = register_lines(registered)[1:]
    assert [line["level"] for line in versions] == [4, 2, 4]
    assert versions[0]["digest"] == versions[2]["digest"]
    assert "第3版" in registered.text(f"{FIRST}index.html")
    assert registered.json("rivers/*/register.json")["lines"] == register_lines(registered)


def test_an_edition_that_is_edited_on_purpose_changes_its_records_and_says_so(registered):
    (path,) = registered.content.glob("editions/*/*.yaml")
    path.write_bytes(path.read_bytes().replace("青川事務所".encode(), "青川河川事務所".encode()))
    assert changed_in(registered.build(now=LATER)) == {FIRST}
    registered.issue(flood(2, 3)).build(now=LATER)
    assert [registered.bulletin(n)["issuers"] for n in (1, 2)] == [
        ["青川河川事務所"],
        ["青川事務所"],
    ]


def test_a_removal_is_listed_and_a_record_that_comes_back_keeps_its_edition(registered):
    registered.issue(flood(2, 0, station("下橋", 0))).build(now=SOON)
    before = as_issued(registered)
    (registered.content / "bulletins/000.yaml").unlink()
    said = registered.river(LOWER).build(now=LATER)
    assert f"{FIRST}  (removed)" in said
    assert registered.json("rivers/*/register.json")["lines"][-1]["event"] == "removal"
    assert changed_in(edit(registered, flood(1, 4), LATER_STILL)) == set()
    assert as_issued(registered) == before


def test_a_lost_record_is_removed_only_by_forget(registered):
    registered.issue(flood(2, 5)).build(now=SOON)
    (registered.content / "bulletins/001.yaml").unlink()
    registered.build("--keep-going", status=3, now=LATER)
    assert "removal" not in events(registered)
    assert "(removed)" in registered.build("--forget", now=LATER)


@pytest.mark.parametrize("issued", ["2026-07-10 01:10", "2026-07-10 03:00"])
def test_a_withdrawal_does_not_change_the_bulletin_that_followed(registered, issued):
    registered.issue(flood(2, 2)).build(now=SOON)
    before = registered.bulletin(2)
    assert (before["kind_code"], before["stations"][0]["mark"]) == ("22", "updated")
    registered.issue(flood(1, action="cancel", issued=issued)).build(now=LATER)
    assert registered.bulletin(2) == before


def test_a_warning_of_the_same_minute_does_not_change_the_board_of_the_first(office):
    office.river().issue(fighting(1, "上橋", "出動")).build(now=SOON)
    before = as_issued(office)
    office.issue(fighting(1, "下橋", "準備")).build(now=LATER)
    assert before.items() < as_issued(office).items()


def feed(office, folder=""):
    return feedparser.parse(office.one(f"{folder}feed.xml").read_bytes()).entries


@pytest.mark.parametrize("folder", ["", f"rivers/{AREA}/", f"municipalities/{CITY}/"])
@pytest.mark.parametrize(
    "amendment",
    [
        flood(1, 5, action="correction", sent="2026-07-10 01:40"),
        flood(1, 4, station("下橋", 4), action="correction", sent="2026-07-10 01:40"),
        flood(1, action="cancel"),
    ],
    ids=["the area's level", "a municipality's level", "withdrawn"],
)
def test_a_change_of_level_is_a_new_entry_and_the_published_id_stays(registered, amendment, folder):
    (before,) = feed(registered, folder)
    registered.issue(amendment).build(now=LATER)
    news, replaced = feed(registered, folder)
    assert replaced.id == before.id != news.id
    assert replaced.updated < news.updated
    assert replaced.title.startswith(("【変更前】", "【取消済み】"))


def test_a_mended_typo_is_no_new_entry(registered):
    (before,) = feed(registered)
    edit(registered, flood(1, 4, headline="直した見出し"))
    assert [entry.id for entry in feed(registered)] == [before.id]
