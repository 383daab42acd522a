"""publish_folder, and what a failed send tells."""

import json
import shutil
import sys

import pytest
from filelock import FileLock

from builder.doctor.findings import Verdict
from builder.doctor.folder import the_folder
from builder.hosting.failures import SendError
from builder.hosting.heartbeat import Beat
from builder.hosting.hosts import Hosts
from builder.hosting.sender import Sender, Shipment
from builder.model.site import Settings
from builder.model.times import parse_time
from builder.pipeline.build import Options
from builder.publishing.building import Heard
from builder.publishing.publisher import Listener, Publisher
from builder.system.clock import Clock, never
from builder.system.shell import Shell
from tests.hosting.machines import publish
from tests.office import SOON, Office, flood, snapshot

NAME = "公開 $x %y% 'z'"  # no shell may read it


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("built")).river().issue(flood(1, 2))
    office.build(now=SOON)
    return office.out


@pytest.fixture
def served(office, built):
    shutil.copytree(built, office.out)
    (office.folder / NAME).mkdir()
    return office.folder / NAME


@pytest.fixture
def send(office):
    options, clock = Options(office.content, office.out), Clock()
    hosts = Hosts(office.content, office.out, clock, None)
    sender = Sender(options, clock, print, Shell(quiet=True), hosts, clock.event())
    return lambda settings: sender.send(Shipment(settings), never)


def public_files(folder):
    return {path: data for path, data in snapshot(folder).items() if ".hayami" not in path}


def test_a_folder_that_is_gone_is_not_made_and_the_command_still_runs(office, served, send):
    settings = Settings(publish_folder="share/flood", publish_command="echo sent> sent.txt")
    with pytest.raises(
        SendError, match=r"share/flood: the folder does not exist\.\nCheck its name"
    ):
        send(settings)
    assert (office.folder / "sent.txt").exists() and not (office.folder / "share").exists()
    assert the_folder("share/flood", office.content, office.out).verdict is Verdict.FAILED
    assert the_folder(NAME, office.content, office.out).verdict is Verdict.WELL and not snapshot(
        served
    )


def test_a_folder_that_hangs_is_a_failed_send(served, send):
    with FileLock(served / ".hayami-lock"), pytest.raises(SendError, match="did not end in 1 s"):
        send(Settings(publish_folder=NAME, publish_timeout=1))


def test_the_watcher_sends_the_site_and_then_its_heartbeat(office, served):
    office.river().issue(flood(1, 2)).write("site.yaml", {"publish_folder": NAME, "heartbeat": {}})
    options, heard = Options(office.content, office.out, False, False), parse_time(SOON)
    with Publisher(options, Clock(), Listener(), Shell(quiet=True), fixed_now=heard) as publisher:
        publisher.refresh(Heard(heard, (), 60))
        publisher.run(until_done=True)
    assert public_files(served) == public_files(office.out)
    beat = json.loads((served / "heartbeat.json").read_bytes())
    assert parse_time(beat["valid_until"]) == Beat.of(heard, 300, "").valid_until


def test_confirm_waits_for_an_address(office, served, host):
    office.river().issue(flood(1, 2)).write("site.yaml", {"publish_folder": NAME, "confirm": True})
    assert "Sent. The public site was not checked." in publish(office)
    office.write("site.yaml", {"publish_folder": NAME, "confirm": True, "base_url": host(served)})
    assert "Sent, and seen on the public site." in publish(office.issue(flood(2, 4)))


def test_a_failed_command_tells_its_last_lines_and_what_to_do(served, send):
    script = "[print(chr(27) + '[31mline', n, chr(7)) for n in range(9)]; exit(4)"
    with pytest.raises(SendError) as failure:
        send(Settings(publish_command=f'"{sys.executable}" -c "{script}"'))
    cause, *lines, fix = str(failure.value).split("\n")
    assert cause.endswith("status 4.") and fix.startswith("Check the network")
    assert [line.strip() for line in lines] == [f"> line {n}" for n in range(4, 9)]
