"""`hayami notify`."""

from datetime import datetime
from pathlib import Path

import click

from builder.commands import options
from builder.commands.messages import tell
from builder.commands.options import say
from builder.commands.publishing import run_publisher
from builder.pipeline.build import Options
from builder.pipeline.content_reader import ContentReader
from builder.problems import ContentError, errors_in
from builder.publishing.mailing import OwedError
from builder.publishing.publisher import Listener, Publisher
from builder.relay.checks import relay_problems
from builder.sources.folder import FileRole, recipient_files, role


@click.command(
    "notify",
    help=say(
        "Mail the bodies in recipients.yaml what they are owed.",
        "recipients.yaml の伝達先へ、未送信の発表をメールします。",
    ),
)
@options.content
@options.out
@options.now
def command(content: Path, out: Path, now: datetime | None) -> None:
    read = ContentReader(content, out).read(options.clock(now))
    if not read.settings_sound:
        raise ContentError(errors_in(read.problems))
    tell(errors := errors_in(read.problems))
    run_publisher(Options(content, out, keep_going=True), now, Listener(click.echo), Publisher.mail)
    tell(relay_problems(read))
    if read.site.settings.sample:
        click.echo(say("A sample site is never mailed.", "見本のサイトでは、メールを送りません。"))
    elif read.site.settings.mail and recipient_files(content):
        if any(role(problem.file) == FileRole.RECORD for problem in errors):
            raise OwedError(
                "A record that cannot be read has not been mailed.\nCorrect the errors above, and run hayami notify again.",
                "読めない発表文は、メールしていません。\n上のエラーを直して、もう一度 hayami notify を実行してください。",
            )
        click.echo(say("No mail is waiting to be sent.", "未送信のメールはありません。"))
    else:
        click.echo(
            say(
                "Nothing was mailed. To send mail, set mail in site.yaml and list the recipients in recipients.yaml.",
                "メールは送っていません。送るには、site.yaml の mail と recipients.yaml が必要です。",
            )
        )
