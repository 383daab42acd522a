"""Records reduced to what their order depends on, and that order at 2026-07-10 00:00."""

import itertools

from builder.model.times import parse_time
from builder.rules.timeline.floods import Version, sort_into_floods
from builder.rules.timeline.newest import candidates, is_passed

NOW = parse_time("2026-07-10 00:00")
_numbers = itertools.count()


def issuing(serial, issued, read=None, sent=None, action="issue", in_force=True, **keys):
    """Of two that are otherwise alike, the one that was made first sorts first."""
    return Version(
        f"{next(_numbers):06}",
        serial,
        parse_time(issued),
        action,
        in_force=in_force,
        observed=parse_time(read) if read else None,
        sent=parse_time(sent) if sent else None,
        **keys,
    )


def lifting(serial, issued):
    return issuing(serial, issued, in_force=False)


def correcting(serial, issued, **keys):
    return issuing(serial, issued, action="correction", **keys)


def withdrawing(serial, issued):
    return issuing(serial, issued, action="cancel", in_force=None)


class Order:
    def __init__(self, *records):
        self._floods = sort_into_floods(records)
        self._candidates, _ = candidates(self._floods, NOW, shares_serials=False)

    @property
    def floods(self):
        """Each is a list of its bulletins. A bulletin with several versions is a tuple of them."""
        return [[_shown(bulletin.versions) for bulletin in flood] for flood in self._floods]

    @property
    def may_be_newest(self):
        return [bulletin.versions[0] for bulletin in self._candidates]

    def has_passed(self, serial):
        """Whether an unread record with this serial and no time is certainly superseded."""
        return is_passed(serial, None, self._floods, self._candidates)


def _shown(versions):
    return versions[0] if len(versions) == 1 else tuple(versions)
