"""Holds the content against a host, by one rule: each may lack what the other's register has."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from builder.hosting.downloads import download_listing, download_register
from builder.hosting.host import Host
from builder.hosting.our_area import OurArea
from builder.model.places import Edition
from builder.model.plain import plain
from builder.model.published import ListedRecord, PublishedArea, PublishedSite
from builder.model.times import JST
from builder.pipeline.content import Content
from builder.problems import InvalidError
from builder.problems.language import Text
from builder.register.comparing import RIVER, HistoryDifference, PublishedRegister, differences
from builder.register.lines import RegisterEvent, RegisterLine
from builder.system.cache import digest


class AreaComparison(NamedTuple):
    ours: OurArea
    theirs: PublishedRegister
    shown: PublishedArea  # by the host's status.json
    differences: dict[str, HistoryDifference]  # by path
    lacking: list[str]  # the host's records whose files are not here, though no line is unseen
    has_news: bool  # this office has something that the host lacks
    damage: InvalidError | None  # why their register could not be used, if they have one

    @property
    def has_what_they_lost(self) -> bool:
        return any(r.already_lost and r.path in self.ours.pages for r in self.shown.records)

    @property
    def unseen(self) -> list[str]:
        """The paths at which a send would take something from the host."""
        differing = (path for path, difference in self.differences.items() if difference.unseen)
        return list(dict.fromkeys((*differing, *self.lacking)))

    def their_last(self, path: str) -> RegisterLine:
        return self.theirs.lines[self.differences[path].unseen[-1]]

    def claims(self) -> PublishedArea:
        """The host's newest records that this office has not seen, even if the host has lost them."""
        unseen, knows = self.unseen, self.ours.stored.knows
        records = (
            record
            for record in self.shown.records
            if record.path in unseen or (record.already_lost and not knows(record.path))
        )
        return self.shown._replace(records=tuple(records))

    def unseen_words(self) -> Iterator[Text]:
        titles = {r.path: r.title for r in self.shown.records}
        titles |= {line.path: line.title for line in self.theirs.lines if line.title}
        for path in reversed(self.unseen):
            title = titles.get(path, path)
            if path == RIVER:
                yield Text(f"a revision of {self.shown.name}", f"{self.shown.name}の改定")
            elif path not in self.lacking and self.their_last(path).event is RegisterEvent.REMOVAL:
                yield Text(f"the removal of {title}", f"{title}の掲載の取りやめ")
            elif path in self.lacking and self.ours.stored.knows(path):
                yield Text(
                    f"{title} (whose file has gone from here: if you meant that, add --forget)",
                    f"{title}（このパソコンのファイルがなくなっています。意図して消したのなら --forget を付けます）",
                )
            elif path in self.ours.pages:
                yield Text(f"a change to {title}", f"{title}の変更")
            else:
                yield Text(title, title)


def differing_areas(content: Content, shown: PublishedSite) -> list[str]:
    """Those of the host whose registers must be read. The rest are known by their digests."""

    def is_same(code: str, theirs: PublishedArea) -> bool:
        ours = content.areas.get(code)
        if not (ours and ours.summary) or ours.unregistered.gone:
            return False
        has_lost_one = any(record.already_lost for record in theirs.records)
        has_our_register = bool(theirs.register) and theirs.register == ours.summary.register
        return has_our_register and not has_lost_one

    return [code for code, theirs in shown.areas.items() if not is_same(code, theirs)]


def compare_area(content: Content, host: Host, shown: PublishedSite, code: str) -> AreaComparison:
    ours, area = OurArea(content, code), shown.areas[code]
    theirs = damage = None
    try:
        theirs = download_register(host, code)
    except InvalidError as failure:
        damage = failure
    listed: list[ListedRecord] = []
    if theirs is None:
        theirs, listed = _without_a_register(content, host, shown, code)
    found = differences(ours.register, theirs)
    last_events = {line.path: line.event for line in theirs.lines}
    lacking = [
        path for path in sorted(ours.lost()) if last_events.get(path) is RegisterEvent.VERSION
    ]
    lacking += [record.path for record in listed if ours.lacks(record)]
    on_host = {record.path for record in listed} | ours.lost()
    has_news = any(one.is_news and path not in on_host for path, one in found.items())
    return AreaComparison(ours, theirs, area, found, lacking, has_news, damage)


def _without_a_register(
    content: Content, host: Host, shown: PublishedSite, code: str
) -> tuple[PublishedRegister, list[ListedRecord]]:
    """As an earlier release leaves a host. Its river counts as one edition, and its records go by their times."""
    newest = [ListedRecord(r.path, r.updated, r.level) for r in shown.areas[code].records]
    if not (listing := download_listing(host, code)):
        return PublishedRegister([], {}), newest
    real = [record for record in listing.records if not record.path.startswith("drills/")]
    if not listing.river:
        return PublishedRegister([], {}), real
    edition = Edition(area=code, publisher=content.site.settings.publisher, river=listing.river)
    name = f"000-{digest(plain(edition))[:8]}"
    line = RegisterLine(
        RegisterEvent.EDITION, datetime.fromtimestamp(shown.generated, JST), edition=name
    )
    return PublishedRegister([line], {name: edition}), real
