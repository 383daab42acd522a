"""Copies to `publish_folder` in a separate process, which can be killed if the share hangs."""

import json
import os
import sys
from collections.abc import Callable, Sequence
from enum import StrEnum, auto
from functools import partial
from pathlib import Path

from builder.hosting.host import folder_host
from builder.model.published import SiteState
from builder.output.served_folder import ServedFolder
from builder.problems import HayamiError, os_cause
from builder.problems.language import Text
from builder.system.clock import Clock
from builder.system.files import project_folder
from builder.system.resources import PACKAGE
from builder.system.shell import Running, Shell


class CopyTask(StrEnum):
    SITE = auto()
    HEARTBEAT = auto()
    TRIAL = auto()  # only tries whether the folder can be written to


HOST_CHANGED = 75  # the copier's exit status, if the folder is not in a state that was expected
_PYTHON = "%HAYAMI_PYTHON%" if os.name == "nt" else "$HAYAMI_PYTHON"
NO_ANSWER_FIX = Text(
    "Check that the share is connected, and opens on this machine.",
    "共有フォルダーにつながっていて、このパソコンから開けるかを確かめてください。",
)


def start_copier(
    task: CopyTask,
    folder: str,
    content: Path,
    out: Path,
    mark: str,
    expected: Sequence[SiteState] | None = None,
) -> Running:
    """The paths are passed in an environment variable, so that no shell interprets them."""
    project = project_folder(content)
    paths = [os.path.abspath(path) for path in (project / folder, content, out)]
    inherited = filter(None, [os.environ.get("PYTHONPATH")])
    variables = {
        "HAYAMI_PYTHON": sys.executable,
        "HAYAMI_COPY": json.dumps([task, *paths, expected]),
        "PYTHONPATH": os.pathsep.join([str(PACKAGE.parent), *inherited]),
    }
    return Shell(quiet=True).start(f'"{_PYTHON}" -P -m {__name__}', project, variables, mark)


def copier_failure(output: str) -> tuple[Text, Text]:
    """The cause and the fix, from what a copier printed as it failed."""
    last = output.rpartition("\n")[2]
    try:
        en, ja = (text.partition("\n") for text in json.loads(last))
    except (ValueError, TypeError):
        return Text(
            f"the copy was interrupted: {last}", f"コピーが中断しました: {last}"
        ), NO_ANSWER_FIX
    return Text(en[0], ja[0]), Text(en[2], ja[2])


def _require_state(root: Path, expected: list[list[str]] | None) -> None:
    """Under the lock of the copy, so that no other office's send can come between."""
    if expected is not None and list(folder_host(root).state()) not in expected:
        sys.exit(HOST_CHANGED)


def _work(
    task: CopyTask, root: str, content: str, out: str, expected: list[list[str]] | None
) -> Text | None:
    try:
        folder = ServedFolder(Path(root), Path(content), Path(out), Clock())
        tasks: dict[CopyTask, Callable[[], None]] = {
            CopyTask.SITE: partial(folder.copy_site, partial(_require_state, Path(root), expected)),
            CopyTask.HEARTBEAT: folder.copy_heartbeat,
            CopyTask.TRIAL: folder.try_writing,
        }
        tasks[task]()
    except HayamiError as failure:
        return failure.text
    except OSError as failure:
        cause = os_cause(failure)
        return Text(
            f"{cause.en}.\nCheck that the share is connected and has room, and that this account may write to it.",
            f"{cause.ja}\n共有フォルダーの接続と空き、このアカウントの書き込み権限を確かめてください。",
        )
    return None


if __name__ == "__main__":
    if failed := _work(*json.loads(os.environ["HAYAMI_COPY"])):
        sys.exit(json.dumps(failed))
