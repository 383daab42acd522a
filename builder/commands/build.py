"""`hayami build`."""

from collections.abc import Callable
from contextlib import closing
from datetime import datetime
from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.commands.reporting import ProgressDisplay, summarise
from builder.model.site import Settings
from builder.pipeline.build import Builder, Options, Outcome
from builder.sources.folder import recipient_files
from builder.system.workers import Progress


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
        "Publish what is sound, with a doubt where a record is bad or gone.",
        "誤りや消えた発表のある区域を「最新か不明」にして、公開します。",
    ),
)
@click.option(
    "--forget",
    is_flag=True,
    help=say(
        "Accept that published records have been removed.", "公開済みの発表を消したことを認めます。"
    ),
)
@click.option(
    "--publish",
    is_flag=True,
    help=say(
        "Then send it to its host, and mail the bodies in recipients.yaml.",
        "続けて公開サイトへ送り、recipients.yaml の伝達先にメールします。",
    ),
)
def command(
    content: Path,
    out: Path,
    now: datetime | None,
    no_pdf: bool,
    no_browser: bool,
    keep_going: bool,
    forget: bool,
    publish: bool,
) -> None:
    chosen = Options(
        content,
        out,
        charts=not no_browser,
        pdfs=not (no_browser or no_pdf),
        keep_going=keep_going,
        forget=forget,
    )
    with closing(ProgressDisplay()) as progress:

        def built(outcome: Outcome) -> None:
            if outcome.ended:
                progress.close()
                summarise(outcome, str(out.absolute() / "index.html"))

        if publish:
            is_complete = _publish(chosen, now, progress, built)
        else:
            with closing(Builder(chosen, progress)) as builder:
                built(outcome := builder.build(options.clock(now)))
            _say_not_sent(outcome.settings)
            _say_not_mailed(outcome.settings, content)
            is_complete = outcome.complete
    if not is_complete:
        click.get_current_context().exit(3)


def _publish(
    chosen: Options, now: datetime | None, progress: Progress, built: Callable[[Outcome], None]
) -> bool:
    """Whether nothing is left for staff to see to."""
    from builder.commands.publishing import run_publisher  # slow to import
    from builder.publishing.building import PublishRequest
    from builder.publishing.publisher import Listener

    listener = Listener(click.echo, progress, built)
    status = run_publisher(
        chosen, now, listener, lambda publisher: publisher.publish(PublishRequest())
    )
    return bool(status.outcome and status.outcome.complete and not status.host.failure)


def _say_not_mailed(settings: Settings, content: Path) -> None:
    if settings.mail and recipient_files(content):
        click.echo(
            say(
                "Not mailed: hayami notify mails the bodies in recipients.yaml.",
                "メールは送っていません。伝達先へ送るには hayami notify を実行します。",
            )
        )


def _say_not_sent(settings: Settings) -> None:
    if settings.has_host:
        click.echo(
            say(
                "Not sent: the public site has not changed. Add --publish to send it.",
                "送信していないため、公開サイトは変わっていません。送るには --publish を付けます。",
            )
        )
    else:
        click.echo(
            say(
                "Not sent: unless a web server serves this folder directly, the public site has not changed.",
                "送信していません。このフォルダーを直接公開していない限り、公開サイトは変わっていません。",
            )
        )
