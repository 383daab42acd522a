"""A site's templates, compiled once. Where one of its own fails, Hayami's stands in."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from typing import Any, NamedTuple

import jinja2

from builder.model.record import TextFormat
from builder.model.times import era_time
from builder.problems import ContentError, Problem
from builder.render import views
from builder.render.environment import environment
from builder.render.languages import languages
from builder.render.layout_faults import check_output, failed_at, layout_problem
from builder.render.prose import as_text
from builder.render.ruby import Readings
from builder.system.resources import shipped_files

# An office's own style sheet and logo. Sites rely on these file names, so they must not change.
_STYLE = "assets/office/style.css"
_LOGO = re.compile(r"assets/office/logo\.(svg|png|jpe?g|gif|webp)", re.IGNORECASE)


def _logo_path(files: Iterable[str]) -> str:
    return min(filter(_LOGO.fullmatch, files), default="")


class Templates:
    def __init__(self, site: views.Site, now: datetime) -> None:
        self.site, self.now = site, now
        self.glossary = Readings(site.glossary)
        self._site_copies = frozenset(
            name
            for name, data in site.files.items()
            if name.startswith("layouts/") and data != shipped_files().get(name)
        )
        self.has_site_copies = bool(self._site_copies)
        self._environments: dict[frozenset[str], jinja2.Environment] = {}

    def render(self, layout: str, context: Mapping[str, Any]) -> tuple[bytes, list[Problem]]:
        """Sets the site's own layouts aside, one at a time, until the page renders."""
        copies, file = self._site_copies, f"layouts/{layout}"
        traced: list[Problem] = []
        guessed: list[Problem] = []
        while True:
            try:
                data = self._environment(copies).get_template(layout).render(context).encode()
                if file in copies:
                    check_output(layout, data)
            except Exception as failure:
                if not copies:
                    raise ContentError([layout_problem(file, 1, failure)]) from failure
                location = failed_at(failure, copies)
                suspect, line = location or (file if file in copies else min(copies), 1)
                (traced if location else guessed).append(layout_problem(suspect, line, failure))
                copies -= {suspect}
            else:
                # Report the first traced failure, since later ones may be caused by it. Without
                # one, report the last guess: setting that layout aside fixed the page.
                return data, traced[:1] or guessed[-1:]

    def syntax_problems(self) -> Iterator[Problem]:
        """Compiles every overriding layout, so that staff see an error before a page needs it."""
        for file in self._site_copies & shipped_files().keys():
            try:
                self._environment(self._site_copies).get_template(file.removeprefix("layouts/"))
            except Exception as failure:
                yield layout_problem(*failed_at(failure, [file]) or (file, 1), failure)

    def _environment(self, copies: frozenset[str]) -> jinja2.Environment:
        if copies not in self._environments:
            site = self.site
            env = environment(site.files, copies)
            env.globals |= {
                "site": site.settings,
                "languages": languages(site.settings),
                "nav": [
                    (page.name, as_text(page.title, TextFormat.MARKDOWN)) for page in site.pages
                ],
                "office_logo": _logo_path(site.files),
                "has_office_style": _STYLE in site.files,
                "generated": _Generated(self),
                "dated": False,  # sites' copies of older layouts may still read this
            }
            self._environments[copies] = env
        return self._environments[copies]


class _Generated(NamedTuple):
    """Reads the build's time during rendering, so that a new build need not reload the layouts."""

    templates: Templates

    def __html__(self) -> str:
        now = self.templates.now
        return f'<time class="generated" datetime="{now.isoformat()}">{era_time(now)}</time>'
