"""The only module that knows Playwright."""

import asyncio
import contextlib
import os
import sys
from collections.abc import Awaitable, Callable, Sequence
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import psutil
from playwright.async_api import Browser, Page, Playwright, async_playwright

from builder.browser import PLOTLY, processes
from builder.browser.faults import (
    BARRED,
    Faults,
    MissingFontError,
    UndrivableError,
    cause_of,
    passed_over,
)
from builder.browser.locate import BrowserError, candidates
from builder.browser.sandbox import SandboxChoice, is_refusal
from builder.system.shell import kill

T = TypeVar("T")
# Not Noto Sans CJK, which prints as Type 3 fonts and maps 水 and 雨 to look-alike radicals.
FONT = "BIZ UDPGothic"
_HAS_FONT = """family => {
  const pen = document.createElement("canvas").getContext("2d");
  const width = font => { pen.font = `72px ${font}`; return pen.measureText("mW1il警戒").width; };
  return ["monospace", "serif"].some(other => width(`"${family}", ${other}`) !== width(other));
}"""
# A character that no font has is drawn as the box that a non-character gets.
_LACKING = """([characters, family]) => {
  const pen = new OffscreenCanvas(48, 48).getContext("2d");
  pen.font = `32px "${family}"`;
  const drawn = text => {
    pen.clearRect(0, 0, 48, 48);
    pen.fillText(text, 4, 36);
    return pen.getImageData(0, 0, 48, 48).data.join();
  };
  const box = drawn("\\u{3FFFD}");
  return characters.filter(character => drawn(character) === box).join("");
}"""
_SHRINKING = (0.9, 0.8)  # of a one-sheet form that runs over; any smaller is lost on a FAX
FLAGS = ["--disable-gpu", "--disable-quic", "--font-render-hinting=none"]
_DRIVER_SECONDS = 2  # for it to remove the browser's profile and leave
_SPAWN_SECONDS = 0.2  # for a driver's process to appear


def _time_limit() -> float:
    with contextlib.suppress(KeyError, ValueError):
        return max(float(os.environ["HAYAMI_BROWSER_TIMEOUT"]), 1)
    return 30


class Printed(NamedTuple):
    pdf: bytes
    lacking: str  # the characters that no font has


async def _pdf(page: Page, scale: float) -> bytes:
    return await page.pdf(
        prefer_css_page_size=True, print_background=True, tagged=True, scale=scale
    )


class _Session:
    """One driver and its browser, which end together: a page that draws, and pages that print."""

    browser: Browser

    def __init__(self, executable: str | None, sandbox: SandboxChoice) -> None:
        self.executable, self._sandbox = executable, sandbox
        self._starting: asyncio.Task[Playwright] | None = None
        self.driver: set[psutil.Process] = set()
        self.processes: set[psutil.Process] = set()
        self.chart_page: Page | None = None
        self.drawing = asyncio.Lock()
        self.idle: list[Page] = []

    async def start(self) -> None:
        try:
            # Playwright's own limit comes first, because its error quotes the browser.
            async with asyncio.timeout(_time_limit() + 5):
                with processes.new_drivers(self.driver):
                    playwright = await self._start_driver()
                self.browser = await self._start_browser(playwright)
        except BaseException:
            await self._stop_driver()
            raise
        # Noted now, because they cannot be traced from a driver that has died.
        self.processes = processes.descendants(self.driver)

    async def _start_browser(self, playwright: Playwright) -> Browser:
        launch = partial(
            playwright.chromium.launch,
            executable_path=self.executable,
            args=FLAGS,
            timeout=_time_limit() * 1000,
        )
        if self._sandbox.wanted(self.executable):
            try:
                return await launch(chromium_sandbox=True)
            except Exception as failure:
                self._sandbox.give_up(self.executable)
                if not is_refusal(failure):
                    raise
        return await launch(chromium_sandbox=False)

    async def _start_driver(self) -> Playwright:
        """The start is never cancelled: Playwright would then leave the driver's pipes open."""
        self._starting = asyncio.create_task(async_playwright().start())
        try:
            return await asyncio.shield(self._starting)
        except asyncio.CancelledError:
            await asyncio.wait([self._starting], timeout=_SPAWN_SECONDS)
            raise

    async def draw(self, figures: Sequence[str]) -> list[str]:
        async with self.drawing:
            if not self.chart_page:
                page = await self.browser.new_page(offline=True)
                await page.goto(Path(__file__).with_name("chart_page.html").as_uri())
                await page.add_script_tag(url=PLOTLY.as_uri())
                self.chart_page = page
            return list(await self.chart_page.evaluate("figures => draw(figures)", list(figures)))

    async def printer(self) -> Page:
        if self.idle:
            return self.idle.pop()
        page = await self.browser.new_page(offline=True, java_script_enabled=False)
        await page.emulate_media(media="print")
        if not await page.evaluate(_HAS_FONT, FONT):
            await page.close()
            raise MissingFontError(FONT)
        return page

    async def print(self, html: str) -> Printed:
        from builder.browser.pdf import sheets

        page = await self.printer()
        await page.set_content(html)
        pdf = await _pdf(page, 1)
        if " data-one-sheet>" in html and sheets(pdf) > 1:
            for scale in _SHRINKING:
                if sheets(smaller := await _pdf(page, scale)) == 1:
                    pdf = smaller
                    break
        rare = sorted(c for c in set(html) if c.isalnum() and not c.encode("cp932", "ignore"))
        lacking = await page.evaluate(_LACKING, [rare, FONT]) if rare else ""
        self.idle.append(page)
        return Printed(pdf, lacking)

    async def end(self, patience: float) -> None:
        try:
            with contextlib.suppress(Exception):
                await asyncio.wait_for(self.browser.close(), patience)
        finally:
            await self._stop_driver()

    async def _stop_driver(self) -> None:
        """One that is still starting has no profile to remove, and is killed at once."""
        if not (starting := self._starting):
            return

        async def stop() -> None:
            with contextlib.suppress(Exception):  # it has died, or been killed
                await (await starting).stop()

        kill(self.processes | processes.descendants(self.driver))
        stopping = asyncio.create_task(stop())
        try:
            if starting.done():
                await asyncio.wait([stopping], timeout=_DRIVER_SECONDS)
        finally:
            kill(self.driver | processes.descendants(self.driver))
        await asyncio.wait([stopping], timeout=_DRIVER_SECONDS)  # for its pipes to close


