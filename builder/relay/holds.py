"""A record that the build refused lowers nobody's level by mail."""

from collections.abc import Callable, Iterable, Mapping

from builder.model.published import PublishedArea, PublishedRecord
from builder.pipeline.content import Content
from builder.problems import errors_in
from builder.problems.language import Text
from builder.register.identity import ComparableRecord, is_as_high, same_series
from builder.relay.contacts import BUILD_REFUSED, HIGHER_IN_DOUBT, HOST_IS_AHEAD
from builder.relay.relay import Relay
from builder.rules.state import Doubt
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import Claim, Entry, entry

UnseenOnHost = Callable[[Content], Mapping[str, PublishedArea]]
_HIGHEST_LEVEL = 5


def hold_cause(
    relay: Relay, content: Content, unseen_on_host: Callable[[], Mapping[str, PublishedArea]]
) -> Text | None:
    """`unseen_on_host` is slow, so it is asked last."""
    if not _could_lower(relay):
        return None
    ours = entry(relay.issue)
    claims = (c for area in content.present.areas if area.code == ours.area for c in area.claims)
    if any(_outweighs(claim, ours) for claim in claims):
        return HIGHER_IN_DOUBT
    # A build has compared a new record with the host. One that goes again may be behind it by now.
    is_sent_again = any(c.set_aside or c.awaits_resending for c in relay.contacts)
    if relay.registered and not is_sent_again:
        return None
    published = _published(content, ours.area)
    has_errors = bool(errors_in(content.problems))
    if has_errors and _lowers(ours, published):
        return BUILD_REFUSED
    unseen = unseen_on_host().get(ours.area)
    if unseen and _lowers(ours, (*published, *unseen.records)):
        return HOST_IS_AHEAD
    return None


def is_half_built(relay: Relay, content: Content) -> bool:
    """A build writes the register first. Only the site that follows shows what it found in doubt."""
    if not (_could_lower(relay) and relay.registered and relay.issue.state == RecordState.CURRENT):
        return False
    ours = entry(relay.issue)
    listed = [(record.path, record.level) for record in _published(content, ours.area)]
    return (ours.path, ours.level) not in listed


def _could_lower(relay: Relay) -> bool:
    issue = relay.issue
    if not (issue.table and issue.key.levelled) or issue.record.withdrawn:
        return False
    levels = issue.table.level, *(row.level for row in issue.table.rows)
    return any(level != _HIGHEST_LEVEL for level in levels)


def _published(content: Content, code: str) -> tuple[PublishedRecord, ...]:
    area = content.published.areas.get(code)
    return area.records if area else ()


def _share_a_series(one: ComparableRecord, other: ComparableRecord) -> bool:
    return same_series(one, other) or same_series(other, one)


def _lowers(ours: Entry, records: Iterable[PublishedRecord]) -> bool:
    return any(_share_a_series(ours, record) and not is_as_high(ours, record) for record in records)


def _outweighs(claim: Claim, ours: Entry) -> bool:
    """Of two records that are each higher somewhere, at least one is mailed."""
    other = claim.entry
    if not other or {Doubt.MISSING, Doubt.DISORDER}.isdisjoint(claim.doubts):
        return False
    is_itself = other.path == ours.path and other.state != RecordState.LOST
    if is_itself or not _share_a_series(ours, other):
        return False
    if claim.level != (ours.level or 0):
        return claim.level > (ours.level or 0)
    towns = claim.levels.keys() & ours.levels.keys()
    margins = [claim.levels[town] - (ours.levels[town] or 0) for town in towns]
    return any(margins) and min(margins) >= 0
