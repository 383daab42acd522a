"""A send never takes from the host what this office has not seen."""

import json
import shutil
import socket

import pytest

from builder.hosting import hosts as asking
from builder.hosting import sender
from builder.publishing import delivery
from tests.hosting.machines import publish
from tests.office import (
    AREA,
    CITY,
    SOON,
    TOWN,
    VILLAGE,
    broken_links,
    flood,
    gauge,
    snapshot,
    station,
)
from tests.register.records import LOWER, NEWCOMER
from tests.relay.mail_server import fighting
from tests.scripted_sends import configure
from tests.states import sure, unknown


@pytest.mark.parametrize(
    ("before", "since", "doubted"),
    [
        ([], [flood(1, 5)], unknown("missing", last_known=5)),
        ([flood(1, 2)], [flood(2, 5)], unknown("missing", last_known=5)),
        ([flood(1, 4)], [flood(2, 0)], unknown("missing", last_known=4)),
        ([], [flood(1, 2), flood(2, 0)], unknown("missing", last_known=0)),
    ],
    ids=["a flood", "a rise", "an all-clear", "a whole flood"],
)
def test_a_copy_that_is_behind_does_not_replace_what_the_host_shows(
    machines, before, since, doubted
):
    publish(machines.first.issue(*before))
    second = machines.copy_of_first()
    publish(machines.first.issue(*since))
    shown, built = snapshot(machines.host), snapshot(second.out)
    output = publish(second, status=1)
    assert "The public site is ahead" in output and "hayami catch-up" in output
    assert (snapshot(machines.host), snapshot(second.out)) == (shown, built)

    for _ in range(2):
        publish(second, "--keep-going", status=3)
        assert machines.state() == doubted
        assert broken_links(machines.host) == []

    second.run("catch-up")
    publish(second)
    assert machines.state() == (since[-1]["level"],) * 2


@pytest.mark.parametrize("action", ["発表", "訂正"])
def test_a_level_that_was_raised_at_its_own_address_is_not_put_back(machines, action):
    publish(machines.first.issue(flood(1, 2)))
    second = machines.copy_of_first()
    machines.first.write("bulletins/000.yaml", flood(1, 4, action=action))
    publish(machines.first)
    publish(second, status=1)
    publish(second, "--keep-going", status=3)
    assert machines.state() == unknown("missing", last_known=4)


@pytest.mark.parametrize(
    ("record", "state"),
    [
        (flood(3, 2), (2, 2)),
        (flood(2, 5, issued="2026-07-10 02:20"), (5, 5)),
        (flood(2, 3, issued="2026-07-10 03:10"), unknown("missing", "disorder", last_known=5)),
        (flood(1, 2, issued="2026-07-10 03:10"), unknown("missing", "disorder", last_known=5)),
    ],
    ids=["the next serial", "both entered it", "its serial, lower", "an earlier serial"],
)
def test_an_office_that_is_behind_publishes_its_bulletin_beside_the_hosts(machines, record, state):
    publish(machines.first.issue(flood(1, 2)))
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(2, 5)))
    publish(second.issue(record), status=1)
    assert "which lacks: 青川レベル５" in publish(second, "--keep-going", status=3)
    assert machines.state() == state
    assert len(list(machines.host.glob("bulletins/*/*/bulletin.json"))) == 3
    assert len(list(second.content.rglob("bulletins/**/*.yaml"))) == 2


def test_two_edits_of_one_bulletin_are_both_kept_and_whom_either_warned_is_warned(machines):
    first = machines.first.issue(flood(1, 3, station("上橋", 3), station("下橋", 3)))
    publish(first)
    second = machines.copy_of_first()
    first.write("bulletins/000.yaml", flood(1, 4, station("上橋", 4), station("下橋", 3)))
    second.write("bulletins/000.yaml", flood(1, 4, station("上橋", 3), station("下橋", 4)))
    publish(first)
    publish(second, "--keep-going", status=3)
    assert [machines.state(town)[:2] for town in (CITY, VILLAGE)] == [(None, 4)] * 2
    for office in (first, second):
        office.run("catch-up")
        assert "says something else" in publish(office, "--keep-going", status=3)
        assert [machines.state(town)[:2] for town in (CITY, VILLAGE)] == [(None, 4)] * 2
        assert len(list(office.content.rglob("bulletins/**/*.yaml"))) == 2


@pytest.fixture
def behind(machines):
    """A second office that was level with the first when the host had 第1号, at level 4."""
    publish(machines.first.issue(flood(1, 4)))
    return machines.copy_of_first()