class Chromium:
    """Starts on first use and stays warm. Each task has a time limit and one retry."""

    def __init__(self) -> None:
        self._faults: Faults = {}  # of the browsers whose last start failed
        self._sandbox = SandboxChoice()
        # Tasks under way share one start, so that a failed start is one failure for them all.
        self._start: asyncio.Task[_Session] | None = None
        self._loading: asyncio.Task[None] | None = None

    async def draw(self, figures: Sequence[str]) -> list[str]:
        from builder.browser.svg import tidy

        async def task(session: _Session) -> list[str]:
            return [tidy(svg) for svg in await session.draw(figures)]

        return await self._attempt(task)

    async def print(self, html: str, date: datetime) -> Printed:
        from builder.browser.pdf import settle

        async def task(session: _Session) -> Printed:
            pdf, lacking = await session.print(html)
            self._sandbox.keep(session.executable)
            return Printed(settle(pdf, date), lacking)

        return await self._attempt(task)

    @property
    def warm(self) -> bool:
        return self._start is not None and (not self._loading or self._loading.done())

    async def warm_up(self) -> None:
        await self.draw([])
        await self.print("", datetime.now(UTC))

    def prepare(self) -> None:
        """Starts the browser in the background. If that fails, the first real task reports it."""

        async def load(start: asyncio.Task[_Session]) -> None:
            with contextlib.suppress(Exception):
                await (await asyncio.shield(start)).draw([])

        if not self._start:
            self._start = asyncio.create_task(self._launch())
            self._loading = asyncio.create_task(load(self._start))

    async def close(self) -> None:
        if self._loading:
            self._loading.cancel()
        if self._start and not self._start.done():
            self._start.cancel()
            await asyncio.wait([self._start])
        elif self._start:
            await self._discard(self._start, 5)

    async def _attempt(self, task: Callable[[_Session], Awaitable[T]]) -> T:
        for last in (False, True):
            start = self._start = self._start or asyncio.create_task(self._launch())
            try:
                session = await asyncio.shield(start)
                return await self._run(task, session)
            except MissingFontError:
                raise
            except Exception as failure:  # a dead driver raises a bare Exception
                await self._discard(start, 0.5)
                if last and isinstance(failure, UndrivableError):
                    raise
                cause = cause_of(failure, _time_limit())
        raise BrowserError(
            f"The browser failed twice ({cause.en}).\n"
            "Install Chromium, Chrome or Edge, or name one in HAYAMI_CHROMIUM. Then build again.",
            f"ブラウザーが2回続けて失敗しました（{cause.ja}）。\n"
            "Edge・Chrome・Chromium を入れるか HAYAMI_CHROMIUM で場所を指定し、もう一度ビルドしてください。",
        )

    async def _run(self, task: Callable[[_Session], Awaitable[T]], session: _Session) -> T:
        try:
            async with asyncio.timeout(_time_limit()):
                return await task(session)
        except MissingFontError:
            raise
        except Exception:
            # A sandbox can let the browser start, and then kill its pages.
            self._sandbox.give_up(session.executable)
            raise

    async def _launch(self) -> _Session:
        """Browsers that failed before are tried last, since each can cost the whole time limit."""
        faults: Faults = {}
        for executable in sorted(candidates(), key=self._faults.__contains__):
            if self._faults.get(executable) != BARRED:
                session = _Session(executable, self._sandbox)
                try:
                    await session.start()
                except Exception as failure:
                    self._faults[executable] = cause_of(failure, _time_limit())
                else:
                    self._faults.pop(executable, None)
                    if faults:
                        print(passed_over(faults, executable), file=sys.stderr)
                    return session
            faults[executable] = self._faults[executable]
        raise UndrivableError(faults)

    async def _discard(self, start: asyncio.Task[_Session], patience: float) -> None:
        if start is self._start:
            self._start = None
            with contextlib.suppress(Exception):
                await (await start).end(patience)
