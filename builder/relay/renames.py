"""The log knows a body by its name. A body stays the same body when that name is mended."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from builder.relay.recipients import Recipient, address_key
from builder.system.logbook import LogAct, LogLine

# One of these is the first that the queue logs of a body and a record.
_FIRST_ACTS = (LogAct.DUE, LogAct.MISSED)


@dataclass
class _LoggedBody:
    numbers: list[int] = field(default_factory=list)  # of its lines
    sightings: list[int] = field(default_factory=list)  # of those that give an address or number

    def absorb(self, other: "_LoggedBody") -> None:
        self.numbers += other.numbers
        self.sightings = sorted(self.sightings + other.sightings)


class Names(NamedTuple):
    today: dict[int, str]  # by the number of a line, what its body is called now
    # Each line under a name that has been mended, with the new name.
    unlogged: list[tuple[LogLine, str]]


def names_in(lines: Sequence[LogLine], listed: Mapping[str, Recipient]) -> Names:
    """A name that is no longer listed is the listed body with its address, if that is new to the log."""
    bodies, unlogged = _by_logged_name(lines), []
    by_address: dict[str, list[str]] = {}
    by_phone: dict[str, list[str]] = {}
    for name, body in listed.items():
        by_address.setdefault(address_key(body.email), []).append(name)
        by_phone.setdefault(body.number, []).append(name)

    def sharing(sightings: list[int]) -> Iterator[str]:
        addresses = (lines[number].detail for number in reversed(sightings))
        if address := next(filter(None, addresses), ""):
            yield from by_address.get(address_key(address), ())
        if phone := lines[sightings[-1]].phone:
            yield from by_phone.get(phone, ())

    for former in [name for name, body in bodies.items() if name not in listed and body.sightings]:
        sightings = bodies[former].sightings
        for name in sharing(sightings):
            heir = bodies.get(name, _LoggedBody())
            if not heir.sightings or heir.sightings[0] > sightings[-1]:
                unlogged.append((lines[max(bodies[former].numbers)]._replace(body=former), name))
                heir.absorb(bodies.pop(former))
                bodies[name] = heir
                break
    today = {number: name for name, body in bodies.items() for number in body.numbers}
    return Names(today, unlogged)


def _by_logged_name(lines: Sequence[LogLine]) -> dict[str, _LoggedBody]:
    bodies: dict[str, _LoggedBody] = {}
    # A mail that was under way is logged under the name that it left with.
    became: dict[str, str] = {}
    for number, line in enumerate(lines):
        name = line.body
        if line.act in (LogAct.RENAMED, *_FIRST_ACTS):
            became.pop(name, None)
        while name in became:
            name = became[name]
        body = bodies.setdefault(name, _LoggedBody())
        if line.act == LogAct.RENAMED and line.detail in bodies and line.detail != name:
            body.absorb(bodies.pop(line.detail))
            became[line.detail] = name
        body.numbers.append(number)
        if line.act in _FIRST_ACTS:
            body.sightings.append(number)
    return bodies
