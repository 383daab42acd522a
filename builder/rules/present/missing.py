"""Records that set a published level and are gone, with nothing as new in their place."""

from collections.abc import Container, Mapping, Sequence

from builder.model.published import PublishedArea, PublishedRecord, PublishedSite
from builder.model.record import Action, TextFormat
from builder.register.identity import (
    follows,
    is_as_high,
    is_mended,
    same_series,
    stands_for,
    towns_agree,
)
from builder.register.lines import RegisterEvent, RegisterLine
from builder.rules.bulletin import coverage
from builder.rules.state import Doubt
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import AreaSummary, Claim, Entry


def emptied(areas: Mapping[str, AreaSummary], published: PublishedSite) -> bool:
    """Whether the site has records, and the content has none."""
    return bool(published.paths) and not any(a.recent or a.unreadable for a in areas.values())


def with_lost_records(
    areas: Mapping[str, AreaSummary], paths: Container[str], published: PublishedSite
) -> dict[str, AreaSummary]:
    """`paths` are those of the content's records. A lost record keeps its level, with a doubt."""
    result = dict(areas)
    everything = emptied(areas, published)
    new = [e for area in areas.values() for e in area.recent if e.path not in published.paths]
    for code, before in published.areas.items():
        area = areas.get(code) or AreaSummary(code, before.name, ())
        lost = [
            record
            for record in before.records
            if _gone(record, area, paths)
            and not _replaced(record, area, new, code in areas)
            and (everything or _mattered(record, area, before))
        ]
        if lost:
            result[code] = _with_lost(area, before, lost)
    return dict(sorted(result.items()))


def with_host_records(published: PublishedSite, host: Mapping[str, PublishedArea]) -> PublishedSite:
    """Adds the host's records as already lost, so that even a missing all-clear raises a doubt."""
    areas = dict(published.areas)
    for code, theirs in host.items():
        ours = areas.get(code) or theirs._replace(records=())
        records = (record._replace(already_lost=True) for record in theirs.records)
        towns = coverage.united(theirs.towns, ours.towns)
        areas[code] = ours._replace(towns=towns, records=(*ours.records, *records))
    return published._replace(areas=areas)


def as_registered(
    published: PublishedSite, changed: Mapping[str, Sequence[RegisterLine]]
) -> PublishedSite:
    """A record that the register has as removed, or as replaced by a later version, is not lost.

    `changed` has the lines of each record that has several, by path.
    """
    removed = {path for path, lines in changed.items() if lines[-1].event is RegisterEvent.REMOVAL}

    def settled(record: PublishedRecord) -> PublishedRecord:
        earlier = changed.get(record.path, ())[:-1]
        was_replaced = any((line.level or 0) == record.level for line in earlier)
        return record._replace(already_lost=False) if was_replaced else record

    areas = {
        code: area._replace(
            records=tuple(settled(r) for r in area.records if r.path not in removed)
        )
        for code, area in published.areas.items()
    }
    return published._replace(areas=areas, paths=published.paths - removed)


def only_on_the_host(
    supposed: AreaSummary, in_folder: AreaSummary | None, downloaded: Container[str]
) -> AreaSummary:
    """`supposed` has the host's records too. One that sets a level is still missing from the folder."""

    def said(claim: Claim) -> object:
        return claim.entry and claim.entry.path, claim.level, claim.levels

    def is_lost(claim: Claim) -> bool:
        is_downloaded = claim.entry and claim.entry.path in downloaded
        return bool(is_downloaded) and said(claim) not in map(said, ours)

    def in_doubt(claim: Claim) -> Claim:
        if not (claim.entry and any(same_series(claim.entry, entry) for entry in lost)):
            return claim
        entry = claim.entry._replace(state=RecordState.LOST) if is_lost(claim) else claim.entry
        return claim._replace(entry=entry).doubted(Doubt.MISSING)

    ours = in_folder.claims if in_folder else ()
    lost = [claim.entry for claim in supposed.claims if claim.entry and is_lost(claim)]
    paths = {entry.path for entry in supposed.recent}
    # Until the folder has the host's record, what that displaces may still be in force.
    displaced = [
        claim
        for claim in map(in_doubt, ours)
        if claim.entry and claim.entry.path in paths and Doubt.MISSING in claim.doubts
        if said(claim) not in map(said, supposed.claims)
    ]
    return supposed._replace(claims=(*displaced, *map(in_doubt, supposed.claims)))


