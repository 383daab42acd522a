"""Urgent problems that no single record causes, such as a lost record or a feed outage."""

from collections.abc import Iterator, Mapping

from builder.checks import site_faults
from builder.model.directory import Directory
from builder.model.origin import Origin, Sourced
from builder.model.places import River
from builder.problems import Fault, Problem, alarm
from builder.problems.language import Text
from builder.rules.present import Present
from builder.rules.state import Doubt
from builder.rules.timeline import Timeline

DOUBTS = {
    Doubt.UNREAD: Text("a record is unread", "読めない発表あり"),
    Doubt.MISSING: Text("a published record is missing", "公開済みの発表が手元にない"),
    Doubt.WITHDRAWN: Text("a record was withdrawn", "取消"),
    Doubt.DISORDER: Text("serials and times disagree", "番号と日時の食い違い"),
    Doubt.CONTRADICTION: Text("a record contradicts itself", "発表の中の食い違い"),
    Doubt.NAMESAKE: Text("another area has the same name", "同名の区域あり"),
    Doubt.OVERDUE: Text("the next bulletin is overdue", "72時間続報なし"),
    Doubt.NOT_CARRIED: Text("not carried", "掲載対象外"),
}
_BULLETINS = Origin("bulletins/", {})


def site_problems(
    present: Present,
    areas_named_in: Mapping[str, Origin],
    towns_named_in: Mapping[str, Origin],
    directory: Directory,
) -> Iterator[Problem]:
    yield from map(_BULLETINS.locate, _losses(present))
    for area in present.areas:
        if area.unfollowed_in_force:
            yield areas_named_in.get(area.code, _BULLETINS).locate(
                alarm((), *site_faults.unfollowed_words(area))
            )
    for areas in present.namesake_areas:
        fault = site_faults.namesake_areas(areas[0].name, [area.code for area in areas])
        yield areas_named_in.get(areas[0].code, _BULLETINS).locate(fault)
    for towns in present.namesake_towns:
        wrong_first = sorted(towns, key=lambda town: directory.agrees(town.code, town.name))
        codes = [town.code for town in wrong_first]
        fault = site_faults.namesake_towns(wrong_first[0].name, codes)
        yield towns_named_in.get(wrong_first[0].code, _BULLETINS).locate(fault)


def _losses(present: Present) -> Iterator[Fault]:
    if present.emptied:
        yield site_faults.EMPTIED
    for claim in present.lost:
        already_told = present.emptied and not claim.level
        if Doubt.MISSING in claim.doubts and (entry := claim.entry) and not already_told:
            name = f"{entry.title} {entry.number} ({entry.issued:%Y-%m-%d %H:%M})"
            yield site_faults.newest_is_gone(name)


def named_in(river: Sourced[River] | None, timeline: Timeline) -> dict[str, Origin]:
    """Where each municipality is named, by its code. The key "" gives where the area is named."""
    records = (timeline.sources[issue.path] for issue in timeline.issues)
    found: dict[str, Origin] = {}
    for sourced in (*records, *filter(None, [river])):  # the river's file is last, and so wins
        found[""] = sourced.origin.at(("code",) if sourced is river else ("area",))
        for index, gauge in enumerate(getattr(sourced.value, "stations", ())):
            for number, town in enumerate(gauge.municipalities):
                found[town.code] = sourced.origin.at(("stations", index, "municipalities", number))
    return found
