import subprocess
import sys

import pytest

from builder.imports.new_site import launchers


@pytest.mark.skipif(sys.platform == "win32", reason="runs a shell script")
def test_a_launcher_starts_the_desk_in_its_own_folder(tmp_path):
    folder, python = tmp_path / "洪水 予報", tmp_path / "it's python"
    folder.mkdir()
    python.write_text('#!/bin/sh\necho "$PWD $*"\n')
    python.chmod(0o755)
    (folder / "a.sh").write_text(launchers("linux", str(python))["訓練デスク.sh"])
    said = subprocess.check_output(["sh", folder / "a.sh"], encoding="utf-8")
    assert said == f"{folder} -m builder --lang ja desk --drill\n"
    assert (
        '"C:\\50%% a\\python.exe" -m'
        in launchers("win32", "C:\\50% a\\python.exe")["発表デスク.bat"]
    )


def test_a_windows_launcher_gives_its_drive_letter_back_and_keeps_the_status():
    lines = launchers("win32", "python.exe")["発表デスク.bat"].split("\r\n")
    desk = lines.index('"python.exe" -m builder --lang ja desk')
    assert lines[desk - 1].startswith('pushd "%~dp0" || ')
    assert lines[desk + 1 : -1] == [
        "set status=%errorlevel%",
        "popd",
        "if not %status%==0 pause",
        "exit /b %status%",
    ]
