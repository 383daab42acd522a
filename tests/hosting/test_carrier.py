import contextlib
import subprocess
import threading

import psutil

from builder.hosting import carrier
from builder.system.locks import Turns
from tests.agency import eventually
from tests.office import SOON, flood
from tests.scripted_sends import configure, on_host, read


def held_send(office):
    """Starts build --publish, and returns once its command is waiting."""
    (office.folder / "hold").touch()
    line = office.command_line("build", "--no-browser", "--publish", "--now", SOON)
    process = subprocess.Popen(line, cwd=office.folder, stdout=subprocess.DEVNULL)
    eventually(lambda: read(office, "pids"))
    return process


def all_ended(office):
    def alive(pid):
        with contextlib.suppress(psutil.NoSuchProcess):
            return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE

    return not any(map(alive, read(office, "pids").split()))


def test_of_two_overlapping_sends_the_newest_goes_last(office, monkeypatch):
    turn = Turns.turn

    def releasing_the_first_send_once_it_is_in_the_way(turns, *_):
        return turn(turns, on_wait=lambda: (office.folder / "hold").unlink(missing_ok=True))

    monkeypatch.setattr(Turns, "turn", releasing_the_first_send_once_it_is_in_the_way)
    with held_send(configure(office.river().issue(flood(1, 2)))) as first:
        assert "Sent." in office.issue(flood(2, 5)).build("--publish", now=SOON)
    assert (first.returncode, on_host(office)) == (0, (5,))
    assert read(office, "sends").split() == ["start", "end"] * 2


def test_a_time_limit_ends_the_whole_tree(office):
    configure(office.river(), publish_timeout=2)
    (office.folder / "hold").touch()
    assert "NOT on its host: the command did not end in 2 s" in office.build("--publish", status=1)
    eventually(lambda: all_ended(office))


def test_what_a_killed_sender_left_running_is_ended_before_the_next_send(office):
    with held_send(configure(office.river().issue(flood(1, 3)))) as first:
        first.kill()
    (office.folder / "hold-on").touch()
    (office.folder / "hold").unlink()
    assert not all_ended(office)
    office.issue(flood(2, 5)).build("--publish", now=SOON)
    assert all_ended(office)
    assert on_host(office) == (5,)


def test_a_hung_send_makes_way_for_a_newer_build(office, monkeypatch):
    monkeypatch.setattr(carrier, "PATIENCE_SECONDS", 0.5)
    configure(office.river().issue(flood(1, 2)))
    (office.folder / "hold").touch()

    def newer():
        eventually(lambda: read(office, "pids"))
        office.issue(flood(2, 5)).spawn("build", "--no-browser", "--now", SOON)
        (office.folder / "hold").unlink()

    threading.Thread(target=newer).start()
    assert "A newer build is waiting" in office.build("--publish", now=SOON)
    assert on_host(office) == (5,)
