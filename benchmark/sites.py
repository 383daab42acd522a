"""An archive to time commands on."""

import itertools
import json
import random
import subprocess
import sys
import time
from contextlib import closing
from datetime import timedelta

from benchmark import archive
from benchmark.boundaries import write_map
from builder.browser import PLOTLY
from builder.browser.chromium import FLAGS, Printed
from builder.browser.locate import find_chromium
from builder.pipeline.build import Builder, Options
from builder.pipeline.content_reader import ContentReader
from builder.register.identity import record_path
from builder.render.record_pages import figures
from builder.render.sheet import Sheet
from builder.system.cache import unpack
from builder.system.resources import PACKAGE

HAYAMI = [sys.executable, "-m", "builder"]
# The same command, taking the path that it takes on Windows, where every file is read.
_READING_ALL = "import builder.pipeline.files as f; f.HAS_CHANGE_TIME = False; import builder.__main__ as m; m.main()"
AS_ON_WINDOWS = [sys.executable, "-c", _READING_ALL]
NOW = archive.START + timedelta(days=900)
_minutes = itertools.count()


def timed(command, cwd=None):
    start = time.perf_counter()
    done = subprocess.run(command, cwd=cwd, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()[-2000:]
    return time.perf_counter() - start


class BlankBrowser:
    """Stands in for Chromium where only the presence of charts and PDFs matters."""

    warm = True

    def prepare(self):
        pass

    async def draw(self, figures):
        return ["<g/>"] * len(figures)

    async def print(self, _html, _date):
        return Printed(b"%PDF-", "")

    async def close(self):
        pass


class Site:
    def __init__(self, folder, areas, bulletins, in_force=None):
        self.folder, self.content, self.out = folder, folder / "content", folder / "site"
        made = archive.write_archive(self.content, 1, areas, bulletins, in_force)
        write_map(self.content, NOW)
        # Those that get the new bulletins have three stations, the middle of the range.
        self.rivers = [river for river, _ in made if len(river.stations) == 3] or [made[0][0]]
        self._counts = {river.code: count for river, count in made}

    def command(self, *flags):
        now = NOW + timedelta(minutes=next(_minutes))  # never the same twice
        return [
            *HAYAMI,
            "build",
            "--content",
            self.content,
            "--out",
            self.out,
            "--now",
            now.isoformat(),
            *flags,
        ]

    def build(self, *flags):
        return timed(self.command(*flags))

    def build_as_on_windows(self, *flags):
        return timed([*AS_ON_WINDOWS, *self.command(*flags)[len(HAYAMI) :]])

    def files_changed_since(self, seconds):
        return sum(p.is_file() and p.stat().st_mtime > seconds for p in self.out.rglob("*.*"))

    def send_to_nowhere(self):
        """Call it before the first build, since a change of settings renders every page again."""
        with open(self.content / "site.yaml", "a", encoding="utf-8") as settings:
            settings.write(f"publish_command: date +%s.%N >> {self.folder / 'sends'}\n")

    def publish(self, *flags):
        """The seconds until the first send starts, and those of the whole command."""
        (sends := self.folder / "sends").write_text("")
        started, whole = time.time(), self.build("--publish", *flags)
        return float(sends.read_text().split()[0]) - started, whole

    def until_its_pdf_is_sent(self, folder):
        """The seconds until a send starts that has the record's PDF. It needs `feed_for`."""
        (self.folder / "wanted").write_text(folder)
        (sends := self.folder / "sends").write_text("")
        started = time.time()
        self.build("--publish")
        with_pdf = (line for line in sends.read_text().splitlines() if line.endswith(" 1"))
        return float(next(with_pdf).split()[0]) - started

    def newest_folder(self):
        return (
            max(self.out.glob(f"bulletins/{self.rivers[0].code}/*"))
            .relative_to(self.out)
            .as_posix()
            + "/"
        )

    def build_with_blank_prints(self):
        """A reissue never reads the archive's charts and PDFs, which would take minutes to make."""
        with closing(Builder(Options(self.content, self.out))) as builder:
            builder._browser.chromium = BlankBrowser()
            builder.build(NOW)

    def next_bulletin(self, nth=0, form="xml"):
        """Its folder on the site, its file's name and its bytes."""
        river = self.rivers[nth]
        count = self._counts[river.code]
        self._counts[river.code] += 1
        record = archive.bulletin(random.Random(count), river, count)
        data = archive.as_telegram(record, river) if form == "xml" else archive.as_yaml(record)
        return record_path(record), f"{river.code}/{count}.{form}", data

    def add(self, form="xml"):
        folder, name, data = self.next_bulletin(0, form)
        (self.content / "bulletins" / name).write_bytes(data)
        return folder

    def floor_job(self, only=None):
        """The figures and pages of every bulletin, or of one; with the hydrographs of their floods."""
        reader = ContentReader(self.content, self.out)
        content = reader.read(NOW)
        codes = [only.split("/")[1]] if only else content.areas
        packed = reader.views(content, [f for code in codes for f in content.areas[code].pages])
        views = {folder: unpack(view) for folder, view in packed.items()}
        if only:
            views = {f: views[f] for f in (only, f"rivers/{codes[0]}/{views[only].issue.flood}/")}
        job = {"browser": find_chromium(), "flags": FLAGS, "plotly": PLOTLY.as_uri()}
        job |= {"chart_page": (PACKAGE / "browser/chart_page.html").as_uri(), "pages": []}
        job["figures"] = [figure for view in views.values() for figure in figures(view)]
        for folder in (folder for folder in views if folder.startswith("bulletins/")):
            sheet = Sheet(folder, "", archive.START, "")
            job["pages"].append(sheet.printable({sheet.page: (self.out / sheet.page).read_bytes()}))
        path = self.content.with_name("job.json")
        path.write_text(json.dumps(job))
        return path
