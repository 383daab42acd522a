"""The only module that knows Playwright."""

import asyncio
import contextlib
import os
import signal
from collections.abc import Awaitable, Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar

from playwright.async_api import Browser, Error, Page, Playwright, async_playwright

from builder.browser import PLOTLY
from builder.browser.locate import BrowserError, find_chromium

T = TypeVar("T")
FONT = "BIZ UDPGothic"
_HAS_FONT = """family => {
  const pen = document.createElement("canvas").getContext("2d");
  const width = font => { pen.font = `72px ${font}`; return pen.measureText("mW1il警戒").width; };
  return ["monospace", "serif"].some(other => width(`"${family}", ${other}`) !== width(other));
}"""
FLAGS = ["--disable-gpu", "--disable-quic", "--font-render-hinting=none"]


def _time_limit() -> float:
    with contextlib.suppress(KeyError, ValueError):
        return max(float(os.environ["HAYAMI_BROWSER_TIMEOUT"]), 1)
    return 30


class MissingFontError(BrowserError):
    def __init__(self) -> None:
        super().__init__(
            f"The font {FONT} is not installed, so no PDF was printed.\n"
            "Debian: apt-get install fonts-morisawa-bizud-gothic. Windows: add the Japanese Supplemental Fonts.",
            f"フォント {FONT} がないため、PDF を作れませんでした。\n"
            "Windows では「日本語補助フォント」を、Debian では fonts-morisawa-bizud-gothic を入れてください。",
        )


class _Session:
    """One browser process: a page that draws, and pages that print."""

    def __init__(self, browser: Browser) -> None:
        self.browser = browser
        self.processes: list[int] = []
        self.easel: Page | None = None
        self.drawing = asyncio.Lock()
        self.idle: list[Page] = []

    async def note_processes(self) -> None:
        link = await self.browser.new_browser_cdp_session()
        found = (await link.send("SystemInfo.getProcessInfo"))["processInfo"]
        self.processes = [process["id"] for process in found if process["type"] == "browser"]

    async def draw(self, figures: Sequence[str]) -> list[str]:
        async with self.drawing:
            if not self.easel:
                page = await self.browser.new_page(offline=True)
                await page.goto(Path(__file__).with_name("easel.html").as_uri())
                await page.add_script_tag(url=PLOTLY.as_uri())
                self.easel = page
            return list(await self.easel.evaluate("figures => draw(figures)", list(figures)))

    async def printer(self) -> Page:
        if self.idle:
            return self.idle.pop()
        page = await self.browser.new_page(offline=True, java_script_enabled=False)
        await page.emulate_media(media="print")
        if not await page.evaluate(_HAS_FONT, FONT):
            await page.close()
            raise MissingFontError
        return page

    async def print(self, html: str) -> bytes:
        page = await self.printer()
        await page.set_content(html)
        pdf = await page.pdf(prefer_css_page_size=True, print_background=True, tagged=True)
        self.idle.append(page)
        return pdf

    async def end(self, patience: float) -> None:
        try:
            await asyncio.wait_for(self.browser.close(), patience)
        except (Error, TimeoutError):
            for process in self.processes:
                with contextlib.suppress(OSError):
                    os.kill(process, getattr(signal, "SIGKILL", signal.SIGTERM))


class Chromium:
    """Starts on first use and stays warm. Each task has a time limit and one retry."""

    def __init__(self) -> None:
        self._playwright: Playwright | None = None
        # Tasks under way share one start, so that a failed start is one failure for them all.
        self._start: asyncio.Task[_Session] | None = None

    async def draw(self, figures: Sequence[str]) -> list[str]:
        from builder.browser.svg import tidy

        async def task(session: _Session) -> list[str]:
            return [tidy(svg) for svg in await session.draw(figures)]

        return await self._attempt(task)

    async def print(self, html: str, date: datetime) -> bytes:
        from builder.browser.pdf import settle

        async def task(session: _Session) -> bytes:
            return settle(await session.print(html), date)

        return await self._attempt(task)

    @property
    def warm(self) -> bool:
        return self._start is not None

    async def warm_up(self) -> None:
        await self.draw([])
        await self.print("", datetime.now(UTC))

    async def close(self) -> None:
        if self._start:
            await self._discard(self._start, 5)
        if self._playwright:
            with contextlib.suppress(Exception):
                await asyncio.wait_for(self._playwright.stop(), 5)
        self._playwright = None

    async def _attempt(self, task: Callable[[_Session], Awaitable[T]]) -> T:
        for _ in range(2):
            start = self._start = self._start or asyncio.create_task(self._launch())
            try:
                session = await asyncio.shield(start)
                async with asyncio.timeout(_time_limit()):
                    return await task(session)
            except BrowserError:
                raise
            except Exception as failure:  # a dead driver raises a bare Exception
                cause = str(failure).partition("\n")[0] or f"no answer in {_time_limit():g} s"
            await self._discard(start, 0.5)
        raise BrowserError(
            f"The browser failed twice ({cause}).\n"
            "Install Chromium, Chrome or Edge, or name one in HAYAMI_CHROMIUM. Then build again.",
            f"ブラウザーが2回続けて失敗しました（{cause}）。\n"
            "Edge・Chrome・Chromium を入れるか HAYAMI_CHROMIUM で場所を指定し、もう一度ビルドしてください。",
        )

    async def _launch(self) -> _Session:
        # Playwright's own limit comes first, because it also ends the process.
        async with asyncio.timeout(_time_limit() + 5):
            self._playwright = self._playwright or await async_playwright().start()
            browser = await self._playwright.chromium.launch(
                executable_path=find_chromium(), args=FLAGS, timeout=_time_limit() * 1000
            )
            session = _Session(browser)
            await session.note_processes()
        return session

    async def _discard(self, start: asyncio.Task[_Session], patience: float) -> None:
        if start is self._start:
            self._start = None
            with contextlib.suppress(Exception):
                await (await start).end(patience)
