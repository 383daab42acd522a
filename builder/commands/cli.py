"""The group of commands, and the one place where a failure becomes a message and a status."""

from functools import cache
from importlib import import_module
from typing import Any

import click

from builder.commands import options
from builder.commands.japanese import translate_click
from builder.commands.messages import remind, tell
from builder.commands.options import say
from builder.problems import ContentError, HayamiError, by_danger, os_cause

translate_click()
_COMMANDS = (
    "desk",
    "init",
    "import-stations",
    "export-stations",
    "import-map",
    "new",
    "check",
    "serve",
    "build",
    "notify",
    "fetch",
    "catch-up",
    "doctor",
    "service",
    "headers",
    "schema",
)


@cache
def _command(name: str) -> click.Command:
    command: click.Command = import_module(f"builder.commands.{name.replace('-', '_')}").command
    return options.lang(command)


class _Commands(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in _COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ContentError as failure:
            count = len(by_danger(failure.problems))
            tell(failure.problems)
            remind(failure.problems)
            click.echo(
                say(
                    f"{count} error(s). Nothing was written, and the public site has not changed.",
                    f"エラーが{count}件あります。何も書き込んでおらず、公開サイトは変わっていません。",
                ),
                err=True,
            )
            ctx.exit(1)
        except HayamiError as failure:
            click.echo(failure, err=True)
            ctx.exit(failure.status)
        except OSError as failure:
            click.echo(
                say(
                    f"A file could not be used: {failure}",
                    f"ファイルを扱えません: {failure.filename or ''}（{os_cause(failure).ja}）",
                ),
                err=True,
            )
            ctx.exit(1)


@click.group(
    cls=_Commands,
    help=say(
        "Publish Japanese river flood bulletins as a static site.",
        "河川の洪水予報を静的サイトとして公開します。",
    ),
)
@click.version_option(package_name="hayami")
@options.lang
def cli() -> None:
    pass
