"""What staff are told of the urgent problems that no single record causes."""

from builder.model.site import Outage
from builder.problems import Fault, alarm
from builder.problems.language import Text
from builder.rules.timeline.summary import AreaSummary

_RESTORE = Text(
    "If another office issued it, get it from the host with hayami catch-up. Otherwise put it back. To publish now with the area marked 最新か不明 (may be out of date), add --keep-going. If you deleted it on purpose, add --forget.",
    "ほかの事務所の発表なら hayami catch-up で取り込み、こちらの発表なら元に戻してください。「最新か不明」と示して公開するなら --keep-going、自分で意図して消したのなら --forget を付けます。",
)


def _loss(en: str, ja: str) -> Fault:
    """An error, so that a build without --keep-going or --forget stops."""
    return Fault((), Text(f"{en}\n{_RESTORE.en}", f"{ja}\n{_RESTORE.ja}"), urgent=True)


EMPTIED = _loss(
    "There is no record here, but the site has published some. Is this the right folder?",
    "発表文が1件もありませんが、サイトには公開済みの発表があります。フォルダーは合っていますか。",
)


def newest_is_gone(name: str) -> Fault:
    return _loss(
        f"{name} is published as the newest record, but its file is gone.",
        f"{name} は最新の発表として公開されていますが、そのファイルがなくなっています。",
    )


def namesake_areas(name: str, codes: list[str]) -> Fault:
    two_rivers = Text(
        " If they are different rivers, give each a file in rivers/.",
        "別の川なら、それぞれ rivers にファイルを作ります。",
    )
    return _namesakes(name, codes, two_rivers)


def namesake_towns(name: str, codes: list[str]) -> Fault:
    return _namesakes(name, codes, Text("", ""))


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
