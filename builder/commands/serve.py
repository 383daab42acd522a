"""`hayami serve`."""

import contextlib
import threading
import time
from contextlib import closing
from datetime import datetime
from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.commands.reporting import ProgressDisplay, summarise
from builder.desk.preview import Preview
from builder.desk.server import Server
from builder.pipeline.build import Builder, Options
from builder.problems import ContentError, HayamiError
from builder.sources.folder import require_folder
from builder.system.cache import cache_folder
from builder.system.clock import Clock
from builder.watch.folder import FolderWatch


@click.command(
    "serve",
    help=say(
        "Preview the site with its drafts, on this machine only.",
        "下書きも含めて、このパソコンだけで確認します。",
    ),
)
@options.content
@options.now
@options.no_browser
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
def command(content: Path, now: datetime | None, no_browser: bool, port: int) -> None:
    require_folder(content)
    out = cache_folder(content) / "preview"  # never site/, which is sent to the host
    preview = Preview(out)
    server = Server(preview.app, port)
    changed = threading.Event()
    chosen = Options(
        content, out, charts=not no_browser, pdfs=not no_browser, drafts=True, forget=True
    )
    with (
        closing(server),
        closing(ProgressDisplay()) as progress,
        closing(Builder(chosen, progress)) as builder,
        closing(FolderWatch(content, changed.set)),
        contextlib.suppress(KeyboardInterrupt),
    ):
        while True:
            try:
                outcome = builder.build(options.clock(now), changed.is_set)
                drafts = {draft.file for draft in outcome.content.drafts}
                errors = [
                    *(p for p in outcome.content.problems if p.file in drafts),
                    outcome.prints.failure,
                ]
                preview.errors = "\n".join(map(str, filter(None, errors)))
                summarise(outcome, server.address)
            except (ContentError, HayamiError) as failure:
                preview.errors = say(
                    "The page below is out of date.\n", "下の表示は古いままです。\n"
                ) + str(failure)
                click.echo(failure, err=True)
            first, preview.build = not preview.build, str(time.time_ns())
            if first:
                builder.warm_up(changed.is_set)
                click.echo(
                    say(
                        f"Previewing at {server.address} (Ctrl+C ends it).",
                        f"{server.address} で確認できます（Ctrl+C で終了）。",
                    )
                )
            while not changed.wait(Clock().longest_wait(60)):
                pass
            changed.clear()
