"""The ways in which a send does not go out, or leaves something for staff to see to."""

from collections.abc import Sequence

from builder.problems import HayamiError
from builder.problems.language import Text

_NAMED = 5
_TRY_AGAIN = Text(
    "Run it again, or copy the site by hand.", "もう一度実行するか、手作業で送ってください。"
)
NOT_COMPARED = Text(
    "The site was sent unchecked. The host did not say what it had, so it is not known whether another office has published something newer.\n"
    "If another office sends to this host, ask it to send again.",
    "公開サイトの内容を読めなかったため、照合せずに送信しました。ほかの事務所がより新しい発表を載せていなかったかは、分かりません。\n"
    "ほかの事務所も同じサーバーへ送っているなら、送り直してもらってください。",
)


class SendError(HayamiError):
    """Its first line is the cause and its last the fix. Between them is what a command printed."""

    def __init__(
        self, cause: Text, fix: Text = _TRY_AGAIN, passing: bool = True, printed: Sequence[str] = ()
    ) -> None:
        lines = "".join(f"> {line}\n" for line in printed)
        super().__init__(
            f"The site is built but NOT on its host: {cause.en}\n{lines}{fix.en}",
            f"サイトは作成しましたが、サーバーへ送れていません（{cause.ja}）。\n{lines}{fix.ja}",
        )
        self.passing = passing  # a retry may succeed, and will not take long


class HostChangedError(SendError):
    """The host is no longer as the build found it, so the two must be compared again."""

    def __init__(self) -> None:
        super().__init__(
            Text("the host keeps changing.", "公開サイトの内容が変わり続けています"),
            Text(
                "Find what else sends to the host, or caches it, and send again.",
                "ほかに送信しているものや、キャッシュがないか確かめて、もう一度送ってください。",
            ),
            passing=False,
        )


class HostAheadError(HayamiError):
    """The host has something that this office has not seen."""


def nothing_to_risk() -> SendError:
    return SendError(
        Text(
            "the host does not say what it has, and this office has no news of its own, so nothing was sent.",
            "公開サイトの内容を読めず、このパソコンに新しい発表もないため、送信を見合わせました",
        ),
        Text(
            "Send again once the host answers. If this machine cannot reach it, set confirm: false. To replace a damaged site, add --forget.",
            "公開サイトが開けるようになってから、もう一度送ってください。このパソコンから開けないアドレスなら、送信後の確認（confirm）をやめます。",
        ),
    )


def not_seen(by_command: bool, address: str, cause: Text) -> SendError:
    step = Text("command", "コマンド") if by_command else Text("copy", "コピー")
    en, ja = (words.replace("\n", " ") for words in cause)
    return SendError(
        Text(
            f"the {step.en} succeeded, but {address}: {en}",
            f"{step.ja}は成功しましたが、{address}: {ja}",
        ),
        Text(
            "Check that base_url is where the site is sent to, and that nothing caches it. If this machine cannot reach that address, set confirm: false.",
            "公開するアドレス（base_url）が送り先と合っているか、キャッシュされていないかを確かめてください。このパソコンから開けないアドレスなら、送信後の確認（confirm）をやめます。",
        ),
        passing=False,
    )


def _listed(unseen: Sequence[Text]) -> Text:
    named = [*unseen[:_NAMED]]
    if (more := len(unseen) - _NAMED) > 0:
        named.append(Text(f"and {more} more", f"ほか{more}件"))
    return Text("; ".join(words.en for words in named), "、".join(words.ja for words in named))


def ahead_words(unseen: Sequence[Text]) -> Text:
    en, ja = _listed(unseen)
    return Text(
        f"The public site is ahead of this machine, which lacks: {en}.\nRun hayami catch-up to bring this folder up to it.",
        f"公開サイトに、このパソコンにない内容があります: {ja}\nhayami catch-up で取り込んでください。",
    )


def replacing_words(unseen: Sequence[Text]) -> Text:
    en, ja = _listed(unseen)
    return Text(
        f"--forget takes these off the public site: {en}.",
        f"--forget により、次の内容を公開サイトから消します: {ja}",
    )


def host_is_ahead(unseen: Sequence[Text]) -> HayamiError:
    words = ahead_words(unseen)
    return HayamiError(
        f"{words.en} Nothing was written or sent. To publish now, beside what the host has, add --keep-going.",
        f"{words.ja}何も書き込まず、送信もしていません。公開サイトの内容を残したまま、いますぐ公開するなら --keep-going を付けます。",
    )
