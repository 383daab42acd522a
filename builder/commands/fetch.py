"""`hayami fetch`."""

import contextlib
import signal
from contextlib import closing
from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.commands.reporting import ProgressDisplay, summarise
from builder.model.site import Settings
from builder.pipeline.build import Builder, Options
from builder.pipeline.registering import bind_records
from builder.problems.language import Text
from builder.system.clock import Clock
from builder.system.files import logs_folder
from builder.system.network import Network
from builder.system.shell import Shell
from builder.system.workers import Progress
from builder.watch.feed import Fetcher
from builder.watch.folder import FolderWatch
from builder.watch.journal import journalled
from builder.watch.store import Store
from builder.watch.subscription import subscription
from builder.watch.watcher import Watcher, heartbeat_cautions


@click.command(
    "fetch",
    help=say(
        "Pull your areas' telegrams from JMA's feed.",
        "気象庁のフィードから、担当区域の電文を取得します。",
    ),
)
@options.content
@options.out
@options.no_browser
@click.option(
    "--watch",
    is_flag=True,
    help=say(
        "Keep going: build and send the site after each arrival.",
        "取得を続け、届くたびにサイトを作成して送ります。",
    ),
)
@options.interval
def command(content: Path, out: Path, no_browser: bool, watch: bool, interval: int) -> None:
    chosen = Options(content, out, charts=not no_browser, pdfs=not no_browser, keep_going=True)
    clock = Clock()
    with closing(ProgressDisplay()) as progress, closing(Network(clock)) as network:
        if watch:
            _watch(chosen, clock, network, interval, progress)
            return
        with closing(Builder(chosen, progress, clock)) as builder:
            areas = subscription(builder.read(clock.now()))
            result = Fetcher(Store(content), areas, network, clock).poll()
            if result.stored:
                bind_records(builder.read(clock.now()), clock.now())
    for name in result.stored:
        click.echo(name)
    for failure in result.failures:
        click.echo(failure, err=True)
    click.echo(
        say(f"{len(result.stored)} new telegram(s).", f"新しい電文は{len(result.stored)}件です。")
    )
    click.get_current_context().exit(3 if result.failures else 0)


def _watch(
    chosen: Options, clock: Clock, network: Network, interval: int, progress: Progress
) -> None:
    content, out = chosen.content, chosen.out

    def tell(message: Text) -> None:
        click.echo(f"{clock.now():%H:%M:%S} {message}")

    def started(settings: Settings) -> None:
        if beat := settings.heartbeat:
            for caution in heartbeat_cautions(beat, settings, interval):
                click.echo(caution)
        else:
            click.echo(
                say(
                    "There is no heartbeat in site.yaml. If this machine or its connection stops, the public site will go on showing its last state, even 発表なし, with no notice.",
                    "site.yaml に heartbeat がありません。このパソコンや回線が止まると、公開サイトは最後の状態（「発表なし」も）を、断りなく表示し続けます。",
                )
            )
        click.echo(say("Watching (Ctrl+C ends it).", "監視しています（Ctrl+C で終了）。"))

    watcher = Watcher(
        chosen,
        clock,
        interval,
        network,
        Shell(quiet=True),
        tell,
        lambda outcome: summarise(outcome, str(out.absolute())),
        progress,
    )
    with contextlib.suppress(ValueError):  # only the main thread has signals
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # also stops a send under way
    with (
        journalled(logs_folder(content)),
        closing(FolderWatch(content, watcher.publisher.refresh)),
        contextlib.suppress(KeyboardInterrupt),
    ):
        watcher.run(started)
