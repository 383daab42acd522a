"""The reference of commands, from their own help."""

import re
from collections import Counter

import click

from builder.commands.cli import cli

# An option that this many commands have is described once, ahead of them all.
SHARED_BY = 4


def reference():
    root = click.Context(cli, info_name="hayami")
    commands = [cli.get_command(root, name) for name in cli.list_commands(root)]
    contexts = [click.Context(command, root, command.name) for command in commands]
    uses = Counter(option for context in contexts for option in _options(context))
    shared = [option for option, count in uses.items() if count >= SHARED_BY]
    parts = ["## Shared options", _listed(shared)]
    for context in contexts:
        arguments = context.command.collect_usage_pieces(context)[1:]
        parts += [
            f"## {context.info_name}",
            arguments and f"`{' '.join([context.command_path, *arguments])}`",
            context.command.help,
            _listed(option for option in _options(context) if option not in shared),
        ]
    return "\n\n".join(filter(None, parts))


def _options(context):
    options = [option for option in context.command.params if isinstance(option, click.Option)]
    return [option.get_help_record(context) for option in options]


def _listed(options):
    return "\n".join(_line(flag, words) for flag, words in options)


def _line(flag, words):
    """Click ends a help with notes such as [default: 60; 1<=x<=600]."""
    words, _, notes = words.partition("[")
    default = re.match(r"default: ([^;\]]+)", notes)
    sentences = [words.strip(), default and f"Default: `{default[1]}`."]
    return f"- `{flag.replace('INTEGER RANGE', 'NUMBER')}`: {' '.join(filter(None, sentences))}"
