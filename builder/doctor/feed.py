"""Checks JMA's feed, if site.yaml has `fetch`."""

import contextlib
from collections.abc import Iterator
from datetime import datetime

from builder.doctor.findings import Finding, Verdict, clock, failed
from builder.hosting.public import server_time
from builder.model.site import Settings
from builder.model.times import JST
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.network import Network
from builder.watch.atom import read_feed
from builder.watch.feed import FEED_BYTES
from builder.watch.liveness import SignsOfLife


def the_feed(network: Network, settings: Settings, now: datetime) -> Iterator[Finding]:
    subject = Text("Feed", "フィード")
    if not settings.fetch:
        yield Finding(
            subject,
            Verdict.NOTE,
            Text(
                "not checked, since site.yaml has no fetch.",
                "電文の自動取り込み（fetch）の設定がないため、確かめていません。",
            ),
        )
        return
    try:
        answer = network.get(settings.fetch.feed, FEED_BYTES)
        updated = read_feed(answer.body or b"").updated
    except HayamiError as failure:
        yield failed(
            subject,
            failure,
            "Check fetch.feed in site.yaml, and this machine's network connection.",
            "site.yaml の fetch.feed と、回線を確かめてください。",
        )
        return
    served = (server_time(answer, now) or now).timestamp()
    signs = SignsOfLife(updated)
    with contextlib.suppress(HayamiError):
        pulse = network.get(settings.fetch.pulse_address, FEED_BYTES).body or b""
        signs = SignsOfLife(updated, read_feed(pulse).updated, served)
    time = f"{datetime.fromtimestamp(updated, JST):%Y-%m-%d %H:%M}"
    if signs.frozen(served):
        yield Finding(subject, Verdict.FAILED, signs.frozen_words)
    else:
        yield Finding(
            subject, Verdict.WELL, Text(f"last changed at {time}.", f"最終更新は {time} です。")
        )
    if not signs.pulse_answered:
        yield Finding(Text("Pulse", "生存確認用フィード"), Verdict.NOTE, _NO_PULSE)
    if not settings.base_url:
        yield clock(answer, now)


_NO_PULSE = Text(
    "the feed that shows whether JMA is still publishing cannot be fetched. If the main feed stops, Hayami will take six hours to notice, and not thirty minutes.\n"
    "Check fetch.pulse in site.yaml, and that any proxy lets it through.",
    "取得できません。フィードが止まっても、気づくまでに30分ではなく6時間かかります。\n"
    "site.yaml の fetch.pulse と、プロキシの許可を確かめてください。",
)
