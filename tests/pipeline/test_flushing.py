"""What only the office holds is on the disk before anything relies on it."""

import errno
import os

import pytest

from builder.model.times import parse_time
from builder.system.files import replace_file
from builder.system.logbook import Logbook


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
