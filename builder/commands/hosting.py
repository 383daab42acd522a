"""Runs the office's own command for sending the site to its host."""

import os
import subprocess
from pathlib import Path

import click

from builder.commands.options import say
from builder.problems import HayamiError

_TIME_LIMIT = 600


def send_to_host(command: str, content: Path, out: Path) -> None:
    """The command comes from site.yaml alone, and no record's text ever reaches it."""
    if not command:
        raise HayamiError(
            "The site is built, but site.yaml has no publish_command to send it with.\nAdd one, or copy the site to its host by hand.",
            "サイトは作成しましたが、site.yaml に publish_command がないため送信していません。\n書き足すか、手作業でサーバーへ送ってください。",
        )
    click.echo(f"{say('Sending', '送信')}: {command}")
    environment = os.environ | {"HAYAMI_SITE": str(out.resolve())}
    try:
        subprocess.run(
            command,
            shell=True,
            check=True,
            cwd=content.resolve().parent,
            env=environment,
            timeout=_TIME_LIMIT,
        )
    except subprocess.SubprocessError as failure:
        raise HayamiError(
            f"The site is built but NOT on its host: {failure}\nRun it again, or copy the site by hand.",
            f"サイトは作成しましたが、サーバーへ送れていません（{failure}）。\nもう一度実行するか、手作業で送ってください。",
        ) from None
    click.echo(say("Sent.", "送信しました。"))
