"""A content folder read without rendering: quick enough for property and mutation tests."""

import re

import yaml

from benchmark.archive import as_telegram
from builder.model.published import NOTHING_PUBLISHED
from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.pages import kept_folders, page_groups
from builder.render import data, views
from builder.sources.built_site import read_built_site
from builder.sources.files import read_file
from tests.office import AREA, CITY, SOON, Office


class Evidence(Office):
    """`publish` stands for a build with --keep-going, and leaves what the next one reads back."""

    def __init__(self, folder):
        super().__init__(folder)
        self._reader = ContentReader(self.content)
        self.published = NOTHING_PUBLISHED

    def at(self, now=SOON):
        self.read = self._reader.read(
            parse_time(now) if isinstance(now, str) else now, self.published
        )
        return self

    def publish(self, now=SOON):
        present = self.at(now).read.present
        folders = [group.name for group in page_groups(self.read, parse_time(SOON))]
        view = views.HomeView(present.areas, present.towns, present.unreadable, self.read.state)
        kept = [path for path in self.published.paths if path.startswith(kept_folders(self.read))]
        status = data.status_json(parse_time(SOON), self.read.site.settings, view)
        self.published = read_built_site(
            {"status.json": status}.get,
            [f"{folder}index.html" for folder in (*folders, *kept)],
        )
        return self

    def remove(self, *numbers):
        for number in numbers:
            (self.content / f"bulletins/{number:03}.yaml").unlink()
        return self

    def telegram(self, record):
        """The record as JMA would send it."""
        typed = read_file("bulletins/a.yaml", yaml.dump(record).encode()).sourced.value
        return as_telegram(typed, self.at().read.timeline(record["area"])[0])

    def towns(self):
        return {status.town.code: status for status in self.read.present.towns}

    def state(self, town=CITY):
        """Level, last known level and doubts, in one tuple."""
        level, last_known, doubts = self.towns()[town].state
        return level, last_known, *doubts

    def states(self):
        return {town: self.state(town) for town in self.towns()}

    def area(self, code=AREA):
        return next(area for area in self.read.present.areas if area.code == code)

    def timeline(self, code=AREA):
        return self.read.timeline(code)[1]

    def said(self):
        """The problems, without those that every invented name draws."""
        lines = (str(problem) for problem in self.read.problems)
        return [line for line in lines if not re.search("No reading|is listed as|not a code", line)]
