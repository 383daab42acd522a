"""Follows the first steps as their reader does. A test does so, and so do the pictures."""

import contextlib
import os
import re
import shlex
from pathlib import Path

from click.testing import CliRunner

from builder.commands.cli import cli
from tests.docs.pages import SNIPPET, read

ADDRESS = "http://127.0.0.1:8080/"
# A slow machine shows its progress, and a quick one does not.
PROGRESS = re.compile(r"^.*(: \d+/\d+|…)\n", re.M)
OF_THE_SEND = ("Sending:", "Sent", "送信")


def follow(path, folder, address, *build_flags):
    """Gives each console snippet as the page shows it, and as it came out here.

    `path` is the page. `address` serves folder/flood/www. A YAML snippet is saved under the last name before it.
    """
    page, consoles = read(path), []
    with contextlib.chdir(folder):
        for snippet in SNIPPET.finditer(page):
            if snippet["info"] == "yaml":
                name = re.findall(r"`(\S+\.yaml)`", page[: snippet.start()])[-1]
                Path(name).write_text(snippet["text"].replace(ADDRESS, address), "utf-8")
            else:
                lines = re.findall(r"^\$ (.*)", snippet["text"], re.M)
                printed = "".join(f"$ {line}\n{_run(line, build_flags)}" for line in lines)
                here = printed.replace(str(folder.resolve()), "…").replace(os.sep, "/")
                consoles.append((snippet["text"], here))
    return consoles


def _run(line, build_flags):
    program, *words = shlex.split(line)
    if program != "hayami":
        {"cd": os.chdir, "mkdir": os.mkdir}[program](*words)
        return ""
    flags = build_flags if words[0] == "build" else ()
    result = CliRunner().invoke(cli, [*words, *flags], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    lines = PROGRESS.sub("", result.output).splitlines(keepends=True)
    # A send starts beside the build, so on a busy machine it may speak before the summary does.
    return "".join(sorted(lines, key=lambda line: line.startswith(OF_THE_SEND)))
