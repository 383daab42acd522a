"""All of the checks, in the order that `hayami doctor` and the desk show them."""

from collections.abc import Iterator
from contextlib import closing

from builder.doctor.feed import the_feed
from builder.doctor.findings import Finding
from builder.doctor.folder import the_folder
from builder.doctor.machine import this_machine
from builder.doctor.mail import the_mail
from builder.doctor.public_site import the_public_site
from builder.pipeline.build import Builder, Options
from builder.problems import ContentError, errors_in
from builder.system.clock import Clock, never
from builder.system.network import Network
from builder.system.network.visiting import VisitingNetwork


def checkup(options: Options, clock: Clock, public_only: bool = False) -> Iterator[Finding]:
    with (
        closing(Builder(options)) as builder,
        closing(Network(clock)) as network,
        closing(VisitingNetwork(clock)) as visitor,
    ):
        content = builder.read(now := clock.now())
        if not content.settings_sound:
            raise ContentError(errors_in(content.problems))
        settings = content.site.settings
        if not public_only:
            try_browser = (lambda: builder.warm_up(never)) if options.charts else None
            yield from this_machine(content, options.out, try_browser)
            if settings.publish_folder:
                yield the_folder(settings.publish_folder, options.content, options.out)
            yield from the_mail(content)
            yield from the_feed(network, settings, now)
        yield from the_public_site(visitor, content, now, public_only)
