"""The command that calls a person."""

import errno
import sys
import tempfile
from pathlib import Path

import pytest

from builder.system.shell import Shell
from builder.watch.alert_command import AlertCommand

SHOW = f'''"{sys.executable}" -c "import os; print(open(os.environ['HAYAMI_MESSAGE_FILE'], 'rb').read(), ascii(os.environ['HAYAMI_MESSAGE']))"'''


def fill_the_disk(monkeypatch):
    """No file can be made, and those that exist can still be written over, as on ext4 and NTFS."""

    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    for name in ("mkdtemp", "mkstemp", "TemporaryFile"):
        monkeypatch.setattr(tempfile, name, full)
    for name in ("write_bytes", "touch", "mkdir"):
        monkeypatch.setattr(Path, name, full)


@pytest.mark.parametrize("full_from_the_start", [False, True])
def test_a_full_disk_does_not_stop_an_alert(office, monkeypatch, full_from_the_start):
    if full_from_the_start:
        fill_the_disk(monkeypatch)
    command = AlertCommand(Shell(quiet=True), office.content, office.out)
    fill_the_disk(monkeypatch)
    for message in ("満杯です", "again"):
        in_file = b"" if full_from_the_start else message.encode()
        assert command.run(SHOW, "build", "failing", message) == (0, f"{in_file} {message!a}")
