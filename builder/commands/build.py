"""`hayami build`."""

from contextlib import closing
from datetime import datetime
from pathlib import Path

import click

from builder.commands import options
from builder.commands.hosting import Sender
from builder.commands.options import say
from builder.commands.reporting import ProgressDisplay, summarise
from builder.pipeline.build import Builder, Options


@click.command("build", help=say("Build the site.", "サイトを作成します。"))
@options.content
@options.out
@options.now
@click.option("--no-pdf", is_flag=True, help=say("Leave out the PDFs.", "PDF を省きます。"))
@options.no_browser
@click.option(
    "--keep-going",
    is_flag=True,
    help=say(
        "Publish what is sound; show a bad record's area as unknown.",
        "誤りのある区域を「不明」にして、残りを公開します。",
    ),
)
@click.option(
    "--publish",
    is_flag=True,
    help=say(
        "Then run publish_command from site.yaml.",
        "続けて site.yaml の publish_command を実行します。",
    ),
)
def command(
    content: Path,
    out: Path,
    now: datetime | None,
    no_pdf: bool,
    no_browser: bool,
    keep_going: bool,
    publish: bool,
) -> None:
    chosen = Options(content, out, not no_browser, not (no_browser or no_pdf), keep_going)
    with closing(ProgressDisplay()) as progress, closing(Builder(chosen, progress)) as builder:
        with closing(Sender(builder)) as sender:
            outcome = builder.build(
                options.clock(now), html_ready=sender.html_ready if publish else None
            )
        progress.close()
        summarise(outcome, str(out.resolve() / "index.html"))
    if publish:
        sender.send()
    if not outcome.complete:
        click.get_current_context().exit(3)