def test_a_municipality_that_the_other_office_added_stays_warned(machines, behind):
    publish(machines.first.river(gauge("上橋", CITY, TOWN, NEWCOMER), LOWER))
    assert "a revision of 青川" in publish(behind, status=1)
    publish(behind.issue(flood(2, 4)), "--keep-going", status=3)
    assert machines.state(NEWCOMER) == sure(4)
    behind.run("catch-up")
    publish(behind)
    assert machines.state(NEWCOMER) == sure(4)


def test_an_all_clear_that_the_other_office_removed_does_not_come_back(machines, behind):
    publish(machines.first.issue(flood(2, 0)))
    publish_after_catching_up(behind)
    (machines.first.content / "bulletins/001.yaml").unlink()
    publish(machines.first, "--forget")
    assert "the removal of" in publish(behind, status=1)
    publish(behind, "--keep-going", status=3)
    assert machines.state() == sure(4)
    assert "moved to logs/removed/" in publish_after_catching_up(behind)
    assert machines.state() == sure(4)
    assert not list(machines.host.glob("bulletins/*/*-2/*"))
    assert len(list(behind.folder.glob("logs/removed/*/bulletins/*/*"))) == 1


@pytest.mark.parametrize("edited_meanwhile", [False, True])
def test_a_notice_that_the_other_office_made_private_stays_private(
    machines, behind, edited_meanwhile
):
    notice = fighting(remarks="内密の連絡")
    machines.first.write("bulletins/notice.yaml", notice)
    publish(machines.first)
    publish_after_catching_up(behind)
    machines.first.write("bulletins/notice.yaml", notice | {"public": False})
    publish(machines.first)
    if edited_meanwhile:
        behind.write(next(behind.content.glob("bulletins/*/*.yaml")), notice | {"damage": "なし"})

    def is_public():
        return any("内密".encode() in data for data in snapshot(machines.host).values() if data)

    publish(behind, "--keep-going", status=3)
    assert not is_public()
    publish_after_catching_up(behind)
    assert not is_public()


def test_the_other_offices_notice_keeps_its_page_and_attachment(machines, behind):
    machines.first.write("attachments/a.pdf", b"%PDF-1.4")
    attachments = [{"file": "attachments/a.pdf", "title": "図"}]
    publish(machines.first.issue(fighting(attachments=attachments)))
    theirs = snapshot(machines.host / "notices")
    publish(behind.issue(flood(2, 5)), "--keep-going", status=3)
    assert (machines.state(), snapshot(machines.host / "notices")) == (sure(5), theirs)


def test_a_record_that_cannot_be_downloaded_keeps_its_level_and_its_address(machines, behind):
    publish(machines.first.issue(flood(2, 5)))
    next(machines.host.glob("bulletins/*/*-2/source.json")).write_text("{")
    assert "not in the form that Hayami writes" in publish(behind, "--keep-going", status=3)
    assert (machines.state(), broken_links(machines.host)) == (unknown("missing", last_known=5), [])
    publish(machines.first)
    assert machines.state() == sure(5)


def test_a_level_that_is_lowered_after_it_was_missing_here_is_believed(machines, behind):
    publish(machines.first.issue(flood(2, 5)))
    publish(behind, "--keep-going", status=3)
    machines.first.write("bulletins/001.yaml", flood(2, 3))
    publish(machines.first)
    publish_after_catching_up(behind)
    assert machines.state() == sure(3)


def publish_after_catching_up(office):
    said = office.run("catch-up").output
    publish(office)
    return said


def test_an_old_flood_does_not_stand_for_the_hosts_bulletin_of_the_same_serial(machines):
    june = [flood(1, 5, issued="2026-06-10 1:10"), flood(2, 0, issued="2026-06-10 2:10")]
    publish(machines.first.issue(*june))
    second = machines.copy_of_first()
    shutil.rmtree(second.out)
    publish(machines.first.issue(flood(1, 5)))
    publish(second, status=1)


def test_what_this_machine_mends_or_forgets_is_not_missing_on_the_host(machines):
    first = machines.first.issue(flood(1, 2), flood(2, 5))
    publish(first)
    first.write("bulletins/001.yaml", flood(2, 3))
    first.build(now=SOON)
    publish(first)
    assert machines.state() == sure(3)
    (first.content / "bulletins/001.yaml").unlink()
    first.build("--forget", now=SOON)
    publish(first)
    assert machines.state() == sure(2)


def test_forget_accepts_the_loss_of_the_hosts_record(machines):
    publish(machines.first)
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(1, 5)))
    assert "--forget takes these off the public site: 青川" in publish(second, "--forget")
    assert machines.state() == sure(0)


def test_forgetting_a_file_of_ours_does_not_cost_the_other_office_its_bulletin(machines):
    publish(machines.first.issue(flood(1, 2), fighting()))
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(2, 5)))
    (second.content / "bulletins/001.yaml").unlink()
    publish(second, "--forget", status=1)
    publish(second, "--forget", "--keep-going", status=3)
    assert (machines.state()[1], list(machines.host.glob("notices/*/*/*"))) == (5, [])