def _gone(record: PublishedRecord, area: AreaSummary, paths: Container[str]) -> bool:
    """A 訂正 may share the address of what it corrects, so the address is not enough."""
    same = [entry for entry in area.recent if entry.path == record.path]
    if record.already_lost and not all(is_as_high(entry, record) for entry in same):
        return True
    return record.path not in paths or any(entry.updated != record.updated for entry in same)


def _replaced(record: PublishedRecord, area: AreaSummary, new: list[Entry], known: bool) -> bool:
    # The time of a record in disorder proves nothing.
    newest = [c.entry for c in area.claims if c.entry and Doubt.DISORDER not in c.doubts]
    if not known:  # the bulletin may have been published under a mistyped area code
        recoded = [entry for entry in new if entry.issued == record.issued]
        return any(
            is_mended(entry, record) and (entry.title == record.title or not record.already_lost)
            for entry in recoded
        )
    if record.already_lost:  # the folder's records may have been written without knowing of it
        alike = (e for e in area.alerts if e.action == record.action and is_as_high(e, record))
        was_mended = any(is_mended(entry, record) for entry in alike)
        return was_mended or any(stands_for(entry, record) for entry in newest)
    changed = [e for e in area.recent if e in new or (e.path == record.path and e in area.alerts)]
    return any(follows(entry, record, entry in new) for entry in newest) or any(
        is_mended(entry, record) and towns_agree(entry, record) for entry in changed
    )


def _mattered(record: PublishedRecord, area: AreaSummary, before: PublishedArea) -> bool:
    """Whether the present would be another one with the record."""
    if record.level or record.already_lost:
        return True
    return _revives(record, area) or bool(_kept_in_force_by(record, before))


def _kept_in_force_by(record: PublishedRecord, before: PublishedArea) -> list[PublishedRecord]:
    """A withdrawal leaves the bulletin before the withdrawn one as the last that is known."""
    if record.action != Action.CANCEL:
        return []
    return [other for other in before.records if other.level and same_series(record, other)]


def _revives(record: PublishedRecord, area: AreaSummary) -> bool:
    """Whether losing this all-clear would bring back the warning that it lifted."""
    return any(c.level and c.entry and same_series(record, c.entry) for c in area.claims)


def _with_lost(
    area: AreaSummary, before: PublishedArea, lost: list[PublishedRecord]
) -> AreaSummary:
    # A record that has become unreadable also counts as lost, but gets only the `unread` doubt.
    doubt = Doubt.UNREAD if area.unreadable else Doubt.MISSING
    claims = [
        claim.doubted(doubt)
        if claim.entry and any(same_series(record, claim.entry) for record in lost)
        else claim
        for claim in area.claims
    ]
    # Of a record that is known only by its address, it is not known whom it warned.
    anyone = {town.code: 0 for town in area.towns}
    claims += [Claim(_entry(area.code, r), r.level, r.levels or anyone, (doubt,)) for r in lost]
    claimed = {claim.entry.path for claim in claims if claim.entry}
    earlier = {kept.path: kept for record in lost for kept in _kept_in_force_by(record, before)}
    claims += [
        Claim(entry, earlier[entry.path].level, earlier[entry.path].levels, (doubt,))
        for entry in area.recent
        if entry.path in earlier.keys() - claimed
    ]
    return area._replace(claims=tuple(claims), towns=coverage.united(before.towns, area.towns))


def _entry(area: str, record: PublishedRecord) -> Entry:
    return Entry(
        path=record.path,
        area=area,
        kind=record.kind,
        series=record.series,
        serial=record.serial,
        version="",
        title=record.title,
        number=f"第{record.serial}号" if record.serial else "",
        summary=record.headline,
        markup=TextFormat.PLAIN,
        issuers=record.issuers,
        issued=record.issued,
        updated=record.updated,
        placed=record.issued,
        action=record.action,
        state=RecordState.LOST,
        has_level=True,
        level=None if record.action == Action.CANCEL else record.level,
        levels=dict(record.levels),
        draft=False,
        stations=record.stations,
        revision="",
        lifts=record.level == 0 and record.action != Action.CANCEL,
    )
