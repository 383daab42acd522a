"""Runs the Publisher for someone who waits at the command line, and gives them its result."""

from collections.abc import Callable
from datetime import datetime

import click

from builder.pipeline.build import Options
from builder.problems import HayamiError
from builder.publishing.publisher import Listener, Publisher
from builder.publishing.status import Status
from builder.system.clock import Clock
from builder.system.shell import Shell


def run_publisher(
    options: Options, now: datetime | None, listener: Listener, ask: Callable[[Publisher], None]
) -> Status:
    """Raises the gravest failure: the build's, then the send's, then the mail's."""
    with Publisher(options, Clock(), listener, Shell(), fixed_now=now) as publisher:
        ask(publisher)
        publisher.run(until_done=True)
        status = publisher.status
    failure = status.build.failure or status.send.failure or status.mail.failure
    for step in (status.host, status.mail):
        if isinstance(step.failure, HayamiError) and step.failure is not failure:
            click.echo(step.failure, err=True)
    for words in status.untold:
        click.echo(words, err=True)
    if failure:
        raise failure
    return status