def test_a_loss_is_seen_even_when_the_built_site_is_lost_with_it(machines):
    publish(machines.first.issue(flood(1, 5)))
    shutil.rmtree(machines.first.out)
    (machines.first.content / "bulletins/000.yaml").unlink()
    machines.first.build(now=SOON)
    publish(machines.first, status=1)


def test_a_real_site_replaces_a_sample_on_the_host(machines):
    publish(machines.configure(machines.first, sample=True).issue(flood(1, 5)))
    publish(machines.configure(machines.office("second").river()))
    assert machines.state() == sure(0)


def test_a_host_that_does_not_answer_holds_back_no_news(machines, monkeypatch):
    monkeypatch.setattr(asking, "_ANSWER_SECONDS", 0.2)
    monkeypatch.setattr(sender, "_CONFIRM_PAUSES", (0,))
    monkeypatch.setattr("builder.system.network.STALL_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        machines.configure(machines.first, base_url=f"http://127.0.0.1:{silent.getsockname()[1]}/")
        output = publish(machines.first.issue(flood(1, 5)), status=3)
    assert machines.state() == sure(5)
    assert "The site was sent unchecked" in output


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(delivery, "_PAUSES", (0, 0))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("path", "../../outside/"),
        ("path", "javascript:alert(1)//"),
        ("path", f"rivers/{AREA}/"),
        ("issuers", [{}]),
        ("last_known_level", 9),
        ("municipalities", {"../x": 5}),
    ],
)
def test_a_status_that_is_not_hayamis_is_not_used(machines, key, value):
    publish(machines.first)
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(1, 5)))
    status = json.loads((machines.host / "status.json").read_bytes())
    status["areas"][0]["latest"][0][key] = value
    (machines.host / "status.json").write_text(json.dumps(status))
    assert "The public site is ahead" in publish(second, status=1)
    assert machines.state() == sure(5)
    assert {path.name for path in second.folder.iterdir()} == {"content", "logs", "site"}


@pytest.mark.parametrize("title", ["\ud800", "青川\x85"])
def test_a_bad_character_in_the_hosts_status_does_not_hide_its_level(machines, title):
    publish(machines.first)
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(1, 5)))
    status = json.loads((machines.host / "status.json").read_bytes())
    status["areas"][0]["latest"][0]["title"] = title
    (machines.host / "status.json").write_text(json.dumps(status))
    publish(second, status=1)
    assert machines.state() == sure(5)


def test_an_empty_status_on_the_host_is_not_taken_for_an_empty_host(machines, behind):
    publish(machines.first.issue(flood(2, 5)))
    (machines.host / "status.json").write_bytes(b"")
    publish(behind, status=1)
    publish(machines.first)  # latest.json shows that the damaged site is its own
    assert json.loads((machines.host / "status.json").read_bytes())["areas"][0]["level"] == 5


@pytest.mark.parametrize("status", [23, 24])
def test_a_partial_transfer_is_a_failure(office, monkeypatch, status):
    """rsync(1) gives 23 for a partial transfer after an error, and 24 after a file vanished."""
    monkeypatch.setattr(delivery, "_PAUSES", ())
    office.river().write("site.yaml", {"publish_command": f"exit {status}"})
    assert f"NOT on its host: the command ended with status {status}" in publish(office, status=1)


def test_a_send_carries_the_heartbeat_over_and_does_not_lengthen_it(machines):
    publish(machines.first)
    times = {"checked_at": "2026-07-10T01:00:00+09:00", "valid_until": "2026-07-10T01:15:00+09:00"}
    (machines.first.out / "heartbeat.json").write_text(json.dumps(times | {"revision": "old"}))
    publish(machines.first.issue(flood(1, 2, station("下橋", 2))))
    assert (machines.state(VILLAGE), machines.state(CITY)) == (sure(2), sure(0))
    (revision,) = json.loads((machines.host / "latest.json").read_bytes())["revisions"]
    beat = json.loads((machines.host / "heartbeat.json").read_bytes())
    assert beat == times | {"revision": revision}


def test_only_what_is_read_back_is_said_to_be_on_the_public_site(office, host, monkeypatch):
    monkeypatch.setattr(sender, "_CONFIRM_PAUSES", (0, 0))
    keys = {"confirm": True, "base_url": host(office.folder / "host")}
    assert "seen on the public site" in configure(office.river(), **keys).build("--publish")
    configure(office, publish_command="exit 0", **keys).issue(flood(1, 4))
    output = office.build("--publish", status=1)
    assert "still shows an older version" in output
    assert "on the public site" not in output
