"""The files that have systemd or Task Scheduler keep `fetch --watch` running."""

import codecs
import ntpath
import os
import re
import shlex
import subprocess
import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple
from xml.sax.saxutils import escape

from builder.problems import UsageError, quoted
from builder.problems.language import VARIABLE, Text
from builder.relay.smtp import PASSWORD
from builder.system.cache import digest

_NETWORK = re.compile(
    r"(?i:(https?|all|no)_proxy)|SSL_CERT_(FILE|DIR)|NODE_EXTRA_CA_CERTS", re.ASCII
)
_PROGRAMS = re.compile(r"HAYAMI_\w+|PYTHONPATH|PLAYWRIGHT_BROWSERS_PATH", re.ASCII)

_UNIT = """\
[Unit]
Description=Hayami: flood bulletins in {folder}/
Wants=network-online.target
After=network-online.target remote-fs.target
# Never give up restarting.
StartLimitIntervalSec=0

[Service]
User={user}
# With the dash, a disk that is mounted late costs a restart, and not the whole start.
WorkingDirectory=-{folder}/
{environment}ExecStart={command}
Restart=always
RestartSec=10
# A browser that runs out of memory must not take the watcher with it.
OOMPolicy=continue

[Install]
WantedBy=multi-user.target
"""

# RestartOnFailure gives up eventually, so the task is started every minute unless it is running.
# The default priority, 7, is that of background work.
_TASK = """\
<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo>
    <Description>Hayami: flood bulletins in {folder}</Description>
  </RegistrationInfo>
  <Triggers>
    <BootTrigger/>
    <TimeTrigger>
      <StartBoundary>2020-01-01T00:00:00</StartBoundary>
      <Repetition>
        <Interval>PT1M</Interval>
      </Repetition>
    </TimeTrigger>
  </Triggers>
  <Principals>
    <Principal id="Staff">
      <UserId>{user}</UserId>
      <LogonType>Password</LogonType>
      <RunLevel>LeastPrivilege</RunLevel>
    </Principal>
  </Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <StartWhenAvailable>true</StartWhenAvailable>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>5</Priority>
  </Settings>
  <Actions Context="Staff">
    <Exec>
      <Command>"{python}"</Command>
      <Arguments>{arguments}</Arguments>
      <WorkingDirectory>{folder}</WorkingDirectory>
    </Exec>
  </Actions>
</Task>
"""


class Watch(NamedTuple):
    """What is to be kept running. The paths are absolute."""

    python: str
    folder: str
    content: str
    out: str
    interval: int
    language: str
    user: str
    environment: Mapping[str, str]

    @property
    def name(self) -> str:
        """Different for each site on a machine, and the same each time."""
        return f"hayami-{digest(self.content)[:8]}"

    @property
    def paths(self) -> tuple[str, ...]:
        return self.python, self.content, self.out

    @property
    def arguments(self) -> list[str]:
        return [
            *("-m", "builder", "fetch", "--watch", "--content", self.content, "--out", self.out),
            *("--interval", str(self.interval), "--lang", self.language),
        ]


class Service(NamedTuple):
    path: str
    data: bytes
    where: Text  # to type the commands
    install: list[str]
    inspect: list[str]
    remove: list[str]
    warnings: list[Text]


def systemd_unit(watch: Watch) -> Service:
    environment = _settings(watch.environment)
    has_mail_password = environment.pop(PASSWORD, "")  # every local user can read a unit
    if "PATH" in watch.environment:  # publish_command finds its programs there
        environment["PATH"] = watch.environment["PATH"]
    _refuse_control_characters([*watch.paths, watch.user, *environment.values()])
    words = [watch.python, *watch.arguments]
    if set(watch.python) & set("\"'\\$"):  # systemd allows these only in an argument
        words.insert(0, "/usr/bin/env")
    text = _UNIT.format(
        folder=watch.folder.replace("%", "%%"),
        user=watch.user,
        environment="".join(
            f"Environment={_unit_word(f'{name}={value}')}\n" for name, value in environment.items()
        ),
        command=" ".join(_unit_word(word.replace("$", "$$")) for word in words),
    )
    unit = f"{watch.name}.service"
    path, installed = os.path.join(watch.folder, unit), f"/etc/systemd/system/{unit}"
    warnings = [
        Text(
            f"{name} holds a password, which every user of this machine can read once the unit is installed.\n"
            "Use a proxy account with no other rights, and keep the unit out of version control.",
            f"{name} にパスワードが含まれています。登録すると、この機械のすべての利用者が読めます。\n"
            "ほかに権限のないプロキシ用アカウントを使い、このファイルはバージョン管理に入れないでください。",
        )
        for name, value in environment.items()
        if _NETWORK.fullmatch(name) and re.search(r":[^/]*@", value)
    ]
    if has_mail_password:
        warnings.append(
            Text(
                f"{PASSWORD} is left out of the unit, which every user of this machine can read.\n"
                f"Put {PASSWORD}=… in a file that only root can read, and name that file in an EnvironmentFile= line under [Service].",
                f"ユニットはこの機械のすべての利用者が読めるため、{PASSWORD} は書き込んでいません。\n"
                f"root だけが読めるファイルに {PASSWORD}=… と書き、[Service] の EnvironmentFile= でそのファイルを指定してください。",
            )
        )
    if watch.user == "root":
        warnings.append(
            Text(
                "The service would run as root, and staff could not change the files that it writes.\n"
                "Run this command without sudo, as the user who builds the site.",
                "root で動くため、書き込まれたファイルを職員が変更できなくなります。\n"
                "sudo を付けず、サイトを作成する利用者でこのコマンドを実行してください。",
            )
        )
    return Service(
        path=path,
        data=text.encode(),
        where=Text("In a terminal", "端末で実行します"),
        install=[
            f"sudo install -m 644 {shlex.quote(path)} {installed}",
            "sudo systemctl daemon-reload",
            f"sudo systemctl enable {unit}",
            f"sudo systemctl restart {unit}",
        ],
        inspect=[f"systemctl status {unit}", f"sudo journalctl -f -u {unit}"],
        remove=[f"sudo systemctl disable --now {unit}", f"sudo rm {installed}"],
        warnings=warnings,
    )


