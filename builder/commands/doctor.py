"""`hayami doctor`."""

from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.doctor.checkup import checkup
from builder.doctor.findings import MARKS, Verdict
from builder.pipeline.build import Options
from builder.system.clock import Clock


@click.command(
    "doctor",
    help=say(
        "Check this machine, the feed and the public site.",
        "このパソコン・フィード・公開サイトを点検します。",
    ),
)
@options.content
@options.out
@options.no_browser
@click.option(
    "--public",
    is_flag=True,
    help=say(
        "Check the public site alone, as from a second machine.",
        "公開サイトだけを点検します（別のパソコンからの監視用）。",
    ),
)
def command(content: Path, out: Path, no_browser: bool, public: bool) -> None:
    failures = 0
    chosen = Options(content, out, charts=not no_browser)
    for subject, verdict, text in checkup(chosen, Clock(), public_only=public):
        cause, _, fix = str(text).partition("\n")
        click.echo(f"{MARKS[verdict]}  {subject}: {cause}")
        if fix:
            click.echo(f"      {say('fix', '対処')}: {fix}")
        if verdict is Verdict.FAILED:
            failures += 1
    click.get_current_context().exit(3 if failures else 0)
