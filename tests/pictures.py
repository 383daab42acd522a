"""Takes the manual's pictures anew. usage: python -m tests.pictures [STORY ...]

The stories are those that the tests play. Of their screens, only those that a page shows are kept.
The headless shell words its date and file fields in English. On Debian, install chromium-l10n and
set HAYAMI_CHROMIUM=chromium.
"""

import functools
import io
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from builder.browser.locate import find_chromium
from tests.desk.night import Night
from tests.docs.first_steps import follow
from tests.docs.pages import DOCS, PAGES, pictures
from tests.new_office import set_up
from tests.office import Office
from tests.relay.calls import Calls
from tests.relay.mail_server import MailServer, trusted_authority
from tests.web_server import web_server

SHOWN = {picture for page in PAGES for picture in pictures(page)}


def take(page, prefix, screen, part=None):
    path = DOCS / f"pictures/{prefix}{screen}.png"
    if path not in SHOWN:
        return
    page.wait_for_load_state()
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
    page.mouse.move(0, 0)
    taken = io.BytesIO((page.locator(part) if part else page).screenshot())
    small = Image.open(taken).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
    small.save(path, optimize=True)


def take_side_by_side(page, folder, name, html):
    row = f'<body style="margin:0"><div style="display:inline-flex;gap:12px;padding:8px;align-items:start">{html}</div>'
    (folder / "row.html").write_text(row)
    page.goto((folder / "row.html").as_uri())
    take(page, "", name, "div")


def phones(site, *paths):
    return "".join(f'<iframe src="{site}{path}" width=360 height=800></iframe>' for path in paths)


def in_another_thread(work, *arguments):
    """For work that runs an event loop, since Playwright's occupies this thread."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work, *arguments).result()


def site(page, folder):
    office = Office(folder).demonstration()
    # Few machines that take this picture have fonts for Chinese and Korean.
    settings = (office.content / "site.yaml").read_text("utf-8")
    office.write("site.yaml", settings.replace("zh-Hans, ko, ", ""))
    assert office.spawn("build", "--no-pdf").returncode == 0
    table = "bulletins/850508000100/20260710-1420-3/index.html#lookup"
    row = phones("site/", "index.html", "municipalities/21212/index.html", table)
    take_side_by_side(page, folder, "site", row)


def first_steps(page, folder):
    with web_server(folder / "flood/www") as address:
        in_another_thread(follow, DOCS / "first-steps.md", folder, address)
    town, bulletin = "municipalities/35208/", "bulletins/350002000102/20260710-1410-1/index.html"
    row = phones("flood/www/", f"{town}index.html", bulletin, f"{bulletin}#gauges")
    take_side_by_side(page, folder, "first-steps", row)
    embed = f'<iframe src="flood/www/{town}embed.html" width=480 height=380></iframe>'
    take_side_by_side(page, folder, "embed", f'{embed}<img src="flood/www/{town}badge.svg">')


def setup(page, folder):
    set_up(page, folder, functools.partial(take, page, "setup-"), browser=True)


def night(page, folder):
    page.set_viewport_size({"width": 1040, "height": 760})
    with web_server(folder / "host") as address:
        look = functools.partial(take, page, "desk-")
        Night(page, folder, lambda _: address, look, sample="true").play(browser=True)


def relay(page, folder):
    page.set_viewport_size({"width": 1100, "height": 1300})
    with pytest.MonkeyPatch.context() as patch:
        server = in_another_thread(MailServer, trusted_authority(folder, patch))
        try:
            Calls(page, folder, server, functools.partial(take, page, "relay-")).play(browser=True)
        finally:
            in_another_thread(server.close)


STORIES = {story.__name__: story for story in (site, first_steps, setup, night, relay)}


def main(*names):
    with (
        tempfile.TemporaryDirectory() as scratch,
        pytest.MonkeyPatch.context() as patch,
        sync_playwright() as playwright,
    ):
        patch.setenv("HAYAMI_CACHE", str(Path(scratch, "cache")))
        patch.setenv("HAYAMI_LANG", "ja")
        patch.setenv("LANGUAGE", "ja")  # for the browser's own date fields
        patch.setenv("no_proxy", "127.0.0.1")
        expect.set_options(timeout=120_000)  # charts and PDFs take a while
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), args=["--lang=ja"], env=dict(os.environ)
        )
        for name in names or STORIES:
            (folder := Path(scratch, name)).mkdir()
            page = browser.new_page(locale="ja-JP", viewport={"width": 1200, "height": 820})
            STORIES[name](page, folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
