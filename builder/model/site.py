"""What holds for the whole site."""

from builder.model.fields import Code, Flag, Line, Name, Shape, Url
from builder.model.places import Link, Municipality


class Fetch(Shape):
    feed: Url = "https://www.data.jma.go.jp/developer/xml/feed/extra.xml"
    long_feed: Url = ""
    areas: tuple[Code, ...] = ()


class Settings(Shape):
    title: Name = "洪水予報"
    base_url: Url = ""
    publisher: Line = ""
    sample: Flag = False
    official_url: Url = "https://www.jma.go.jp/bosai/flood/"
    links: tuple[Link, ...] = ()
    municipalities: tuple[Municipality, ...] = ()
    fetch: Fetch | None = None
    publish_command: Line = ""

    def address(self, path: str) -> str:
        return f"{self.base_url.rstrip('/')}/{path}"


class Page(Shape):
    name: str
    title: str
    body: str
