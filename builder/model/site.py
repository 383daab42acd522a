"""Site-wide settings, explanatory pages and the outage note."""

import re
from functools import partial
from typing import Annotated
from urllib.parse import urljoin

from builder.model.fields import Code, Flag, Line, Name, Prose, Shape, Time, Typed, Url, choice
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
    minutes: Minutes = 5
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
    feed: Url = "https://www.data.jma.go.jp/developer/xml/feed/extra.xml"
    #: By default, the hourly feed beside `feed`.
    long_feed: Url = ""
    #: Shows that JMA is alive while `feed` is quiet. By default, regular.xml beside it.
    pulse: Url = ""
    #: The area codes to follow. By default, every area in the content.
    areas: tuple[Code, ...] = ()

    @property
    def long_address(self) -> str:
        return self.long_feed or re.sub(r"\.xml$", "_l.xml", self.feed)

    @property
    def pulse_address(self) -> str:
        return self.pulse or urljoin(self.feed, "regular.xml")


class Mail(Shape):
    """Addresses are checked by the relay and not here, so that a bad one cannot stop a build."""

    server: Line = ""
    #: The default, 0, stands for 587, 465 or 25, to suit `security`.
    port: Port = 0
    #: With `none`, no password is ever sent.
    security: Annotated[str, choice(_SECURITIES)] = "starttls"
    #: The address that mail comes from, and that gets any bounce.
    sender: Line = ""
    #: By default, `sender`. With neither `user` nor a password, there is no login.
    user: Line = ""
    #: Whether JMA's telegrams are mailed too. Set it on one machine only.
    telegrams: Flag = False
    #: The addresses that get the watcher's alerts.
    alerts: tuple[Line, ...] = ()


class Settings(Shape):
    title: Name = "洪水予報"
    #: The public address. Without it, feeds have relative links and there is no sitemap.
    base_url: Url = ""
    #: Who runs the site. Feed ids are made from it, or else from `title`, so settle it before launch.
    publisher: Line = ""
    #: A line of plain text above every page.
    header: Line = ""
    #: Markdown at the end of every page, with full addresses in its links.
    footer: Prose = ""
    #: Stamps every page, PDF, feed and JSON file 見本, and keeps search engines away.
    sample: Flag = False
    #: Where readers are sent when the level is unknown.
    official_url: Url = "https://www.jma.go.jp/bosai/flood/"
    #: Shown on each bulletin, with QR codes on paper. By default, the four on JMA's sheet, whose maps open at the gravest station that has a `position`.
    links: tuple[Link, ...] = ()
    #: Gives a municipality its English name and its own links.
    municipalities: tuple[Municipality, ...] = ()
    #: Each municipality gets a small page in these, as it does in English.
    languages: tuple[Annotated[str, choice(LANGUAGES)], ...] = ()
    #: Write `fetch: {}` to follow JMA's feed with the defaults.
    fetch: Fetch | None = None
    #: A shell command that sends the site. It runs beside content/, with the site's path in `HAYAMI_SITE`.
    publish_command: Line = ""
    #: A folder or share that a web server serves, copied before any command runs. A relative path
    #: starts beside content/.
    publish_folder: Folder = ""
    #: Seconds until a send is ended, with every process that it started.
    publish_timeout: Seconds = 600
    #: A send counts only once it is seen at `base_url`. Turn it off only if that cannot be reached.
    confirm: Flag = False
    #: Lets pages tell their readers when the watcher has stopped.
    heartbeat: Heartbeat | None = None
    #: A shell command that the watcher runs to call staff.
    alert_command: Line = ""
    #: How long something may fail before staff are called.
    alert_minutes: Minutes = 5
    #: Makes the desk ask for a second name at each issue, or a reason for being alone.
    second_name: Flag = False
    mail: Mail | None = None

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
