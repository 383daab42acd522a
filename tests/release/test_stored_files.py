"""What a release left between runs opens whole after an upgrade."""

import json
import shutil
from contextlib import closing

import pytest
import yaml

from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.private_sheets import private_pdf
from builder.watch.memory import FetchMemory
from builder.watch.subscription import subscription
from tests.office import Office, by, snapshot, words
from tests.officer import Officer, Watch, open_desk
from tests.relay.mail_server import MailServer, trusted_authority
from tests.release.releases import FIRST, SECOND, THEN, THIRD, as_released, json_leaves

NISHIKI, SAKURA, SHONAI = "350002000102", "830303004600", "850508000100"
IWAKUNI, WAKI = "35208", "35321"
RECIPIENTS, LOG = "content/recipients.yaml", "logs/desk.jsonl"
FIGHTING, PRIVATE_REPORT = "content/**/nishiki-fighting-2.yaml", "content/**/situation.yaml"


def with_left(folder, *patterns, release=SECOND):
    """The release's office, with these of the files that it left."""
    office, left = as_released(release, folder), release / "left"
    for pattern in patterns:
        (path,) = left.glob(pattern)
        copy = folder / path.relative_to(left)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    return office


def unread_areas(office, status):
    office.build("--keep-going", now="2026-07-10T15:05", status=status)
    doubts = by("code", office.json("status.json")["areas"], "doubts")
    return {code for code in doubts if "unread" in doubts[code]}


