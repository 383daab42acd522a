"""`hayami check`."""

from contextlib import closing
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.commands.reporting import ProgressDisplay
from builder.pipeline.content import Content
from builder.pipeline.workers import Workers
from builder.problems import errors_in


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
        issued = Content(content, workers)
        issued.refresh()
        problems = set(issued.problems(options.clock(now)))
        if issued.drafts:
            drafted = Content(content, workers, drafts=True)
            drafted.files, drafted.areas = issued.files, issued.areas
            drafted.refresh()
            further = set(drafted.problems(options.clock(now))) - problems
            problems |= {*issued.drafts, *(replace(problem, warning=True) for problem in further)}
    for problem in sorted(problems, key=lambda problem: (not problem.warning, problem)):
        click.echo(problem, err=True)
    errors = len(errors_in(problems))
    warnings = len(problems) - errors
    records = sum(facts.role == "record" for facts in issued.files.values())
    click.echo(
        say(
            f"{records} record(s): {errors} error(s), {warnings} warning(s).",
            f"発表文{records}件：エラー{errors}件、注意{warnings}件。",
        )
    )
    click.get_current_context().exit(1 if errors else 0)
