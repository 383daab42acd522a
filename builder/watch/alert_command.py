"""Runs the office's alert_command. It has to work when the disk is full."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from builder.system.cache import digest
from builder.system.files import NOT_FOR_OTHERS, log_file, project_folder
from builder.system.shell import Shell

_TIME_LIMIT = 60
_MESSAGE_LENGTH = 4000
_ROOM = 4 * _MESSAGE_LENGTH  # bytes


class AlertCommand:
    def __init__(self, shell: Shell, content: Path, out: Path) -> None:
        self._shell, self._folder = shell, project_folder(content)
        self._file = log_file(content, out, "alert.txt")
        self._keep_room()

    def run(self, command: str, subject: str, state: str, message: str) -> tuple[int | None, str]:
        """Its exit status, and the end of what it printed."""
        message = message.replace("\0", "")
        with self._message_file(message) as path:
            variables = {
                "HAYAMI_MESSAGE": message[:_MESSAGE_LENGTH],
                "HAYAMI_MESSAGE_FILE": path,
                "HAYAMI_ALERT": subject,
                "HAYAMI_ALERT_STATE": state,
            }
            mark = f"alert-{digest(str(self._file))[:16]}"
            running = self._shell.start(command, self._folder, variables, mark)
            try:
                status = running.wait(_TIME_LIMIT)
            finally:
                output = running.close()
        return status, output

    @contextlib.contextmanager
    def _message_file(self, message: str) -> Iterator[str]:
        """If no file can be written, the command still runs and finds the message in a variable."""
        with contextlib.ExitStack() as cleanup:
            path = os.devnull
            try:
                folder = tempfile.TemporaryDirectory(prefix="hayami-", ignore_cleanup_errors=True)
                temporary = Path(cleanup.enter_context(folder), "message.txt")
                temporary.write_bytes(message.encode())
                path = str(temporary)
            except OSError:
                cleanup.callback(self._keep_room)
                with contextlib.suppress(OSError):
                    self._overwrite(message[:_MESSAGE_LENGTH].encode())
                    path = str(self._file)
            yield path

    def _keep_room(self) -> None:
        with contextlib.suppress(OSError):
            self._file.parent.mkdir(NOT_FOR_OTHERS, exist_ok=True)
            self._file.touch()
            self._overwrite(b"\n" * _ROOM)

    def _overwrite(self, data: bytes) -> None:
        """Writes over the space that `_keep_room` reserved, which works on a full disk."""
        with self._file.open("r+b", buffering=0) as file:
            file.write(data)
            file.truncate()
