from benchmark.sites import BlankBrowser
from builder.browser.chromium import Printed
from builder.browser.loop import BrowserLoop
from tests.office import SOON, flood
from tests.register.records import FIRST, edit


class EchoingBrowser(BlankBrowser):
    async def print(self, html, _date):
        return Printed(b"%PDF-" + html.encode(), "")


def test_the_first_pdf_of_each_version_is_kept_and_never_written_again(office, monkeypatch):
    monkeypatch.setattr(BrowserLoop, "chromium", EchoingBrowser())
    office.river().issue(flood(1, 4), flood(1, 2, status="drill")).build(now=SOON, browser=True)
    (first,) = office.folder.glob("logs/issued/**/*.pdf")
    printed = office.one(f"{FIRST}bulletin.pdf").read_bytes()
    assert first.parent == office.folder / "logs/issued" / FIRST
    assert first.read_bytes() == printed

    office.write("readings.yaml", {"青川": "あおかわ"})
    office.build(now=SOON, browser=True)
    assert office.one(f"{FIRST}bulletin.pdf").read_bytes() != printed
    edit(office, flood(1, 3), browser=True)
    assert first.read_bytes() == printed
    assert [path.name[:2] for path in sorted(first.parent.iterdir())] == ["1-", "2-"]


def test_a_pdf_that_cannot_be_kept_holds_nothing_back_and_is_kept_later(office, monkeypatch):
    monkeypatch.setattr(BrowserLoop, "chromium", EchoingBrowser())
    (office.folder / "logs").mkdir()
    (office.folder / "logs/issued").touch()
    assert "cannot be kept" in office.river().issue(flood(1, 4)).build(now=SOON, browser=True)
    (office.folder / "logs/issued").unlink()
    office.build(now=SOON, browser=True)
    assert len([*office.folder.glob("logs/issued/**/*.pdf")]) == 1