def scheduled_task(watch: Watch) -> Service:
    _refuse_control_characters([*watch.paths, watch.user])
    for path in watch.paths:
        if found := re.search(r"%[^%\\]+%", path):
            raise UsageError(
                f"Task Scheduler would read {quoted(found[0])} in {path} as a variable, and has no way to quote it.\nRename that folder.",
                f"{path} の {quoted(found[0])} を、タスク スケジューラは変数として読んでしまいます。\nフォルダーの名前を変えてください。",
            )
    text = _TASK.format(
        folder=escape(watch.folder),
        user=escape(watch.user),
        python=escape(watch.python),
        arguments=escape(subprocess.list2cmdline(watch.arguments)),
    )
    warnings = _drive_warnings(watch.paths)
    if names := ", ".join(_settings(watch.environment)):
        warnings.append(
            Text(
                f"A task cannot hold variables, and sees only those saved for its account: {names}.\n"
                "If one was set in this window alone, save it with setx NAME VALUE, then restart the PC.",
                f"タスクには環境変数を書けず、アカウントに保存されたものだけが使われます: {names}。\n"
                "この画面だけで設定したものは「setx 名前 値」で保存し、PC を再起動してください。",
            )
        )
    path, task = os.path.join(watch.folder, f"{watch.name}.xml"), f"/TN {watch.name}"
    return Service(
        path=path,
        data=codecs.BOM_UTF16_LE + text.replace("\n", "\r\n").encode("utf-16-le"),
        where=Text(
            "In a Command Prompt run as administrator. Install it again whenever the account's password changes, and set the PC never to sleep",
            "管理者として開いたコマンド プロンプトで実行します。アカウントのパスワードを変えたら登録し直し、PC はスリープしない設定にしてください",
        ),
        install=[
            f'schtasks /Create {task} /XML "{path}" /RU "{watch.user}" /RP * /F',
            f"schtasks /End {task}",
            f"schtasks /Run {task}",
        ],
        inspect=[f"schtasks /Query {task} /V /FO LIST"],
        remove=[
            f"schtasks /Change {task} /DISABLE",
            f"schtasks /End {task}",
            f"schtasks /Delete {task} /F",
        ],
        warnings=warnings,
    )


def _settings(environment: Mapping[str, str]) -> dict[str, str]:
    """The variables that change what the watcher does. The language goes as an option."""
    found = {
        name: value
        for name, value in sorted(environment.items())
        if value and name != VARIABLE and (_NETWORK.fullmatch(name) or _PROGRAMS.fullmatch(name))
    }
    for name, value in found.items():  # the service starts in another folder
        if name == "HAYAMI_CACHE" or (name == "HAYAMI_CHROMIUM" and os.path.dirname(value)):
            found[name] = os.path.abspath(value)
    return found


def _unit_word(word: str) -> str:
    if re.fullmatch(r"[\w/.=:,-]+", word, re.ASCII):
        return word
    return '"' + word.replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%") + '"'


def _drive_warnings(paths: Iterable[str]) -> list[Text]:
    """A drive letter from `net use` or `subst` exists only for the user who is signed in."""
    roots = sorted({f"{path[:2].upper()}\\" for path in paths if path[1:2] == ":"})
    return [
        Text(
            f"{root} is a mapped drive, which does not exist for a task that starts at boot. The task WILL NOT RUN.\n"
            f"Move to a local disk, or run this again with {real} in place of {root}",
            f"{root} は割り当てられたドライブで、起動時のタスクからは見えません。このままではタスクは動きません。\n"
            f"ローカルのディスクへ移すか、{root} の代わりに {real} を指定して、もう一度実行してください。",
        )
        for root in roots
        if (real := ntpath.realpath(root)).upper() != root
    ]


def _refuse_control_characters(values: Iterable[str]) -> None:
    for value in values:
        if any(unicodedata.category(character) in ("Cc", "Cs") for character in value):
            raise UsageError(
                f"{quoted(value)} contains a character that cannot be written in a service's file.\nRename that folder, or correct that variable.",
                f"{quoted(value)} には、サービスのファイルに書けない文字があります。\nフォルダーの名前か、環境変数を直してください。",
            )
