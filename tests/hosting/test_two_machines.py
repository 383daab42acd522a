"""`missing`, judged against the host."""

import json
import shutil
import socket

import pytest

from builder.hosting import host as asking
from builder.hosting import sender
from builder.publishing import delivery
from tests.hosting.machines import publish
from tests.office import AREA, CITY, SOON, VILLAGE, broken_links, flood, snapshot, station


@pytest.mark.parametrize(
    ("before", "since", "doubted"),
    [
        ([], [flood(1, 5)], (None, 5, "missing")),
        ([flood(1, 2)], [flood(2, 5)], (None, 5, "missing")),
        ([flood(1, 4)], [flood(2, 0)], (None, 4, "missing")),
        ([], [flood(1, 2), flood(2, 0)], (None, 0, "missing")),
    ],
    ids=["a flood", "a rise", "an all-clear", "a whole flood"],
)
def test_a_copy_that_is_behind_does_not_replace_what_the_host_shows(
    machines, before, since, doubted
):
    publish(machines.first.issue(*before))
    second = machines.copy_of_first()
    publish(machines.first.issue(*since))
    shown, own = snapshot(machines.host), snapshot(second.out)
    output = publish(second, status=1)
    assert "its file is gone" in output and "hayami catch-up" in output
    assert (snapshot(machines.host), snapshot(second.out)) == (shown, own)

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
    assert machines.state() == (4, 4)


@pytest.mark.parametrize(
    ("record", "status"),
    [
        (flood(3, 2), 0),
        (flood(2, 5, issued="2026-07-10 02:20"), 0),  # both offices entered it
        (flood(2, 3, issued="2026-07-10 03:10"), 1),
        (flood(2, 5, station("下橋", 5), issued="2026-07-10 02:20"), 1),
        (flood(1, 2, issued="2026-07-10 03:10"), 1),
    ],
)
def test_only_a_bulletin_that_follows_the_hosts_takes_its_place(machines, record, status):
    publish(machines.first.issue(flood(1, 2)))
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(2, 5)))
    publish(second.issue(record), status=status)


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
    assert machines.state() == (3, 3)
    (first.content / "bulletins/001.yaml").unlink()
    first.build("--forget", now=SOON)
    publish(first)
    assert machines.state() == (2, 2)


def test_forget_accepts_the_loss_of_the_hosts_record(machines):
    publish(machines.first)
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(1, 5)))
    publish(second, "--forget")
    assert machines.state() == (0, 0)


def test_a_loss_is_seen_even_when_the_built_site_is_lost_with_it(machines):
    publish(machines.first.issue(flood(1, 5)))
    shutil.rmtree(machines.first.out)
    (machines.first.content / "bulletins/000.yaml").unlink()
    publish(machines.first, status=1)


def test_a_real_site_replaces_a_sample_on_the_host(machines):
    publish(machines.configure(machines.first, sample=True).issue(flood(1, 5)))
    publish(machines.configure(machines.office("second").river()))
    assert machines.state() == (0, 0)


def test_a_host_that_does_not_answer_holds_back_no_send(machines, monkeypatch):
    monkeypatch.setattr(asking, "_ANSWER_SECONDS", 0.2)
    monkeypatch.setattr(sender, "_CONFIRM_PAUSES", (0,))
    monkeypatch.setattr("builder.system.network.STALL_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        machines.configure(machines.first, base_url=f"http://127.0.0.1:{silent.getsockname()[1]}/")
        output = publish(machines.first.issue(flood(1, 5)), status=1)
    assert machines.state() == (5, 5)
    assert "the command succeeded, but" in output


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
def test_a_status_that_is_not_hayamis_is_no_answer(machines, key, value):
    publish(machines.first)
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(1, 5)))
    status = json.loads((machines.host / "status.json").read_bytes())
    status["areas"][0]["latest"][0][key] = value
    (machines.host / "status.json").write_text(json.dumps(status))
    assert "not known whether another office has published" in publish(second)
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
    assert machines.state() == (5, 5)


def test_an_empty_status_on_the_host_is_not_taken_for_an_empty_host(machines):
    assert "not known whether" not in publish(machines.first)
    (machines.host / "status.json").write_bytes(b"")
    assert "not known whether" in publish(machines.first.issue(flood(1, 4)))
    assert machines.state() == (4, 4)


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
    assert (machines.state(VILLAGE), machines.state(CITY)) == ((2, 2), (0, 0))
    (revision,) = json.loads((machines.host / "latest.json").read_bytes())["revisions"]
    beat = json.loads((machines.host / "heartbeat.json").read_bytes())
    assert beat == times | {"revision": revision}
