"""Urgent problems that no single record causes, such as a lost record or a feed outage."""

from collections.abc import Iterator, Mapping

from builder.model.directory import Directory
from builder.model.origin import Origin, Sourced
from builder.model.places import River
from builder.model.site import Outage
from builder.problems import Fault, Problem, alarm
from builder.problems.language import Text
from builder.rules.present import Present
from builder.rules.state import Doubt
from builder.rules.timeline import Timeline
from builder.rules.timeline.summary import AreaSummary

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
_RESTORE = Text(
    "If another office issued it, get it from the host with hayami catch-up. Otherwise put it back. To publish now with the area marked 最新か不明 (may be out of date), add --keep-going. If you deleted it on purpose, add --forget.",
    "ほかの事務所の発表なら hayami catch-up で取り込み、こちらの発表なら元に戻してください。「最新か不明」と示して公開するなら --keep-going、自分で意図して消したのなら --forget を付けます。",
)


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
                alarm((), *unfollowed_words(area))
            )
    for areas in present.namesake_areas:
        fault = _namesakes(areas[0].name, [area.code for area in areas], _TWO_RIVERS)
        yield areas_named_in.get(areas[0].code, _BULLETINS).locate(fault)
    for towns in present.namesake_towns:
        wrong_first = sorted(towns, key=lambda town: directory.agrees(town.code, town.name))
        fault = _namesakes(wrong_first[0].name, [town.code for town in wrong_first], Text("", ""))
        yield towns_named_in.get(wrong_first[0].code, _BULLETINS).locate(fault)


def _losses(present: Present) -> Iterator[Fault]:
    if present.emptied:
        yield _loss(
            "There is no record here, but the site has published some. Is this the right folder?",
            "発表文が1件もありませんが、サイトには公開済みの発表があります。フォルダーは合っていますか。",
        )
    for claim in present.lost:
        already_told = present.emptied and not claim.level
        if Doubt.MISSING in claim.doubts and (entry := claim.entry) and not already_told:
            name = f"{entry.title} {entry.number} ({entry.issued:%Y-%m-%d %H:%M})"
            yield _loss(
                f"{name} is published as the newest record, but its file is gone.",
                f"{name} は最新の発表として公開されていますが、そのファイルがなくなっています。",
            )


def _loss(en: str, ja: str) -> Fault:
    """An error, so that a build without --keep-going or --forget stops."""
    return Fault((), Text(f"{en}\n{_RESTORE.en}", f"{ja}\n{_RESTORE.ja}"), urgent=True)


_TWO_RIVERS = Text(
    " If they are different rivers, give each a file in rivers/.",
    "別の川なら、それぞれ rivers にファイルを作ります。",
)


def _namesakes(name: str, codes: list[str], otherwise: Text) -> Fault:
    count = "two" if len(codes) == 2 else len(codes)
    listed = f"{', '.join(codes[:-1])} and {codes[-1]}"
    return alarm(
        (),
        f"{name} seems to be listed under {count} codes, {listed}. While their levels differ, the lower is marked 最新か不明 (may be out of date).\nCorrect the wrong code.{otherwise.en}",
        f"{name} が {' と '.join(codes)} の{len(codes)}つのコードで載っているようです。レベルが違う間、低い方を「最新か不明」と表示します。\n誤ったコードを直してください。{otherwise.ja}",
    )


def unfollowed_words(area: AreaSummary) -> Text:
    return Text(
        f"{area.name} ({area.code}) is not one of the areas to fetch. It is shown because its bulletin names a municipality of this site.\n"
        "If its code has changed, correct the river's file and fetch.areas. To fetch it from now on, add the river with hayami import-stations.",
        f"{area.name}（{area.code}）は自動取得の対象ではありませんが、このサイトの市区町村への発表のため、掲載しています。\n"
        "コードが変わったのなら、河川のファイルと fetch.areas を直してください。対象に加えるなら、hayami import-stations で河川を登録します。",
    )


def in_outage(outage: Outage) -> Fault:
    since = f"{outage.since:%Y-%m-%d %H:%M}"
    return alarm(
        (),
        f"JMA's bulletins since {since} could not be fetched, so their areas are marked 最新か不明 (may be out of date).\nThe next successful fetch removes this file. If you no longer fetch, delete it.",
        f"{since} 以降の気象庁の発表を取得できていないため、その区域を「最新か不明」と表示します。\n取得できればこのファイルは消えます。自動取得をやめたのなら、消してください。",
    )


IS_A_DRAFT = alarm(
    (),
    "This is a draft, and is not published.\nTo issue it, use the desk, or run hayami new --issue with this file's name.",
    "下書きのため、公開されません。\n発表するには、発表デスクを使うか、hayami new --issue にこのファイル名を付けて実行してください。",
)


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
