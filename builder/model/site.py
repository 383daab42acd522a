"""Site-wide settings, explanatory pages and the outage note."""

import re
from functools import partial
from typing import Annotated
from urllib.parse import urljoin

from builder.model.fields import Code, Flag, Line, Name, Prose, Shape, Time, Typed, Url, choice
from builder.model.labels import Control, Label, SetupPage
from builder.model.notation import parse_count, parse_line, parse_number
from builder.model.places import Link, Municipality
from builder.problems import InvalidError


def _parse_minutes(typed: str) -> float:
    if not 0 < (minutes := parse_number(typed, "min|分")) <= 1440:
        raise InvalidError(
            "The minutes are out of range.\nWrite a number above 0, up to 1440.",
            "分の値が範囲の外です。\n0より大きく、1440以下の数を書いてください。",
        )
    return float(minutes)


def _parse_folder(typed: str) -> str:
    """Explorer's "Copy as path" puts quotes round it."""
    return parse_line(typed).strip('"')


LANGUAGES = {
    "en": "英語",
    "zh-Hans": "中国語",
    "ko": "韓国語",
    "vi": "ベトナム語",
    "pt": "ポルトガル語",
}
Folder = Annotated[str, Typed(_parse_folder)]
Minutes = Annotated[float, Typed(_parse_minutes)]
Seconds = Annotated[int, Typed(partial(parse_count, least=1, most=86_400, units="s|秒"))]
Port = Annotated[int, Typed(partial(parse_count, most=65_535))]
_SECURITIES = {"starttls": "STARTTLS", "tls": "SSL/TLS", "none": "なし"}


class Heartbeat(Shape):
    minutes: Annotated[Minutes, Label("知らせる間隔", "分。空欄なら5")] = 5
    #: Sends heartbeat.json alone. Without it, `publish_command` is run every period.
    command: Line = ""

    @property
    def seconds(self) -> float:
        return self.minutes * 60


class Outage(Shape):
    """The note that fetch leaves while it cannot tell what JMA has issued."""

    since: Time
    areas: tuple[Code, ...] = ()


class Fetch(Shape):
    feed: Annotated[Url, Label("フィードのアドレス", "空欄なら気象庁の随時フィード")] = (
        "https://www.data.jma.go.jp/developer/xml/feed/extra.xml"
    )
    #: By default, the hourly feed beside `feed`.
    long_feed: Annotated[Url, Label("長期フィードのアドレス", "ふつうは空欄")] = ""
    #: Shows that JMA is alive while `feed` is quiet. By default, regular.xml beside it.
    pulse: Annotated[Url, Label("生存確認用フィードのアドレス", "ふつうは空欄")] = ""
    #: The area codes to follow. By default, every area in the content.
    areas: Annotated[
        tuple[Code, ...],
        Label("取り込む区域のコード", "「、」で区切ります。空欄なら、登録した区域すべて"),
    ] = ()

    @property
    def long_address(self) -> str:
        return self.long_feed or re.sub(r"\.xml$", "_l.xml", self.feed)

    @property
    def pulse_address(self) -> str:
        return self.pulse or urljoin(self.feed, "regular.xml")


class Mail(Shape):
    """Addresses are checked by the relay and not here, so that a bad one cannot stop a build."""

    server: Annotated[Line, Label("メールサーバー", "例：mail.example.jp")] = ""
    #: The default, 0, stands for 587, 465 or 25, to suit `security`.
    port: Annotated[Port, Label("ポート番号", "空欄なら、暗号化の方式に合う番号")] = 0
    #: With `none`, no password is ever sent.
    security: Annotated[str, choice(_SECURITIES), Label("暗号化")] = "starttls"
    #: The address that mail comes from, and that gets any bounce.
    sender: Annotated[Line, Label("差出人のアドレス")] = ""
    #: By default, `sender`. With neither `user` nor a password, there is no login.
    user: Annotated[
        Line,
        Label(
            "ユーザー名", "認証があるときだけ。パスワードは環境変数 HAYAMI_MAIL_PASSWORD に入れます"
        ),
    ] = ""
    #: Whether JMA's telegrams are mailed too. Set it on one machine only.
    telegrams: Annotated[Flag, Label("気象庁の電文も、メールで伝達する")] = False
    #: The addresses that get the watcher's alerts.
    alerts: Annotated[
        tuple[Line, ...], Label("自動運転の異常を知らせる宛先", "「、」で区切ります")
    ] = ()


