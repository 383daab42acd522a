"""`hayami check`."""

from contextlib import closing
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import click

from builder.commands import options
from builder.commands.messages import remind, tell
from builder.commands.options import say
from builder.commands.reporting import ProgressDisplay
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.layout_trial import try_layouts
from builder.problems import by_danger, errors_in
from builder.relay.checks import relay_problems
from builder.sources.folder import FileRole
from builder.sources.sorting import of_role
from builder.system.workers import Workers


@click.command(
    "check",
    help=say(
        "Report errors and warnings; write nothing.",
        "エラーと注意を表示します。何も書き込みません。",
    ),
)
@options.content
@options.now
def command(content: Path, now: datetime | None) -> None:
    with closing(ProgressDisplay()) as progress, closing(Workers(progress)) as workers:
        reader, now = ContentReader(content, workers=workers), options.clock(now)
        issued = reader.read(now)
        problems = {*issued.problems, *try_layouts(reader, issued, workers)}
        problems.update(relay_problems(issued))
        if issued.drafts:
            further = set(reader.read(now, drafts=True).problems) - problems
            problems |= {*issued.drafts, *(replace(problem, warning=True) for problem in further)}
    tell(problems)
    remind(problems)
    told = by_danger(problems)
    errors = len(errors_in(told))
    warnings = len(told) - errors
    records = len(of_role(issued.files, FileRole.RECORD))
    click.echo(
        say(
            f"{records} record(s): {errors} error(s), {warnings} warning(s).",
            f"発表文{records}件：エラー{errors}件、注意{warnings}件。",
        )
    )
    click.get_current_context().exit(1 if errors else 0)
