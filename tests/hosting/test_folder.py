"""publish_folder, and what a failed send tells."""

import json
import os
import shutil
import sys
from contextlib import closing

import pytest
from filelock import FileLock

from builder.doctor.folder import the_folder
from builder.hosting.heartbeat import Beat
from builder.hosting.sender import Sender, SendError
from builder.model.site import Heartbeat, Settings
from builder.model.times import parse_time
from builder.output.served_folder import ServedFolder
from builder.pipeline.build import Options
from builder.problems import UsageError
from builder.system.clock import Clock
from builder.system.shell import Shell
from builder.watch.delivery import BuiltSite, Delivery
from tests.hosting.machines import publish
from tests.office import SOON, Office, flood, snapshot

NAME = "公開 $x %y% 'z'"  # no shell may read it


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The site at level 2, and at level 4 after the first record was removed."""
    office = Office(tmp_path_factory.mktemp("built")).river().issue(flood(1, 2))
    office.build(now=SOON)
    shutil.copytree(office.out, office.folder / "before")
    (office.content / "bulletins/000.yaml").unlink()
    office.issue(flood(2, 4)).build("--forget", now=SOON)
    return office.folder


@pytest.fixture
def served(office, built):
    shutil.copytree(built / "before", office.out)
    (office.folder / NAME).mkdir()
    return office.folder / NAME


@pytest.fixture
def sender(office):
    options = Options(office.content, office.out)
    with closing(Sender(options, Clock(), print, Shell(quiet=True))) as own:
        yield own


def public_files(folder):
    return {path: data for path, data in snapshot(folder).items() if ".hayami" not in path}


def copy(office, served):
    ServedFolder(served, office.content, office.out, Clock()).copy_site()


def build_anew(office, built):
    shutil.rmtree(office.out)
    shutil.copytree(built / "site", office.out)
    (office.out / "heartbeat.json").write_text("{}")


def watch_writes(monkeypatch, served, held=()):
    """The files replaced, in order. Windows refuses with PermissionError to replace one that is open."""
    written, replace = [], os.replace

    def noting(source, target):
        path = os.path.relpath(target, served).replace(os.sep, "/")
        if path in held:
            raise PermissionError
        replace(source, target)
        written.extend([path] * (path[0] != "."))

    monkeypatch.setattr(os, "replace", noting)
    monkeypatch.setattr("time.sleep", lambda _: None)
    return written


def test_only_changes_are_copied_and_revisions_and_the_heartbeat_last(
    office, built, served, monkeypatch
):
    (served / "Web.config").write_text("the server's")
    copy(office, served)
    (served / "bulletins/memo.txt").write_text("another's")
    build_anew(office, built)
    written = watch_writes(monkeypatch, served)
    copy(office, served)
    others = {"Web.config": b"the server's", "bulletins/memo.txt": b"another's"}
    assert public_files(served) == public_files(office.out) | others
    revisions = [path for path in written if path.endswith("latest.json")]
    assert len(revisions) > 1
    assert written[-len(revisions) - 2 :] == ["index.html", *revisions, "heartbeat.json"]
    assert revisions[-1] == "latest.json" and "assets/schema.json" not in written


def test_what_was_changed_or_removed_on_the_host_is_put_back(office, served, monkeypatch):
    copy(office, served)
    (served / "status.json").write_text("{}")
    (served / "feed.xml").unlink()
    written = watch_writes(monkeypatch, served)
    copy(office, served)
    assert sorted(written) == ["feed.xml", "status.json"]


def test_an_open_page_fails_the_copy_and_holds_back_only_the_heartbeat(
    office, built, served, monkeypatch
):
    copy(office, served)
    build_anew(office, built)
    held = ["index.html"]
    written = watch_writes(monkeypatch, served, held)
    with pytest.raises(UsageError, match=r"index\.html.*cannot be replaced"):
        copy(office, served)
    assert "status.json" in written and "heartbeat.json" not in written
    held.clear()
    copy(office, served)
    assert public_files(served) == public_files(office.out)


def test_a_file_that_is_not_hayamis_is_never_replaced(office, built, served):
    (served / "index.html").write_text("the prefecture's")
    with pytest.raises(UsageError, match="did not write"):
        copy(office, served)
    assert snapshot(served) == {"index.html": b"the prefecture's"}
    (served / "index.html").unlink()
    copy(office, served)
    build_anew(office, built)
    (served / "heartbeat.json").write_text("another's")
    with pytest.raises(UsageError, match="did not write"):
        copy(office, served)
    assert (served / "heartbeat.json").read_text() == "another's"


@pytest.mark.parametrize("folder", [".", "site", "site/assets", "content/bulletins"])
def test_the_folder_may_not_overlap_the_offices_own(office, served, folder):
    with pytest.raises(UsageError, match="overlaps"):
        copy(office, office.folder / folder)


def test_the_empty_folder_under_a_mount_is_not_filled(office, served, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os.path, "ismount", lambda path: path == served.resolve())
        copy(office, served)
    served.rename(office.folder / "away")
    served.mkdir()
    monkeypatch.setattr(os.path, "ismount", lambda _: False)
    with pytest.raises(UsageError, match="not mounted"):
        copy(office, served)
    assert not snapshot(served)


def test_a_folder_that_is_gone_is_not_made_and_the_command_still_runs(office, served, sender):
    settings = Settings(publish_folder="share/flood", publish_command="echo sent> sent.txt")
    with pytest.raises(
        SendError, match=r"share/flood: the folder does not exist\.\nCheck its name"
    ):
        sender.send(settings)
    assert (office.folder / "sent.txt").exists() and not (office.folder / "share").exists()
    assert the_folder("share/flood", office.content, office.out).well is False
    assert the_folder(NAME, office.content, office.out).well and not snapshot(served)


def test_a_folder_that_hangs_is_a_failed_send(served, sender):
    with FileLock(served / ".hayami-lock"), pytest.raises(SendError, match="did not end in 1 s"):
        sender.send(Settings(publish_folder=NAME, publish_timeout=1))


def test_the_watcher_sends_the_site_and_then_its_heartbeat(office, served, sender):
    (revision,) = sender.own_revisions()
    ready, settings = BuiltSite(1, parse_time(SOON), revision), Settings(publish_folder=NAME, heartbeat=Heartbeat())  # fmt: skip
    assert Delivery(sender, Clock(), 60, print).step(ready, settings, bool) is None
    assert public_files(served) == public_files(office.out)
    beat = json.loads((served / "heartbeat.json").read_bytes())
    assert parse_time(beat["valid_until"]) == Beat.of(parse_time(SOON), 300, "").valid_until


def test_confirm_waits_for_an_address(office, served, host):
    office.river().issue(flood(1, 2)).write("site.yaml", {"publish_folder": NAME, "confirm": True})
    assert "Sent. The public site was not checked." in publish(office)
    office.write("site.yaml", {"publish_folder": NAME, "confirm": True, "base_url": host(served)})
    assert "Sent, and seen on the public site." in publish(office.issue(flood(2, 4)))


def test_a_failed_command_tells_its_last_lines_and_what_to_do(served, sender):
    script = "[print(chr(27) + '[31mline', n, chr(7)) for n in range(9)]; exit(4)"
    with pytest.raises(SendError) as failure:
        sender.send(Settings(publish_command=f'"{sys.executable}" -c "{script}"'))
    cause, *lines, fix = str(failure.value).split("\n")
    assert cause.endswith("status 4.") and fix.startswith("Check the network")
    assert [line.strip() for line in lines] == [f"> line {n}" for n in range(4, 9)]
