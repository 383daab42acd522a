"""`hayami service`."""

import getpass
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.hosting.services import Watch, scheduled_task, systemd_unit
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.problems import ContentError, UsageError, errors_in
from builder.problems.language import Text

_KINDS = {"systemd": ("linux", systemd_unit), "windows": ("win32", scheduled_task)}
_NO_AREA = Text(
    "No area is configured, so the service will end as soon as it starts.\n"
    "Add rivers with hayami import-stations, or list fetch.areas in site.yaml.",
    "取得する区域がないため、開始してもすぐに終了します。\n"
    "hayami import-stations で河川を登録するか、site.yaml の fetch.areas に書いてください。",
)
_UNSENT = Text(
    "site.yaml has no publish_command or publish_folder, so the service will build the site and not send it.\n"
    "Add one, unless a web server serves the site's folder directly.",
    "site.yaml に publish_command も publish_folder もないため、サイトを作成するだけで送信しません。\n"
    "出力先を直接公開していない限り、書き足してください。",
)


@click.command(
    "service",
    help=say(
        "Write a systemd unit or a Windows task that keeps fetch --watch running.",
        "fetch --watch を動かし続ける systemd のユニットか Windows のタスクを作ります。",
    ),
)
@click.argument("kind", type=click.Choice(list(_KINDS)))
@options.content
@options.out
@options.interval
def command(kind: str, content: Path, out: Path, interval: int) -> None:
    platform, make = _KINDS[kind]
    if sys.platform != platform:
        raise UsageError(
            f"A {kind} service cannot be made on this system, because it names this machine's Python and folders.\n"
            "Run this command on the machine that will run the service: systemd for Linux, windows for Windows.",
            f"この機械の Python とフォルダーを書き込むため、ここでは {kind} 用を作れません。\n"
            "常駐させる機械で実行してください。Linux なら systemd、Windows なら windows を指定します。",
        )
    # Errors that would stop the watcher at every start are shown now, while someone is there.
    read = ContentReader(content, out).read(options.clock())
    if not read.settings_sound:
        raise ContentError(errors_in(read.problems))
    # Not resolved: that would turn a drive letter into a UNC path, and lead out of a venv.
    source = os.path.abspath(content)
    service = make(
        Watch(
            python=sys.executable,
            folder=os.path.dirname(source),
            content=source,
            out=os.path.abspath(out),
            interval=interval,
            language=say("en", "ja"),
            user=_account(),
            environment=os.environ,
        )
    )
    Path(service.path).write_bytes(service.data)
    click.echo(
        say(
            f"Wrote {service.path}\nNothing runs until it is installed. {service.where}.",
            f"{service.path} を作りました。\n登録するまでは動きません。{service.where}。",
        )
    )
    for heading, lines in (
        (say("To install and start it", "登録して開始する"), service.install),
        (say("To see that it runs", "動作を確かめる"), service.inspect),
        (say("To stop and remove it", "停止して削除する"), service.remove),
    ):
        click.echo(f"\n{heading}:" + "".join(f"\n  {line}" for line in lines))
    for warning in (*_unready(read), *service.warnings):
        click.echo(f"\n{say('warning', '注意')}: {warning}", err=True)


def _unready(content: Content) -> Iterator[Text]:
    settings = content.site.settings
    if not (content.present.areas or (settings.fetch and settings.fetch.areas)):
        yield _NO_AREA
    if not settings.has_host:
        yield _UNSENT


def _account() -> str:
    domain = os.environ.get("USERDOMAIN") if os.name == "nt" else None
    return f"{domain}\\{getpass.getuser()}" if domain else getpass.getuser()
