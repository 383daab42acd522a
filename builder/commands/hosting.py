"""Runs the office's own command for sending the site to its host."""

import os
import subprocess
import threading

import click

from builder.commands.options import say
from builder.pipeline.build import Builder
from builder.problems import HayamiError

_TIME_LIMIT = 600
# Charts and PDFs usually take a few seconds, and are worth one deploy's wait. Past this they are not.
_BROWSER_WAIT = 15


class Sender:
    """The command comes from site.yaml alone, and no record's text ever reaches it."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._early: threading.Timer | None = None

    @property
    def command(self) -> str:
        return self._builder.content.site.settings.publish_command

    def html_ready(self) -> None:
        if self.command:
            self._early = threading.Timer(_BROWSER_WAIT, self._send_early)
            self._early.start()

    def _send_early(self) -> None:
        try:
            self.send()
        except HayamiError as failure:
            click.echo(failure, err=True)

    def close(self) -> None:
        if self._early:
            self._early.cancel()
            self._early.join()

    def send(self) -> None:
        if not self.command:
            raise HayamiError(
                "The site is built, but site.yaml has no publish_command to send it with.\nAdd one, or copy the site to its host by hand.",
                "サイトは作成しましたが、site.yaml に publish_command がないため送信していません。\n書き足すか、手作業でサーバーへ送ってください。",
            )
        click.echo(f"{say('Sending', '送信')}: {self.command}")
        options = self._builder.options
        environment = os.environ | {"HAYAMI_SITE": str(options.out.resolve())}
        folder = options.content.resolve().parent
        try:
            subprocess.run(
                self.command,
                shell=True,
                check=True,
                cwd=folder,
                env=environment,
                timeout=_TIME_LIMIT,
            )
        except subprocess.SubprocessError as failure:
            raise HayamiError(
                f"The site is built but NOT on its host: {failure}\nRun it again, or copy the site by hand.",
                f"サイトは作成しましたが、サーバーへ送れていません（{failure}）。\nもう一度実行するか、手作業で送ってください。",
            ) from None
        click.echo(say("Sent.", "送信しました。"))
