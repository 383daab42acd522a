"""The two ways to a host: the office's own command, and a copy to a folder. Each is a process."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from builder.hosting.copier import (
    HOST_CHANGED,
    NO_ANSWER_FIX,
    CopyTask,
    copier_failure,
    start_copier,
)
from builder.hosting.failures import HostChangedError, SendError
from builder.model.published import SiteState
from builder.pipeline.build import Options
from builder.problems.language import Text
from builder.system.files import project_folder
from builder.system.shell import Running, Shell

_LAST_LINES = 5
_LINE_LENGTH = 200
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_COMMAND_FIX = Text(
    "Check the network connection and the host, and send again. If it still fails, show this to the host's staff, or copy the site by hand.",
    "回線とサーバーを確かめて、もう一度送ってください。直らなければ、この表示をサーバーの担当者に伝えるか、手作業で送ってください。",
)


# The lines of site.yaml for hosts that need a command, as the manual gives them.
COMMAND_EXAMPLES = {
    "SSH（rsync）": """\
publish_command: rsync -r --checksum --chmod=ugo=rwX --delay-updates --delete-after --exclude="/.*" --exclude=/web.config --exclude=/_headers --exclude=/CNAME site/ web:/var/www/flood/
heartbeat:
  command: rsync --checksum --chmod=ugo=rwX site/heartbeat.json web:/var/www/flood/""",
    "Netlify": "publish_command: netlify deploy --prod --no-build --dir site",
    "Cloudflare Pages": "publish_command: wrangler pages deploy site --project-name flood --branch main",
}


class CommandRoute(NamedTuple):
    name: str  # the command
    shell: Shell
    options: Options
    cannot_lock_the_host: bool = True

    def start(self, mark: str) -> Running:
        variables = {"HAYAMI_SITE": os.path.abspath(self.options.out)}  # keeps a drive letter
        return self.shell.start(self.name, project_folder(self.options.content), variables, mark)

    def failure(self, status: int, output: str) -> SendError:
        cause = Text(f"the command ended with status {status}.", f"コマンドの終了コード {status}")
        return SendError(cause, _COMMAND_FIX, printed=_last_lines(output))

    def timeout(self, limit: int, output: str) -> SendError:
        cause = Text(f"the command did not end in {limit} s.", f"コマンドが{limit}秒で終わりません")
        return SendError(cause, _COMMAND_FIX, passing=False, printed=_last_lines(output))


class FolderRoute(NamedTuple):
    name: str  # the folder
    task: CopyTask
    options: Options
    expected: Sequence[SiteState] | None = None  # if given, the folder must be in one of these
    cannot_lock_the_host: bool = False

    def start(self, mark: str) -> Running:
        content, out = self.options.content, self.options.out
        return start_copier(self.task, self.name, content, out, mark, self.expected)

    def failure(self, status: int, output: str) -> SendError:
        if status == HOST_CHANGED:
            return HostChangedError()
        cause, fix = copier_failure(output)
        return SendError(Text(f"{self.name}: {cause.en}", f"{self.name}: {cause.ja}"), fix)

    def timeout(self, limit: int, _output: str) -> SendError:
        cause = Text(
            f"the copy to {self.name} did not end in {limit} s.",
            f"{self.name} へのコピーが{limit}秒で終わりません",
        )
        return SendError(cause, NO_ANSWER_FIX, passing=False)


Route = CommandRoute | FolderRoute


def _last_lines(output: str) -> list[str]:
    """With terminal control codes removed."""
    lines = (" ".join(line.split()) for line in _TERMINAL_CODES.sub("", output).splitlines())
    printable = ["".join(filter(str.isprintable, line)) for line in lines if line]
    return [line[:_LINE_LENGTH] for line in printable[-_LAST_LINES:]]
