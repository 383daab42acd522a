"""Prints problems for staff. Urgent ones come first, and are repeated at the end."""

from collections.abc import Iterable

import click

from builder.commands.options import say
from builder.problems import Problem, by_danger


def tell(problems: Iterable[Problem], most_warnings: int | None = None) -> None:
    """`most_warnings` never hides an error or an urgent warning."""
    ranked = by_danger(problems)
    minor = [problem for problem in ranked if problem.warning and not problem.urgent]
    shown = minor[:most_warnings]
    for problem in (*ranked[: len(ranked) - len(minor)], *shown):
        click.echo(problem, err=True)
    if more := len(minor) - len(shown):
        click.echo(
            say(
                f"{more} more warning(s): see hayami check.",
                f"ほかに注意が{more}件あります（hayami check で表示）。",
            ),
            err=True,
        )


def remind(problems: Iterable[Problem]) -> None:
    """Repeats the urgent problems, because a tired reader sees only the end of the output."""
    for problem in by_danger(problem for problem in problems if problem.urgent):
        cause = str(problem.text.cause)
        click.echo(f"{say('ATTENTION', '要確認')} {problem.file}: {cause}", err=True)
