"""A site's own layouts and look change the pages, and never hold back a warning."""

import base64
import sys

from benchmark.sites import BlankBrowser
from builder.browser.loop import BrowserLoop
from builder.problems import limits
from tests.office import AREA, CITY, SOON, broken_links, flood, snapshot, words
from tests.officer import SEND, Officer, open_desk

TOWN_PAGE = f"municipalities/{CITY}/index.html"
LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>'

# Each file, what it holds, and the line and words that staff are given.
BROKEN = {
    "layouts/river.html": ("<p>\n{{ nothing }}", 2, "'nothing' is undefined"),
    "layouts/rivers.html": ("\n\n{% if %}", 3, "syntax is wrong"),
    "layouts/index.html": ('\n{% include "index.html" %}', 2, "calls itself without end"),
    "layouts/hayamihyo.html": ('{% include "gone.html" %}', 1, "no layouts/gone.html"),
    "layouts/municipality/index.html": ("", 1, "comes out blank"),
    "layouts/municipality/badge.svg": ("<svg>", 1, "not XML"),
    "layouts/feed.xml": ("{{ 1 // 0 }}", 1, "by zero"),
    "layouts/placeholder.html": ("{{ site.nothing }}", 1, "'nothing'"),
    "layouts/parts/lookup.html": ("{{ table.rows[99].level }}", 1, "name is unknown"),
    "layouts/records/withdrawn.html": ("{% endblock %}", 1, "syntax is wrong"),
    "layouts/parts/head.html": (b"\x81\x00\xff\x81", 1, ""),
    "assets/office/logo.png": (bytes(limits.FILE_BYTES + 1), 1, "over the limit"),
}


def test_broken_layouts_are_told_until_mended_and_hayamis_stand_in(office, monkeypatch):
    monkeypatch.setattr(BrowserLoop, "chromium", BlankBrowser())
    office.river().issue(flood(1, 4))
    office.build(out=office.folder / "plain", browser=True)
    paths = [office.write(name, source) for name, (source, _, _) in BROKEN.items()]
    first, again = (office.build(status=3, browser=True) for _ in range(2))
    for output in (first, again, office.check(status=1)):
        told = {line.partition(": error: ")[0]: line for line in output.splitlines()}
        for name, (_, line, cause) in BROKEN.items():
            assert cause in told[f"{name}:{line}"]
    assert snapshot(office.out) == snapshot(office.folder / "plain")
    for path in paths:
        path.unlink()
    office.build()


def test_a_broken_layout_does_not_hold_back_a_send(office):
    sent = office.folder / "sent"
    command = f"\"{sys.executable}\" -c \"open(r'{sent}', 'w').close()\""
    office.write("site.yaml", {"publish_command": command})
    office.river().issue(flood(1, 4)).write("layouts/base.html", "{% if %}")
    assert "layouts/base.html:1: error" in office.build("--publish", status=3, now=SOON)
    assert sent.exists()
    assert "警戒レベル4相当" in office.text(TOWN_PAGE)


def test_only_the_layout_at_fault_is_set_aside_even_where_it_fails_in_hayamis(office):
    office.river().issue(flood(1, 4)).write("layouts/404.html", "<p>{{ site.title }}にありません")
    office.write("layouts/parts/ui.html", "{% set tone = 4 %}")
    office.write("layouts/river.html", "{% extends 'base.html' %}{% block main %}県{% endblock %}")
    output = office.build(status=3)
    assert [line.split(":")[0] for line in output.splitlines() if ": error" in line] == [
        "layouts/parts/ui.html"
    ]
    assert "にありません" in (office.out / "404.html").read_text("utf-8")
    assert office.text("rivers/*/index.html") == "県"


def test_an_own_file_of_macros_need_hold_only_those_that_it_changes(office):
    macros = "{% macro made() %}県が作成{% endmacro %}{% macro when(time) %}ある日{% endmacro %}"
    office.river().issue(flood(1, 4)).write("layouts/parts/ui.html", macros)
    office.build()
    assert "県が作成" in office.text("index.html")
    # This call has an argument that the own macro does not take.
    assert "7月10日" in words(office.page("bulletins/*/*/index.html").find_class("issued")[0])


def test_an_office_adds_its_logo_header_footer_and_style(office):
    settings = {
        "publisher": "青県",
        "header": "青県 <河川課>",
        "footer": "[窓口](https://example.jp/)",
    }
    office.river().issue(flood(1, 4)).write("site.yaml", settings)
    office.write("assets/office/logo.svg", LOGO)
    office.write("assets/office/style.css", ".masthead { background: #005a3c; }")
    office.build()
    for path in ("index.html", TOWN_PAGE, "404.html", "bulletins/*/*/index.html"):
        page = office.page(path)
        (header,) = page.xpath("//*[contains(@class, 'masthead')]//*[@class='office-header']")
        assert header.find_class("office-logo")[0].get("alt") == "青県"
        assert header.find_class("office-line")[0].text == "青県 <河川課>"
        (footer,) = page.find_class("colophon")[0].find_class("office-footer")
        assert footer.xpath(".//a/@href") == ["https://example.jp/"]
        assert "#005a3c" in page.findall(".//style")[-1].text
    assert broken_links(office.out) == []
    for name in ("embed.html", "badge.svg"):
        plain = office.one(f"municipalities/{CITY}/{name}").read_text("utf-8")
        assert [
            addition for addition in ("logo", "河川課", "窓口", "#005a3c") if addition in plain
        ] == []


def test_the_pdf_is_printed_with_the_logo_and_again_when_that_changes(office, monkeypatch):
    printed = []

    class Watched(BlankBrowser):
        async def print(self, html, date):
            printed.append(html)
            return await super().print(html, date)

    monkeypatch.setattr(BrowserLoop, "chromium", Watched())
    office.river().issue(flood(1, 4))
    for logo in (LOGO, LOGO + b"\n"):
        printed.clear()
        office.write("assets/office/logo.svg", logo)
        office.build(browser=True)
        embedded = f'src="data:image/svg+xml;base64,{base64.b64encode(logo).decode()}"'
        assert [embedded in html for html in printed] == [True, True]


def test_the_desk_issues_over_a_broken_layout(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.river().write("site.yaml", {"publish_command": SEND})
    office.write("layouts/base.html", "{% if %}")
    with open_desk(office.folder) as opened:
        officer = Officer(*opened).go(f"/real/start/{AREA}/flood/next")
        officer.draft({"values:上橋": "4.2 4.3", "values:下橋": "1.0", "rain_text": "雨です。"})
        assert "送信しました" in officer.issue().text
    assert "レベル4" in (office.folder / "host" / TOWN_PAGE).read_text("utf-8")
