"""The copy to publish_folder."""

import os
import shutil

import pytest

from builder.problems import UsageError
from builder.system.files import Note
from tests.office import SOON, Office, flood, snapshot
from tests.output.folders import copy, public_files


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
    (office.folder / "served").mkdir()
    return office.folder / "served"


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
        if not path.startswith("."):
            written.append(path)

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


def test_an_open_page_fails_the_copy_and_holds_back_latest_json_and_the_heartbeat(
    office, built, served, monkeypatch
):
    copy(office, served)
    build_anew(office, built)
    held = ["index.html"]
    written = watch_writes(monkeypatch, served, held)
    with pytest.raises(UsageError, match=r"index\.html.*cannot be replaced"):
        copy(office, served)
    assert "status.json" in written and not {"latest.json", "heartbeat.json"} & set(written)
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


def test_a_share_is_missed_although_its_parent_is_a_partition(office, served, monkeypatch, power):
    mounts = {served.resolve(), office.folder.resolve()}
    monkeypatch.setattr(os.path, "ismount", mounts.__contains__)
    copy(office, served)
    assert power.is_on_disk(office.folder / "logs/site-mounts.json")
    shutil.rmtree(served)
    copy(office, served)  # emptied, but still mounted
    mounts.remove(served.resolve())
    with pytest.raises(UsageError, match="not mounted"):  # even if a site lies under the mount
        copy(office, served)
    shutil.rmtree(served)
    with pytest.raises(UsageError, match="not mounted"):
        copy(office, served)
    assert not snapshot(served)


def test_an_earlier_releases_note_of_a_mount_is_heeded(office, served, monkeypatch):
    Note(office.content, office.out, "mounts").write({str(served): True})
    monkeypatch.setattr(os.path, "ismount", lambda _: False)
    with pytest.raises(UsageError, match="not mounted"):
        copy(office, served)