@pytest.fixture
def officer(tmp_path, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with_left(tmp_path, "logs/desk.jsonl", "content/**/*.yaml", "content/.hayami-pending/**/*.xml")
    clock = Watch()
    clock.time = parse_time(THEN)
    with open_desk(tmp_path, clock=clock) as opened:
        yield Officer(*opened)


@pytest.fixture
def mail_server(tmp_path, monkeypatch):
    with closing(MailServer(trusted_authority(tmp_path, monkeypatch))) as server:
        yield server


def mailed(office, server):
    """What notify sends, with the third release's mail settings on this server's port."""
    settings = yaml.safe_load((THIRD / "left/content/site.yaml").read_bytes())
    settings["mail"]["port"] = server.port
    office.write("site.yaml", settings)
    office.run("notify", "--out", office.out, "--now", "2026-07-10T15:05")
    return server.news()


def test_what_the_first_fetch_left_is_understood(tmp_path):
    office = as_released(FIRST, tmp_path)
    shutil.copytree(FIRST / "fetched", office.content, dirs_exist_ok=True)
    kept = json.loads((office.content / ".hayami-fetch.json").read_bytes())
    assert {key: getattr(FetchMemory.load(office.content), key) for key in kept} == kept
    assert "could not be fetched" in office.build(now=THEN, status=1)
    levels = office.levels("--keep-going", now=THEN, status=3)
    assert (levels["21212"], levels["35208"]) == (None, 3)


@pytest.mark.parametrize("release", [SECOND, THIRD], ids=["undelivered", "refused"])
def test_fetch_forgets_nothing_of_a_telegram_that_is_pending(tmp_path, release):
    office = with_left(tmp_path, "content/.hayami-fetch.json", release=release)
    path = office.content / ".hayami-fetch.json"
    before = json_leaves(path.read_bytes())
    FetchMemory.load(office.content).save(office.content)
    after = json_leaves(path.read_bytes())
    assert {place: after.get(place) for place in before} == before


def test_the_note_of_a_pending_telegram_puts_its_area_alone_in_doubt(tmp_path):
    office = with_left(tmp_path, "content/bulletins/*.unread")
    assert unread_areas(office, status=3) == {SAKURA}


def test_the_note_of_a_refused_telegram_puts_its_area_alone_in_doubt(tmp_path):
    office = with_left(tmp_path, "content/bulletins/*.unread", release=THIRD)
    assert unread_areas(office, status=3) == {SHONAI}


def test_the_note_of_an_outage_puts_its_areas_in_doubt(tmp_path):
    office = with_left(tmp_path, "content/bulletins/feed.outage")
    assert unread_areas(office, status=0) == {NISHIKI, SAKURA, SHONAI}


def test_the_map_shows_every_municipality_that_it_did(tmp_path):
    def shapes():
        return set(office.page("index.html").xpath("//svg//@data-municipality"))

    office = as_released(SECOND, tmp_path)
    before = shapes()
    office.build(now=THEN)
    assert "35208" in before
    assert shapes() >= before


@pytest.mark.parametrize(
    ("nth", "page", "level"),
    [(0, f"{NISHIKI}/*-3", 5), (1, f"{SHONAI}/*-2", 3)],
    ids=["draft", "dropped telegram"],
)
def test_what_waited_on_the_desk_can_be_issued(officer, tmp_path, nth, page, level):
    officer.go("/real/").follow("続ける", nth).issue()
    (issued,) = tmp_path.glob(f"site/bulletins/{page}/bulletin.json")
    assert json.loads(issued.read_bytes())["level"] == level


def test_the_desk_shows_every_line_of_its_log(officer):
    rows = [words(row) for row in officer.go("/real/log").page.xpath("//tbody/tr")]
    assert rows == [
        "2026-07-1015:00:00当番A設定の変更site.yaml",
        f"2026-07-1015:00:00当番A起案bulletins/{NISHIKI}/20260710-1500-flood-3.yaml",
    ]


def test_a_heartbeat_without_a_revision_is_judged_by_its_times(tmp_path, host, monkeypatch):
    office = with_left(tmp_path, "site/heartbeat.json")
    office.write("site.yaml", {"base_url": host(office.out), "heartbeat": {}})
    for time, said in (
        ("06:15", "ok    Heartbeat: it is current, as of 2026-07-10 15:00"),
        ("06:16", "FAIL  Heartbeat: it stopped at 2026-07-10 15:00"),
    ):
        monkeypatch.setattr(
            "http.server.BaseHTTPRequestHandler.date_time_string",
            lambda *_, time=time: f"Fri, 10 Jul 2026 {time}:00 GMT",
        )
        assert said in office.run("doctor", "--public", status=3).output


def test_nobody_is_mailed_again_and_the_mail_that_was_owed_goes(tmp_path, mail_server):
    office = with_left(tmp_path, RECIPIENTS, LOG, FIGHTING, PRIVATE_REPORT, release=THIRD)
    assert mailed(office, mail_server) == [("keisatsu", "【準備】錦川 臥龍橋 水防警報 第2号")]


def test_a_receipt_is_still_shown(tmp_path, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with_left(tmp_path, RECIPIENTS, LOG, FIGHTING, release=THIRD)
    clock = Watch()
    clock.time = parse_time("2026-07-10T15:05")
    with open_desk(tmp_path, clock=clock) as opened:
        calls = Officer(*opened).go("/real/relay/calls/bulletins/notices/nishiki-fighting-2.yaml")
    city, police = (words(row) for row in calls.page.xpath("//tbody/tr"))
    assert "見本市危機管理課" in city and "10日15時02分宿直B" in city
    assert "見本警察署" in police and "受信を確認" in police


def test_a_private_record_stays_private_and_its_pdf_is_left_in_place(tmp_path):
    office = with_left(tmp_path, PRIVATE_REPORT, "logs/private/**/*.pdf", release=THIRD)
    office.build(now=THEN)
    site = b"".join(path.encode() + (data or b"") for path, data in snapshot(office.out).items())
    assert b"situation-report" not in site and "月の輪".encode() not in site
    assert snapshot(tmp_path / "logs/private") == snapshot(THIRD / "left/logs/private")
    assert private_pdf(
        office.content, f"notices/{NISHIKI}/situation-report-20260710-1430-1/"
    ).exists()


def test_an_unfollowed_telegram_still_warns_and_does_not_widen_what_is_followed(tmp_path):
    office = with_left(tmp_path, "content/bulletins/_unfollowed/*/*.xml", release=THIRD)
    assert office.levels(now=THEN)[IWAKUNI] == 4
    wanted = subscription(ContentReader(office.content).read(parse_time(THEN)))
    assert wanted.followed.keys() == {NISHIKI, SAKURA, SHONAI}
    assert wanted.unfollowed_in_force.keys() == {"350002009900"}
    assert IWAKUNI in wanted.towns and WAKI not in wanted.towns


def test_a_caught_up_record_is_not_mailed_though_the_same_one_typed_here_is(tmp_path, mail_server):
    office = with_left(tmp_path, RECIPIENTS, "content/**/*-caught-up-*.yaml", release=THIRD)
    assert mailed(office, mail_server) == []
    (caught_up,) = office.content.glob(f"bulletins/{SAKURA}/*.yaml")
    caught_up.rename(caught_up.with_name("typed.yaml"))
    assert [name for name, _ in mailed(office, mail_server)] == ["kiki"]


def test_catch_up_from_the_released_site_makes_a_standby_with_the_same_levels(tmp_path, host):
    released, standby = as_released(THIRD, tmp_path / "released"), Office(tmp_path / "standby")
    standby.run("catch-up", host(released.out))
    assert standby.levels(now=THEN) == by("code", released.json("status.json")["municipalities"])

    def records(office):
        return {path.relative_to(office.out) for path in office.out.glob("*/*/*/source.json")}

    assert len(records(standby)) == 6
    assert records(standby) == records(released)
