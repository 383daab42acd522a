import json
import re
from typing import get_type_hints

from builder.model.places import Municipality, River
from builder.model.site import Heartbeat, Mail, Settings
from builder.sources.yaml_files import shape_keys
from tests.desk.setup.pages import HOST, NEXT, RIVER, SITE, SITE_PAGES, UNATTENDED, beside
from tests.office import AREA, CITY, words
from tests.officer import SEND


def is_list(shape, key):
    return "tuple" in str(get_type_hints(shape)[key]).partition("builder.")[0]


def places(shape, prefix=""):
    """Every key, with 0 for the place in a list."""
    for key, inner in shape_keys(shape).items():
        if inner:
            yield from places(inner, f"{prefix}{key}.{'0.' * is_list(shape, key)}")
        else:
            yield prefix + key


def one_row_each(shape):
    lists = {
        key: inner for key, inner in shape_keys(shape).items() if inner and is_list(shape, key)
    }
    return {
        key: [{"name": "名", "code": CITY, **one_row_each(inner)}] for key, inner in lists.items()
    }


def test_every_key_but_a_command_has_its_field(officer):
    for shape, pages in ((Settings, SITE_PAGES), (River, [RIVER])):
        names = set()
        for page in pages:
            data = {"token": officer.go(page).form("save")[1]["token"], "opened": "{}"}
            data |= {f"{key}.0.municipalities:": CITY for key in ("stations", "other_stations")}
            officer.post(page, data | {"tree": json.dumps(one_row_each(shape)), "act": "restore"})
            names |= {name.rstrip(":") for name in officer.page.xpath("//form//@name")}
            labels = map(words, officer.page.xpath("//form//label | //form//th | //form//summary"))
            assert not [label for label in labels if label.isascii()]
        # A municipality is chosen by its name, which gives its code.
        by_name = re.compile(r"municipalities\.0\.code|\.municipalities\.0\.name")
        keys = {place for place in places(shape) if not by_name.search(place)}
        assert keys - names == {key for key in keys if key.endswith("command")}


def test_each_kind_of_field_is_saved_as_typed(office, officer):
    officer.go(SITE).press("add:municipalities").press("add:links")
    typed = {"footer": "1行目\r\n\r\n# 2行目", "languages:": ["ko", "vi"], "links.0.title": "県"}
    typed |= {"municipalities.0.name": "府中市", "municipalities.0.english": "Fuchu"}
    officer.press(NEXT, typed)
    assert "広島県府中市" in beside(officer, "municipalities.0.name")
    officer.press(NEXT, {"municipalities.0.name": "広島県府中市"})
    assert beside(officer, "links.0.url") == "入力してください。"
    officer.press(NEXT, {"links.0.url": "https://example.jp/"})
    officer.go(HOST).press(NEXT, {"publish_folder": r'"\\web\flood\new"'})
    officer.go(UNATTENDED).press(NEXT, {"mail.alerts": "a@example.jp、b", "mail.port": "五", "heartbeat": "on"})  # fmt: skip
    assert "整数" in beside(officer, "mail.port")
    officer.press(NEXT, {"mail.port": "２５", "mail.server": "mail.example.jp"})
    assert beside(officer, "mail.sender") == "入力してください。"
    assert "メールアドレスとして読めません" in beside(officer, "mail.alerts")
    officer.press(
        NEXT, {"mail.sender": "kasen＠example", "mail.alerts": "a@example.jp、b@example.jp"}
    )
    assert "メールアドレスとして読めません" in beside(officer, "mail.sender")
    assert officer.desk.settings.mail is None
    settings = officer.press(NEXT, {"mail.sender": "kasen@example.jp"}).desk.settings
    assert (settings.footer, settings.languages) == ("1行目\n\n# 2行目", ("ko", "vi"))
    assert settings.municipalities == (Municipality(code="34208", name="府中市", english="Fuchu"),)
    assert (settings.publish_folder, settings.publish_command) == (r"\\web\flood\new", SEND)
    assert settings.mail == Mail(
        server="mail.example.jp",
        port=25,
        sender="kasen@example.jp",
        alerts=("a@example.jp", "b@example.jp"),
    )
    assert (settings.heartbeat, settings.fetch) == (Heartbeat(), None)
    officer.go(RIVER).press("保存", {"readings": "上橋 かみはし\n下橋"})
    assert "1行に1語" in beside(officer, "readings")
    officer.press("保存", {"readings": "上橋 かみはし\n下橋：しも\x07はし"})
    assert officer.desk.content.timeline(AREA)[0].readings == {
        "上橋": "かみはし",
        "下橋": "しもはし",
    }
