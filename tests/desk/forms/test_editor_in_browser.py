"""Every form of the desk is typed into and interrupted in every way, in a real Chromium."""

import contextlib
import io
import re
from collections import Counter
from typing import NamedTuple

import pytest
from playwright.sync_api import expect

from tests.agency import eventually
from tests.desk.setup.pages import LIST
from tests.office import AREA, CITY, ROOT, Office, flood, gauge, station
from tests.officer import Officer, open_desk
from tests.relay.mail_server import MailServer, trusted_authority

# It fills every box, ticks every tick and changes every choice, and gives what it has put in each.
TYPE = """(form, mark) => [...form.querySelectorAll("input, select, textarea")]
  .filter(control => !control.matches("[type=hidden], [type=file], [type=submit]"))
  .map((control, index) => {
    const digit = mark.length % 10;
    if (control.matches("[type=checkbox], [type=radio]")) control.checked = true;
    else if (control.matches("select")) control.selectedIndex = control.length - 1;
    else if (control.type === "datetime-local") control.value = `2026-07-10T13:5${digit}`;
    else if (control.type === "time") control.value = `13:5${digit}`;
    else control.value = `${mark}${index}.`;
    return control;
  })
  .filter(control => control.type !== "radio" || control.checked)
  .map(control => [control.name, control.value])"""
SHOWN = "form => [...new FormData(form)].filter(([, value]) => typeof value === 'string')"


class Case(NamedTuple):
    template: str
    address: str
    button: str  # another than the one that would have the typing accepted
    form: str = "#editor"


CASES = [
    Case("readings.html", f"start/{AREA}/flood/next", "文案を作る"),  # it is refused
    Case("start.html", f"start/{AREA}/flood_fighting/next", "ボード"),
    Case("edit.html", "draft/{wording}", "発表する機関を足す"),
    Case("confirm.html", "confirm/{confirming}", "文案に戻る", "form:has([name=shown])"),
    Case("relay_parts.html", "relay/calls/bulletins/000.yaml", "ボードへ", "#calls"),
    Case("setup_site.html", "setup/", "参考リンクを足す"),
    Case("setup_areas.html", "setup/areas", "公開先", "form:has([name=area])"),
    Case("setup_river.html", f"setup/rivers/{AREA}", "基準観測所を足す"),
    Case("setup_host.html", "setup/host", "保存して次へ"),  # it is refused
    Case("setup_map.html", "setup/map", "点検と訓練", "form:has([name=credit])"),
    Case("setup_unattended.html", "setup/unattended", "伝達先"),
    Case("setup_recipients.html", "setup/recipients", "試験メールを送る"),
    Case("setup_recipients.html", "setup/recipients", "行を足す", "form:has([name=address])"),
    Case("setup_check.html", "setup/check", "公開先を入れる", "#check form"),
]


def test_every_form_that_takes_typing_is_among_the_cases():
    not_typed = r"(ui\.)?token\(\)|<input type=\"(hidden|file)\"[^>]*"
    typed = r"<input|<select|<textarea|{{ *[\w.]+\("
    forms = Counter(
        path.name
        for path in (ROOT / "builder/desk/templates").rglob("*.html")
        for inside in re.findall(r"<form [^\n]*?>(.*?)</form>", path.read_text("utf-8"), re.S)
        if re.search(typed, re.sub(not_typed, "", inside))
    )
    assert forms == Counter(case.template for case in CASES)


class Tab:
    def __init__(self, seat, case, address):
        self.page, self.case, self.address = seat.page.context.new_page(), case, address
        self.page.on("pageerror", seat.faults.append)
        self.form = self.page.locator(case.form)
        self.open()

    def open(self):
        self.page.goto(self.address)
        expect(self.page.locator("form[inert]")).to_have_count(0)

    def type(self, mark):
        self.typed = self.form.evaluate(TYPE, mark)
        assert self.typed, self.case
        self.form.dispatch_event("input")

    def press(self):
        named = {"name": self.case.button, "include_hidden": True}
        button = self.page.get_by_role("button", **named).or_(
            self.page.get_by_role("link", **named)
        )
        with self.page.expect_navigation():
            button.first.dispatch_event("click")

    def lost(self):
        shown = self.form.evaluate(SHOWN)
        return [
            (name, typed)
            for name, typed in self.typed
            if not any(name == there and typed in value for there, value in shown)
        ]

    def has_it_all(self):
        expect(self.page.locator("form[inert]")).to_have_count(0)
        assert self.lost() == [], self.case


