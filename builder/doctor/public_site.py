"""Whether the public site is current and watched. It contacts only base_url."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from builder.doctor.findings import Finding, Verdict, clock, failed
from builder.doctor.headers import the_headers
from builder.hosting.public import MOST_BYTES, UNCACHED, public_json, server_time
from builder.model.site import Settings
from builder.model.times import parse_time
from builder.output.site_folder import HEARTBEAT, SiteFolder
from builder.pipeline.content import Content
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.network import Network
from builder.system.network.visiting import VisitingNetwork

_SIZEABLE_AGE = timedelta(minutes=2)


def the_public_site(
    network: VisitingNetwork, content: Content, now: datetime, alone: bool
) -> Iterator[Finding]:
    """With `alone`, the public site is not compared with this machine's content."""
    subject, settings = Text("Public site", "公開サイト"), content.site.settings
    if not settings.base_url:
        yield Finding(
            subject,
            Verdict.FAILED if alone else Verdict.NOTE,
            Text(
                "not checked, since site.yaml has no base_url.\nAdd the public address.",
                "公開するアドレス（base_url）がないため、確かめていません。\nsite.yaml か、デスクの「公開先」で設定してください。",
            ),
        )
        return
    try:
        status, answer = public_json(network, settings, "status.json")
        doubted = [
            str(area["name"])
            for area in status["areas"]
            if set(area.get("doubts", ())) - {"not_carried"}
        ]
        revisions = list(status.get("revisions", ()))
        towns = [str(town["code"]) for town in status["municipalities"]]
        areas = [str(area["code"]) for area in status["areas"]]
    except (LookupError, TypeError, AttributeError):
        yield Finding(
            subject,
            Verdict.FAILED,
            Text(
                "status.json is not Hayami's.\nCheck base_url.",
                "status.json が Hayami のものではありません。\nbase_url を確かめてください。",
            ),
        )
        return
    except HayamiError as failure:
        yield failed(
            subject,
            failure,
            "Check base_url, and run hayami build --publish.",
            "base_url を確かめ、hayami build --publish を実行してください。",
        )
        return
    present = content.present
    compare = bool(present.areas) and not alone
    if compare and revisions != [content.state.revision]:
        yield Finding(
            subject,
            Verdict.FAILED,
            Text(
                "it differs from the content on this machine.\nRun hayami build --publish.",
                "このパソコンの内容と違います。\nhayami build --publish を実行してください。",
            ),
        )
    elif doubted:
        names = "、".join(doubted[:10])
        yield Finding(
            subject,
            Verdict.FAILED,
            Text(
                f"it marks {names} 最新か不明 (may be out of date).\nRun hayami check on the machine that builds it.",
                f"{names} を「最新か不明」と表示しています。\nサイトを作るパソコンで hayami check を実行してください。",
            ),
        )
    else:
        yield Finding(
            subject,
            Verdict.WELL,
            Text("it is current.", "最新です。")
            if compare
            else Text(
                "it answers, and no area is marked 最新か不明.",
                "応答があり、「最新か不明」の区域もありません。",
            ),
        )
    yield clock(answer, now)
    yield _heartbeat(network, settings, revisions, now)
    embeds = [f"municipalities/{code}/embed.html" for code in towns[:1]]
    embeds += [f"rivers/{code}/embed.html" for code in areas[:1]]
    yield the_headers(network, settings, ["index.html", "status.json", *embeds])
    if network.greatest_age > _SIZEABLE_AGE:
        yield _cached(network.greatest_age)


def _cached(age: timedelta) -> Finding:
    """Only advice: some hosts keep a copy until the next deploy, and then drop it at once."""
    minutes = age // timedelta(minutes=1)
    return Finding(
        Text("Cache", "キャッシュ"),
        Verdict.NOTE,
        Text(
            f"an answer came from a cache, and was {minutes} minutes old.\n"
            "Unless each send empties that cache, readers may get an old level: exempt the site from the CDN's or the proxy's cache.",
            f"キャッシュに残っていた{minutes}分前の応答が返りました。\n"
            "送信のたびに消えるキャッシュでなければ、古いレベルが表示されるおそれがあります。CDN やプロキシのキャッシュの対象から、このサイトを外してください。",
        ),
    )


def _heartbeat(
    network: VisitingNetwork, settings: Settings, revisions: list[object], now: datetime
) -> Finding:
    subject = Text("Heartbeat", "ハートビート")
    if not settings.heartbeat:
        return Finding(
            subject,
            Verdict.NOTE,
            Text(
                "there is none, so readers cannot tell if this machine has stopped.\nIf the site runs unattended, add heartbeat to site.yaml.",
                "設定がないため、このパソコンが止まっても閲覧者には分かりません。\n無人で運用するなら、site.yaml の heartbeat か、デスクの「メールと自動運転」で設定してください。",
            ),
        )
    fix = (
        "Start hayami fetch --watch, and read logs/watch.log.",
        "hayami fetch --watch を起動し、logs/watch.log を確かめてください。",
    )
    try:
        beat, answer = public_json(network, settings, HEARTBEAT)
        checked, until = (parse_time(str(beat.get(key))) for key in ("checked_at", "valid_until"))
    except HayamiError as failure:
        return Finding(
            subject,
            Verdict.FAILED,
            Text(
                *(
                    f"{cause.splitlines()[0]}\n{how}"
                    for cause, how in zip(failure.text, fix, strict=True)
                )
            ),
        )
    time = f"{checked:%Y-%m-%d %H:%M}"
    if (server_time(answer, now) or now) > until:
        return Finding(
            subject,
            Verdict.FAILED,
            Text(f"it stopped at {time}.\n{fix[0]}", f"{time} で止まっています。\n{fix[1]}"),
        )
    if "revision" in beat and beat["revision"] not in revisions:
        return Finding(
            subject,
            Verdict.FAILED,
            Text(
                "it is for a different version of the site than the one on the host.\n"
                "Run hayami build --publish, and check that heartbeat.command sends to the same place.",
                "サーバーにあるサイトとは別の内容に対するものです。\n"
                "hayami build --publish を実行し、heartbeat.command の送り先が同じか確かめてください。",
            ),
        )
    return Finding(
        subject, Verdict.WELL, Text(f"it is current, as of {time}.", f"{time} 時点で動いています。")
    )


def the_drill(network: Network, settings: Settings, site: SiteFolder, folder: str) -> Finding:
    """Whether a drill that was just sent can be seen. No revision covers a drill.

    It compares the drill's data and not its page, since a host may alter HTML.
    """
    subject, source = Text("Drill", "訓練"), f"{folder}source.json"
    try:
        network.get(settings.address(folder), MOST_BYTES, UNCACHED)
        if network.get(settings.address(source), MOST_BYTES, UNCACHED).body != site.read(source):
            raise HayamiError("the public site shows something else.", "違う内容が出ています。")
    except HayamiError as failure:
        return failed(
            subject,
            failure,
            "Check that base_url is where the site is sent to.",
            "公開するアドレスと、送り先が合っているかを確かめてください。",
        )
    return Finding(
        subject,
        Verdict.WELL,
        Text("it is on the public site.", "公開サイトに出ていることを確かめました。"),
    )