class Settings(Shape):
    title: Annotated[Name, Label("サイトの名前")] = "洪水予報"
    #: The public address. Without it, feeds have relative links and there is no sitemap.
    base_url: Annotated[
        Url, Label("公開するアドレス", "例：https://flood.example.jp/", page=SetupPage.HOST)
    ] = ""
    #: Who runs the site. Feed ids are made from it, or else from `title`, so settle it before launch.
    publisher: Annotated[Line, Label("掲載する機関の名前")] = ""
    #: A line of plain text above every page.
    header: Annotated[Line, Label("ページの先頭に出す1行", "例：土木建築部 河川課")] = ""
    #: Markdown at the end of every page, with full addresses in its links.
    footer: Annotated[Prose, Label("ページの末尾に出す文", "連絡先など")] = ""
    #: Stamps every page, PDF, feed and JSON file 見本, and keeps search engines away.
    sample: Annotated[Flag, Label("練習用のサイトにする", "すべてに「見本」と入ります")] = False
    #: Where readers are sent when the level is unknown.
    official_url: Annotated[Url, Label("状況が不明なときの案内先", "空欄なら気象庁の洪水予報")] = (
        "https://www.jma.go.jp/bosai/flood/"
    )
    #: Shown on each bulletin, with QR codes on paper. By default, the four on JMA's sheet, whose maps open at the gravest station that has a `position`.
    links: Annotated[
        tuple[Link, ...],
        Label("参考リンク", "なければ、気象庁の様式にある4つ", control=Control.GRID),
    ] = ()
    #: Gives a municipality its English name and its own links.
    municipalities: Annotated[
        tuple[Municipality, ...],
        Label("市区町村の案内", "避難情報やハザードマップへのリンク", control=Control.GRID),
    ] = ()
    #: Each municipality gets a small page in these, as it does in English.
    languages: Annotated[
        tuple[Annotated[str, choice(LANGUAGES)], ...],
        Label("英語のほかに載せる言語", control=Control.PICKS),
    ] = ()
    #: Write `fetch: {}` to follow JMA's feed with the defaults.
    fetch: Annotated[
        Fetch | None,
        Label("気象庁の電文を自動で取り込む", control=Control.SWITCH, page=SetupPage.UNATTENDED),
    ] = None
    #: A shell command that sends the site. It runs beside content/, with the site's path in `HAYAMI_SITE`.
    publish_command: Line = ""
    #: A folder or share that a web server serves, copied before any command runs. A relative path
    #: starts beside content/.
    publish_folder: Annotated[
        Folder,
        Label(
            "公開用フォルダー",
            "Web サーバーが公開している、空のフォルダー。例：\\\\web\\flood",
            page=SetupPage.HOST,
        ),
    ] = ""
    #: Seconds until a send is ended, with every process that it started.
    publish_timeout: Annotated[
        Seconds, Label("送信を待つ時間", "秒。空欄なら600", page=SetupPage.HOST)
    ] = 600
    #: A send counts only once it is seen at `base_url`. Turn it off only if that cannot be reached.
    confirm: Annotated[
        Flag,
        Label(
            "送るたびに、公開サイトに出たことを確かめる",
            "このパソコンから公開サイトを開けないときだけ、外します",
            page=SetupPage.HOST,
        ),
    ] = False
    #: Lets pages tell their readers when the watcher has stopped.
    heartbeat: Annotated[
        Heartbeat | None,
        Label(
            "自動運転が止まったら、閲覧者に分かるようにする",
            control=Control.SWITCH,
            page=SetupPage.UNATTENDED,
        ),
    ] = None
    #: A shell command that the watcher runs to call staff.
    alert_command: Line = ""
    #: How long something may fail before staff are called.
    alert_minutes: Annotated[
        Minutes, Label("異常が何分続いたら知らせるか", "空欄なら5", page=SetupPage.UNATTENDED)
    ] = 5
    #: Makes the desk ask for a second name at each issue, or a reason for being alone.
    second_name: Annotated[Flag, Label("発表のたびに、確認者の名前も求める")] = False
    mail: Annotated[
        Mail | None, Label("メールを送る", control=Control.SWITCH, page=SetupPage.UNATTENDED)
    ] = None

    @property
    def has_host(self) -> bool:
        """Whether there is somewhere to send the site."""
        return bool(self.publish_command or self.publish_folder)

    @property
    def confirms(self) -> bool:
        """A new site has `confirm` set before it has a `base_url` to check."""
        return self.confirm and bool(self.base_url)

    @property
    def language_tags(self) -> list[str]:
        """English is always shown."""
        return list(dict.fromkeys(("en", *self.languages)))

    def address(self, path: str) -> str:
        return f"{self.base_url.rstrip('/')}/{path}"


class Page(Shape):
    name: str
    title: str
    body: str


# The settings that a site publishes for a standby to copy. They must never include a command,
# a folder, a feed or a mail server.
PUBLIC_SETTINGS = (
    "title",
    "publisher",
    "header",
    "footer",
    "sample",
    "official_url",
    "links",
    "municipalities",
    "languages",
)