@pytest.fixture
def server(tmp_path, monkeypatch):
    with contextlib.closing(MailServer(trusted_authority(tmp_path, monkeypatch))) as mail_server:
        yield mail_server


def prepared(office, server):
    """An office at which every form can be opened. Gives the names of its two drafts."""
    office.river().river(gauge("白橋", CITY), code="2", name="白川")
    office.issue(flood(1, 2, issued="2026-07-10 14:00", observed="2026-07-10 14:00"))
    office.write("site.yaml", {"second_name": "true", "mail": server.settings()})
    office.write("recipients.yaml", "- {name: 東市役所, phone: 000}\n- {name: 西市役所}\n")
    with open_desk(office.folder) as opened:
        officer = Officer(*opened)
        officer.go("/real/setup/tables").press(
            "読み込む", {"tables": (io.BytesIO(LIST.encode()), "a.csv")}
        )
        wording = officer.go("/real/start/2/flood/next").draft({"values:白橋": "2.5"}).address
        warning = {"station": "白橋", "stage": "dispatch", "values:": "42"}  # it needs a tick
        confirming = officer.go("/real/start/2/flood_fighting/next").draft(warning).address
    drafts = {"wording": wording, "confirming": confirming}
    return {key: address.partition("/draft/")[2].rstrip("?") for key, address in drafts.items()}


def the_watcher_takes_in_a_telegram(office):
    agency = Office(office.folder / "agency").river()
    agency.issue(flood(2, 4, station("上橋", 4, "4.1"), issued="2026-07-10 14:04"))
    agency.build(now="2026-07-10 14:04")
    office.write("bulletins/telegram.xml", agency.one("bulletins/*/*/bulletin.xml").read_bytes())
    office.build(now="2026-07-10 14:05")


def test_no_interruption_loses_or_replaces_what_is_typed_in_any_form(server, seat, office):
    drafts, running = prepared(office, server), contextlib.ExitStack()

    def typing(mark):
        for tab in tabs:
            tab.type(mark)
        return tabs

    with running:
        running.enter_context(seat.at(office.folder))
        tabs = [Tab(seat, c, f"{seat.address}real/{c.address.format(**drafts)}") for c in CASES]

        for tab in typing("再読み込み"):
            tab.page.reload()
            tab.has_it_all()

        for tab in typing("戻る"):
            tab.page.goto(f"{seat.address}assets/icon.svg")
            tab.page.go_back()
            tab.has_it_all()

        typing("電文の前")
        the_watcher_takes_in_a_telegram(office)
        first_screen = tabs[0]
        first_screen.page.goto(seat.address)
        first_screen.address = first_screen.page.get_by_role("link", name="次の発表").evaluate(
            "a => a.href"
        )
        for tab in tabs:
            tab.open()
            tab.has_it_all()
        expect(first_screen.page.locator(".arrived")).to_contain_text("第2号（10日14時04分・電文）")
        expect(first_screen.page.locator("#restored")).to_be_visible()

        for tab in typing("ほかのボタン"):
            if tab.case.button == "試験メールを送る":
                tab.page.get_by_label("宛先のアドレス").fill("toban@example.jp")
            tab.press()
            tab.open()
            tab.has_it_all()
        assert [name for name, _ in server.news()] == ["toban"]

        running.close()
        typing("デスクが止まっている")
        expect(tabs[2].page.locator("#saved")).to_have_text("保存できていません")
        running.enter_context(seat.at(office.folder, port=int(seat.address.split(":")[2][:-1])))
        for tab in tabs:
            tab.page.reload()
            tab.has_it_all()
        eventually(
            lambda: (
                "デスクが止まっている" in (office.content / drafts["wording"]).read_text("utf-8")
            )
        )

        for tab in tabs:
            second = Tab(seat, tab.case, tab.address)
            tab.type("初めのタブ")
            second.type("二つ目のタブで")
            for one in (tab, second):
                one.page.reload()
                one.has_it_all()
            second.page.close()
