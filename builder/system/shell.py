"""Runs the office's own commands, and ends them with everything that they started."""

import contextlib
import os
import subprocess
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path

import psutil

# Set for a command and so for all that it starts, even what outlives its parent.
_MARK = "HAYAMI_RUN"
# cmd.exe cannot start in a UNC folder, and would run the command in C:\Windows. pushd takes a drive
# letter until popd gives it back, so the command has a cmd.exe of its own, which its `exit` ends.
IN_UNC_FOLDER = (
    'cmd /d /v:on /s /c "pushd "!HAYAMI_FOLDER!" && '
    '(cmd /d /s /c "!HAYAMI_COMMAND!" & set STATUS=!errorlevel! & popd & exit !STATUS!)"'
)


class Running:
    def __init__(
        self, command: str, folder: Path, variables: Mapping[str, str], quiet: bool
    ) -> None:
        self._mark = variables[_MARK]
        self._in_unc_folder = os.name == "nt" and folder.drive.startswith("\\\\")
        if self._in_unc_folder:
            variables = {**variables, "HAYAMI_FOLDER": str(folder), "HAYAMI_COMMAND": command}
        self._process = subprocess.Popen(
            IN_UNC_FOLDER if self._in_unc_folder else command,
            shell=not self._in_unc_folder,
            cwd=folder,
            env=os.environ | dict(variables),
            stdin=subprocess.DEVNULL if quiet else None,
            stdout=subprocess.PIPE if quiet else None,
            stderr=subprocess.STDOUT if quiet else None,
            bufsize=0,
        )
        # Through a pipe and not a file, since the disk may be full.
        self._output = b""
        self._reader = threading.Thread(target=self._keep_end_of_output, daemon=True)
        self._reader.start()

    def _keep_end_of_output(self) -> None:
        if pipe := self._process.stdout:
            with pipe:
                while chunk := pipe.read(4096):
                    self._output = (self._output + chunk)[-2000:]

    def wait(self, seconds: float) -> int | None:
        """Its exit status, or None if it is still running."""
        try:
            return self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            return None

    def close(self) -> str:
        """Kills it and its children unless it succeeded. Returns the end of any captured output."""
        if (status := self._process.poll()) is None:
            with contextlib.suppress(psutil.Error):
                root = psutil.Process(self._process.pid)
                if self._in_unc_folder:
                    kill(root.children(recursive=True))
                    self.wait(2)  # for its popd
                kill([root, *root.children(recursive=True)])
            self._process.kill()
            self._process.wait()
        if status != 0:
            _end_marked(self._mark)
        self._reader.join(0.5)  # what it left running on purpose may hold the pipe open
        return self._output.decode("oem" if os.name == "nt" else "utf-8", "replace").strip()


class Shell:
    """Commands come only from site.yaml. No record's text is ever put on a command line."""

    def __init__(self, quiet: bool = False) -> None:
        """A `quiet` command's output is kept from the console, which could block it."""
        self._quiet = quiet

    def start(self, command: str, folder: Path, variables: Mapping[str, str], mark: str) -> Running:
        return Running(command, folder, {**variables, _MARK: mark}, self._quiet)

    def end_leftovers(self, mark: str) -> None:
        """Kills the commands with this mark that were left running when an earlier Hayami was killed."""
        _end_marked(mark)


def _end_marked(mark: str) -> None:
    for _ in range(5):  # one may start another before it is ended
        found = []
        for process in psutil.process_iter():
            with contextlib.suppress(psutil.Error, OSError):
                if process.pid != os.getpid() and process.environ().get(_MARK) == mark:
                    found.append(process)
        if not found:
            return
        kill(found)


def kill(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()
