"""What only the office holds is on the disk before anything relies on it."""

import errno
import os

import pytest

from builder.drafting.drafts import save
from builder.drafting.waiting import PENDING, Draft
from builder.model.times import parse_time
from builder.system.files import replace_file
from builder.system.logbook import Logbook
from builder.watch.memory import FetchMemory
from builder.watch.store import Store
from tests.states import unknown


@pytest.fixture
def flushed(monkeypatch):
    """The inode and size of each file or folder, as it was flushed."""
    seen = []

    def note(descriptor):
        status = os.fstat(descriptor)
        seen.append((status.st_ino, status.st_size))

    monkeypatch.setattr(os, "fsync", note)
    return seen


def as_it_stands(path):
    return path.stat().st_ino, path.stat().st_size


def test_a_replaced_file_and_a_line_of_the_log_are_flushed_whole(tmp_path, flushed):
    replace_file(tmp_path / "1.yaml", b"level: 4")
    Logbook(tmp_path / "content").add(parse_time("2026-07-10 14:00"), "", "issued", "1.yaml", False)
    assert as_it_stands(tmp_path / "1.yaml") in flushed
    assert as_it_stands(tmp_path / "logs/desk.jsonl") in flushed


def test_a_share_that_cannot_flush_is_still_written(tmp_path, monkeypatch):
    """fsync(2) gives EINVAL for a file that does not support synchronisation."""

    def refuse(_descriptor):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", refuse)
    replace_file(tmp_path / "1.yaml", b"level: 4")
    assert (tmp_path / "1.yaml").read_bytes() == b"level: 4"


def assert_flushed_with_its_folders(path, top, flushed):
    folders = [folder for folder in path.parents if folder.is_relative_to(top)]
    assert as_it_stands(path) in flushed
    assert {folder.stat().st_ino for folder in folders} <= {inode for inode, _ in flushed}


def test_the_first_line_of_the_log_is_flushed_with_its_new_folder(tmp_path, flushed):
    Logbook(tmp_path / "content").add(parse_time("2026-07-10 14:00"), "", "issued", "1.yaml", False)
    assert_flushed_with_its_folders(tmp_path / "logs/desk.jsonl", tmp_path, flushed)


def test_a_fetched_telegram_is_flushed_with_its_new_folders(tmp_path, flushed):
    Store(tmp_path).write("bulletins/1/a.xml", b"<Report/>")
    assert_flushed_with_its_folders(tmp_path / "bulletins/1/a.xml", tmp_path, flushed)


def test_the_removal_of_a_note_is_flushed(office, flushed):
    office.write("bulletins/a.xml.unread", "area: 1")
    Store(office.content).remove("bulletins/a.xml.unread")
    assert as_it_stands(office.content / "bulletins") in flushed


def test_a_new_draft_is_flushed(tmp_path, flushed):
    name = save(tmp_path, {"type": "flood", "area": "1", "issued": "2026-07-10 14:00"})
    assert_flushed_with_its_folders(tmp_path / name, tmp_path, flushed)


def test_a_dropped_telegram_is_flushed_where_it_is_issued(tmp_path, flushed):
    Store(tmp_path).write(f"{PENDING}/bulletins/1/a.xml", b"<Report/>")
    Draft(tmp_path, "bulletins/1/a.xml").issue(b"<Report/>")
    assert_flushed_with_its_folders(tmp_path / "bulletins/1/a.xml", tmp_path, flushed)


@pytest.mark.parametrize("left", [b"", bytes(300)], ids=["empty", "NULs"])
@pytest.mark.parametrize("name", ["a.yaml", "a.xml", "a.xml.unread"])
def test_a_record_or_note_that_was_left_blank_is_never_read_as_calm(evidence, name, left):
    evidence.write(f"bulletins/{name}", left)
    assert evidence.at().state() == unknown("unread", last_known=0)


@pytest.mark.parametrize("left", [b"", bytes(300)], ids=["empty", "NULs"])
def test_a_blank_memory_of_the_fetch_has_heard_nothing(office, left):
    office.write(".hayami-fetch.json", left)
    assert FetchMemory.load(office.content) == FetchMemory()
