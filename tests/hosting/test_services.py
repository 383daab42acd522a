"""The unit and the task that keep `fetch --watch` running."""

import ntpath
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from lxml import etree

from builder.commands import fetch
from builder.hosting.services import Watch, scheduled_task, systemd_unit
from builder.problems import UsageError
from tests.office import Office

linux = pytest.mark.skipif(sys.platform != "linux", reason="a unit is made on Linux alone")
NATIVE, FOREIGN = ("windows", "systemd") if os.name == "nt" else ("systemd", "windows")
AWKWARD = "洪水　予報 100%h $HOME & \"a\" 'b' \\n ;"


def watch(folder, python, separator="/", **environment):
    content, out = (f"{folder}{separator}{name}" for name in ("content", "site"))
    return Watch(python, folder, content, out, 45, "ja", "kasen", environment)


def on_windows(folder=r"C:\洪水　予報 50% R&D $x 'a'", **environment):
    return watch(folder, r"C:\Program Files\Python\python.exe", "\\", **environment)


def values(unit, key):
    return re.findall(f"^{key}=(.*)", unit.decode(), re.MULTILINE)


def task_values(service):
    return {etree.QName(e).localname: e.text for e in etree.fromstring(service.data).iter()}


def test_a_unit_starts_at_boot_and_never_gives_up():
    unit = systemd_unit(watch("/srv/flood", "/opt/venv/bin/python")).data
    keys = ("WantedBy", "Restart", "StartLimitIntervalSec", "User")
    assert [values(unit, key) for key in keys] == [
        ["multi-user.target"],
        ["always"],
        ["0"],
        ["kasen"],
    ]
    assert values(unit, "ExecStart") == [
        "/opt/venv/bin/python -m builder fetch --watch --content /srv/flood/content"
        " --out /srv/flood/site --interval 45 --lang ja"
    ]


def test_a_unit_carries_proxies_and_settings_and_nothing_else():
    service = systemd_unit(
        watch(
            "/srv/flood",
            "/bin/python",
            https_proxy="http://me:p%40$s@proxy.example:8080",
            HTTP_PROXY="http://proxy.example:8080",
            NO_PROXY="",
            HAYAMI_CHROMIUM="chromium",
            HAYAMI_LANG="en",
            PATH="/opt/node/bin:/bin",
            NETLIFY_AUTH_TOKEN="secret",
        )
    )
    assert values(service.data, "Environment") == [
        "HAYAMI_CHROMIUM=chromium",
        "HTTP_PROXY=http://proxy.example:8080",
        '"https_proxy=http://me:p%%40$s@proxy.example:8080"',
        "PATH=/opt/node/bin:/bin",
    ]
    (warning,) = service.warnings
    assert warning.en.startswith("https_proxy holds a password")


def test_a_unit_never_holds_the_mail_password():
    service = systemd_unit(watch("/srv/flood", "/bin/python", HAYAMI_MAIL_PASSWORD="secret"))
    (warning,) = service.warnings
    assert "secret" not in service.data.decode() + warning.en + warning.ja
    assert "EnvironmentFile=" in warning.en


def test_running_as_root_is_warned_of():
    (warning,) = systemd_unit(watch("/srv", "/bin/python")._replace(user="root")).warnings
    assert "without sudo" in warning.en


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
@pytest.mark.parametrize("venv", ["仮想 50%h", AWKWARD])
def test_systemd_reads_back_awkward_paths(tmp_path, venv):
    folder, python = tmp_path / AWKWARD, tmp_path / venv / "python"
    python.parent.mkdir()
    python.symlink_to(sys.executable)
    wanted = watch(str(folder), str(python), HAYAMI_CACHE=str(folder))
    (unit := tmp_path / "hayami.service").write_bytes(systemd_unit(wanted).data)

    def verify(level):
        return subprocess.run(
            ["systemd-analyze", "verify", "--man=no", unit],
            env=os.environ | {"SYSTEMD_LOG_LEVEL": level},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=True,
        )

    assert "hayami.service" not in verify("info").stderr
    read = verify("debug").stdout
    assert f"WorkingDirectory: {folder}\n" in read
    assert f"Environment: HAYAMI_CACHE={folder}\n" in read
    # It shows the words as for a shell, and halves each $$ only when it starts the service.
    words = shlex.split(re.search("Command Line: (.*)", read)[1].replace("\\$", "$"))
    expected = [word.replace("$", "$$") for word in (str(python), *wanted.arguments)]
    if venv == AWKWARD:
        expected = ["/usr/bin/env", *expected]
    assert words == expected


