"""Marked examples of a municipality's files, so that a webmaster can test a connection on a dry day."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from builder.model.flood import KIND_CODES, FloodBulletin, Station
from builder.model.places import Municipality
from builder.model.times import JST
from builder.render import data
from builder.render.layouts import Layouts, Rendered
from builder.render.place_pages import embedded_files, town_context, town_feed
from builder.rules.bulletin.table import lookup_table
from builder.rules.present.answer import Answer
from builder.rules.present.towns import TownStatus, causes_by_town
from builder.rules.state import Doubt
from builder.rules.timeline.issue import Issue, RecordState, SeriesKey
from builder.rules.timeline.summary import AreaSummary, Claim, Entry, entry

FOLDER = "examples/"
# No municipality has this code. Its link to the orders leads to the page that explains the example.
_TOWN = Municipality(code="99999", name="見本市", evacuation_url="index.html")
_AREA_CODE, _AREA_NAME = "example", "見本川"
_ISSUED = datetime(2026, 6, 1, 12, tzinfo=JST)  # fixed, so that the files never change
_HEADLINE = "接続を試すための見本です。実際の発表ではありません"


class Example(NamedTuple):
    name: str
    kind_code: str = ""  # of its bulletin, if it has one
    doubt: Doubt | None = None

    @property
    def folder(self) -> str:
        return f"{FOLDER}{self.name}/"


EXAMPLES = (
    Example("no-bulletin"),
    Example("level-2", "20"),
    Example("level-3", "30"),
    Example("level-4", "40"),
    Example("level-5", "51"),
    Example("lifted", "10"),
    Example("level-4-in-doubt", "40", Doubt.UNREAD),
    Example("unknown", doubt=Doubt.UNREAD),
)


def example_pages(layouts: Layouts) -> Rendered:
    """The real layouts render them, as they would for a sample site."""
    site = replace(layouts.site.settings, sample=True)
    answers = {example: _answer(example) for example in EXAMPLES}
    files = layouts.file("examples.html", f"{FOLDER}index.html", site=site, answers=answers)
    for example, answer in answers.items():
        folder = example.folder
        context = town_context(layouts, answer)
        context |= {"site": site, "is_example": True}
        files |= layouts.file("example.html", f"{folder}index.html", example=example, **context)
        files |= embedded_files(layouts, folder, context)
        files |= town_feed(layouts, folder, answer, site=site)
        files[f"{folder}status.json"] = data.town_json(_ISSUED, site, answer)
    return Rendered(files)


def _answer(example: Example) -> Answer:
    area = AreaSummary(_AREA_CODE, _AREA_NAME, (_TOWN,))
    if example.kind_code:
        bulletin = _bulletin(example)
        level = bulletin.level or 0
        claim = Claim(bulletin, level, {_TOWN.code: level}, ())
        area = area._replace(claims=(claim,), recent=(bulletin,))
    if example.doubt:
        area = area.doubted(example.doubt)
    return Answer(TownStatus.of(_TOWN, causes_by_town([area])[_TOWN.code]))


def _bulletin(example: Example) -> Entry:
    """Its page is the example's, and so is its id in the feed."""
    kind = KIND_CODES[example.kind_code]
    record = FloodBulletin(
        area=_AREA_CODE,
        area_name=_AREA_NAME,
        serial=1 if kind.level else 2,
        issued=_ISSUED,
        issuers=("見本河川事務所",),
        level=kind.level,
        name=kind.name,
        headline=_HEADLINE,
    )
    station = Station(name="見本橋", level=kind.level, municipalities=(_TOWN,))
    issue = Issue(
        record=record,
        path=example.folder,
        key=SeriesKey(drill=False, kind=record.TYPE, station=""),
        edition="",
        version="",
        table=lookup_table(kind.level, [station]),
        state=RecordState.CURRENT,
        flood="",
        placed=_ISSUED,
        serial=record.serial,
    )
    return entry(issue)
