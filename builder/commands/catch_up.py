"""`hayami catch-up`."""

from contextlib import closing
from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.hosting.host import web_host
from builder.imports.catch_up import CatchUp
from builder.model.notation import parse_url
from builder.pipeline.content_reader import ContentReader
from builder.problems import ContentError, UsageError, errors_in
from builder.system.clock import Clock
from builder.system.files import NOT_FOR_OTHERS
from builder.system.network import Network

_SHOWN = 20


@click.command(
    "catch-up",
    help=say(
        "Bring this folder up to the public site: its records, edits, removals and revisions. URL is base_url by default.",
        "公開サイトにある発表文・変更・掲載の取りやめ・河川の改定を、このフォルダーに取り込みます。URL を省くと base_url を使います。",
    ),
)
@click.argument("url", required=False, callback=options.parsed(parse_url))
@options.content
def command(url: str | None, content: Path) -> None:
    if url:
        content.mkdir(NOT_FOR_OTHERS, parents=True, exist_ok=True)
    clock = Clock()
    before = ContentReader(content).read(clock.now())
    if not before.settings_sound:
        raise ContentError(errors_in(before.problems))
    if not (address := url or before.site.settings.base_url):
        raise UsageError(
            "The public site's address is not known.\nRun hayami catch-up URL, with that address.",
            "公開サイトのアドレスが分かりません。\nhayami catch-up URL のように指定してください。",
        )
    with closing(Network(clock)) as network:
        catch_up = CatchUp(before, web_host(network, address))
        catch_up.run()
    for name in catch_up.copied[:_SHOWN]:
        click.echo(name)
    for name in catch_up.removed:
        click.echo(say(f"{name} (moved to logs/removed/)", f"{name}（logs/removed へ移しました）"))
    for text in (*catch_up.cautions, *catch_up.failures):
        click.echo(text, err=True)
    click.echo(_next_step(catch_up, before.has_settings))
    click.get_current_context().exit(3 if catch_up.failures else 0)


def _next_step(catch_up: CatchUp, had_settings: bool) -> str:
    copied = len(catch_up.copied)
    if not had_settings:
        return say(
            f"{copied} file(s) copied. To publish from this machine, add publish_folder or publish_command to site.yaml, and any fetch, heartbeat and alert_command. Maps and layouts are not copied.",
            f"{copied}件を取り込みました。代行するには、site.yaml に publish_folder か publish_command（必要なら fetch・heartbeat・alert_command も）を書き足してください。地図とレイアウトは取り込みません。",
        )
    if not (copied or catch_up.has_new_lines):
        return say("Nothing was copied.", "取り込んだものはありません。")
    removed = len(catch_up.removed)
    return say(
        f"{copied} file(s) copied, and {removed} taken away. If hayami fetch --watch is running, it sends the site. If not, run hayami build --publish.",
        f"{copied}件を取り込み、{removed}件を取り除きました。自動取得が動いていなければ、hayami build --publish で送ってください。",
    )