@pytest.mark.parametrize("make", [systemd_unit, scheduled_task])
@pytest.mark.parametrize("folder", ["/srv/a\nUser=root", "/srv/\udc8d"], ids=["line", "bytes"])
def test_a_path_that_cannot_be_written_is_refused(make, folder):
    with pytest.raises(UsageError, match="Rename that folder"):
        make(watch(folder, "/bin/python"))


def test_a_task_starts_at_boot_and_every_minute_without_limit():
    service = scheduled_task(on_windows())
    assert service.data.startswith(
        '\ufeff<?xml version="1.0" encoding="UTF-16"?>'.encode("utf-16-le")
    )
    found = task_values(service)
    wanted = {
        "BootTrigger": None,
        "Interval": "PT1M",
        "MultipleInstancesPolicy": "IgnoreNew",
        "ExecutionTimeLimit": "PT0S",
        "DisallowStartIfOnBatteries": "false",
        "StopIfGoingOnBatteries": "false",
        "LogonType": "Password",
    }
    assert {key: found[key] for key in wanted} == wanted
    assert ("Duration" in found, service.warnings) == (False, [])


def test_a_task_quotes_its_paths():
    wanted = on_windows()
    service = scheduled_task(wanted)
    found, folder = task_values(service), wanted.folder
    assert (found["Command"], found["WorkingDirectory"]) == (f'"{wanted.python}"', folder)
    assert found["Arguments"] == (
        rf'-m builder fetch --watch --content "{folder}\content" --out "{folder}\site"'
        " --interval 45 --lang ja"
    )
    assert f'/XML "{service.path}" /RU "kasen" /RP *' in service.install[0]


def test_a_task_refuses_a_path_that_reads_as_a_variable():
    with pytest.raises(UsageError, match="%TEMP%"):
        scheduled_task(on_windows(r"C:\%TEMP%"))


def test_a_task_names_the_variables_that_it_cannot_hold_but_not_their_values():
    service = scheduled_task(on_windows(HTTPS_PROXY="http://me:secret@proxy.example", PATH="C:\\"))
    (warning,) = service.warnings
    assert ": HTTPS_PROXY.\n" in warning.en
    assert "secret" not in warning.en + warning.ja + service.data.decode("utf-16")


def test_a_mapped_drive_keeps_its_letter_and_is_warned_of(monkeypatch):
    monkeypatch.setattr(ntpath, "realpath", lambda path: path.replace("Y:", r"\\nas\kasen"))
    service = scheduled_task(on_windows(r"y:\flood"))
    assert task_values(service)["WorkingDirectory"] == r"y:\flood"
    (warning,) = service.warnings
    assert "with \\\\nas\\kasen\\ in place of Y:\\" in warning.en
    assert scheduled_task(on_windows(r"\\nas\kasen\flood")).warnings == []


def test_each_site_has_its_own_name():
    assert len({watch(folder, "/bin/python").name for folder in ("/a/site", "/b/site")}) == 2


@linux
def test_the_command_writes_a_unit_whose_command_hayami_accepts(tmp_path, monkeypatch):
    Office(tmp_path / "real").river()
    (link := tmp_path / "my site").symlink_to(tmp_path / "real")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HAYAMI_CACHE", "cache")
    office = Office(tmp_path / "other")
    office.content = "my site/content"
    output = office.run("service", "systemd", "--out", "www", "--interval", "30").output
    (path,) = link.glob("hayami-*.service")
    assert f"sudo install -m 644 '{path}' /etc/systemd/system/{path.name}\n" in output
    assert ("no publish_command" in output, "No area" in output) == (True, False)
    assert f"HAYAMI_CACHE={tmp_path}/cache" in values(path.read_bytes(), "Environment")
    words = shlex.split(*values(path.read_bytes(), "ExecStart"))
    assert words[:4] == [sys.executable, "-m", "builder", "fetch"]
    given = fetch.command.make_context("fetch", words[4:-2]).params
    wanted = {"content": link / "content", "out": tmp_path / "www", "interval": 30, "watch": True}
    assert ({key: given[key] for key in wanted}, words[-2:]) == (wanted, ["--lang", "en"])


def test_the_other_systems_service_is_refused(office):
    assert (
        "on the machine that will run the service"
        in office.run("service", FOREIGN, status=2).output
    )


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has neither kind")
def test_settings_that_would_stop_the_watcher_are_told_at_once(office):
    office.write("site.yaml", {"titel": "洪水予報"})
    assert "site.yaml:1" in office.run("service", NATIVE, "--out", office.out, status=1).output
    assert list(office.folder.glob("hayami-*")) == []
    office.write("site.yaml", {"publish_command": "echo"})
    output = office.run("service", NATIVE, "--out", office.out).output
    assert ("no publish_command" in output, "No area" in output) == (False, True)
