"""The Jinja environment, and what the layouts may call."""

import re
import sys
import uuid
from collections.abc import Collection, Iterator, Mapping, MutableMapping
from functools import cache
from typing import Any, NoReturn

import jinja2
from markupsafe import Markup

from builder.model import fighting, flood, places, record, times
from builder.model.reports import Pending
from builder.render import answer_words, charts, gauge_rows, languages, maps, wording
from builder.render.compiling import CompiledTemplates, QuickCodeGenerator, QuickContext
from builder.render.flood_chart import label_room
from builder.render.floods import flood_path
from builder.render.overriding import CompletedTemplate, loader
from builder.render.prose import as_html, as_text
from builder.render.qr import link_qr
from builder.render.ruby import Readings, once_a_paragraph, ruby
from builder.render.staff_gauge import staff_gauge
from builder.rules.bulletin import gauge
from builder.rules.present.answer import Answer
from builder.rules.present.towns import Cause, TownStatus
from builder.rules.report.lead_times import lead_times, without_threshold
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.summary import AreaSummary, Claim, Entry

_Levelled = Answer | TownStatus | AreaSummary | Cause | Claim | Entry | list[AreaSummary]

_LISTINGS = re.compile(r"/\*listings\*/.*?/\*/listings\*/", re.DOTALL)
_FRAMES_KEPT = 60
_IDS = uuid.UUID("6f0c5f0e-7a55-4b0b-9d0a-68617961d169")


class _Environment(jinja2.Environment):
    template_class = CompletedTemplate
    code_generator_class = QuickCodeGenerator
    context_class = QuickContext

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Skips Jinja's ChainMap, which slows every import. No layout has globals of its own."""
        return self.globals

    def handle_exception(self, source: str | None = None) -> NoReturn:
        """Shortens the traceback: Jinja compiles each frame, which is slow in endless recursion."""
        trace = sys.exc_info()[2]
        for _ in range(_FRAMES_KEPT):
            trace = trace and trace.tb_next
        if trace:
            trace.tb_next = None
        super().handle_exception(source)


def environment(
    files: Mapping[str, bytes], site_copies: Collection[str] = ()
) -> jinja2.Environment:
    """Of the layouts in `files`, only those named in `site_copies` take the place of Hayami's."""

    @cache
    def style(*names: str, listings: bool = True) -> Markup:
        """Inlined, so that a page paints from its first response."""
        css = "".join(files[f"assets/{name}"].decode("utf-8") for name in names)
        css = css if listings else _LISTINGS.sub("", css)
        css = re.sub(r"\s+", " ", re.sub(r"/\*.*?\*/", "", css, flags=re.DOTALL))
        return Markup(re.sub(r" ?([{};]) ?", r"\1", css).replace("</", "<\\/"))

    env = _Environment(
        loader=loader({name: files[name] for name in site_copies}),
        bytecode_cache=CompiledTemplates("layouts", configured_in="render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        cache_size=-1,  # a plain dict, since the layouts are few
    )
    env.filters |= {
        "ruby": _with_ruby,
        "prose": _prose,
        "base_text": as_text,
        "era_date": times.era_date,
        "fiscal_year_name": times.fiscal_year_name,
        "day_digits": gauge_rows.day_digits,
        "era_time": times.era_time,
        "month_time": times.month_time,
        "day_time": times.day_time,
        "clock_time": times.clock_time,
        "span_words": times.span_words,
        "level_name": wording.level_name,
        "level_words": flood.level_words,
        "answer": Answer,
        "answer_words": answer_words.town_words,
        "doubt_notices": answer_words.doubt_notices,
        "doubts_text": answer_words.doubts_text,
        "headline_words": answer_words.headline,
        "action_words": answer_words.action,
        "moment_words": answer_words.moment_words,
        # Sites' copies of older layouts call these two.
        "town_words": lambda status: answer_words.town_words(Answer(status)),
        "town_rivers": lambda status: Answer(status).rivers,
        "split_main_text": flood.split_main_text,
        "sheet_title": wording.sheet_title,
        "untagged": flood.untagged,
        "css_text": lambda text: re.sub(r"\W", lambda c: f"\\{ord(c[0]):06x}", text),
        "area_level": lambda area: area.state.level,
        "state_words": wording.state_words,
        "doubt_words": wording.doubt_words,
        "overdue_mark": _overdue_mark,
        "urn": lambda name: uuid.uuid5(_IDS, name).urn,
        "qr": link_qr,
        "without_kanji": languages.without_kanji,
        "latin_name": languages.latin_name,
        "latin_prefecture": languages.latin_prefecture,
    }
    env.tests["pending"] = lambda value: isinstance(value, Pending)
    env.globals |= {
        "style": style,
        "named": ruby,
        "standings": gauge.standings,
        "trend": gauge.trend,
        "value_rows": gauge_rows.value_rows,
        "bar_rows": gauge_rows.bar_rows,
        "value_columns": charts.value_columns,
        "label_room": label_room,
        "lead_times": lead_times,
        "without_threshold": without_threshold,
        "staff_gauge": staff_gauge,
        "MAP_WIDTH": maps.WIDTH,
        "flood_path": flood_path,
        "town_name": languages.town_name,
        "zip": zip,
        "REASONS": wording.REASONS,
        "PHRASES": wording.PHRASES,
        "CHART": (charts.WIDTH, charts.HEIGHT),
        "STAGES": fighting.STAGES,
        "ROLES": places.ROLES,
        "ACTIONS": record.ACTIONS,
        "STATUSES": record.STATUSES,
        "TRENDS": record.TRENDS,
        "FLOODING": flood.FLOODING,
    }
    return env


@jinja2.pass_context
def _with_ruby(context: Any, text: str) -> Markup:
    readings: Readings = context["readings"]
    return Markup(once_a_paragraph(readings.annotate(text)))


@jinja2.pass_context
def _prose(context: Any, text: str, inline: bool = False, markup: str = "") -> Markup:
    html = as_html(text, markup or context["markup"], context["readings"], inline)
    return Markup(once_a_paragraph(html))


def _overdue_mark(shown: _Levelled, words: str = "（最新か不明）", tag: str = "small") -> Markup:
    """An empty element, which an open page fills with the words once it cannot vouch for the level.

    That is when the level is overdue, or when the page cannot tell that it is current.
    """
    in_force = [entry.issued for entry in _entries(shown) if entry and entry.level]
    if not in_force:
        return Markup()
    mark = Markup('<{tag} data-overdue="{time}" data-words="{words}"></{tag}>')
    return mark.format(tag=tag, time=(min(in_force) + LAPSE).isoformat(), words=words)


def _entries(shown: _Levelled) -> Iterator[Entry | None]:
    """The records that a level rests on."""
    match shown:
        case Entry():
            yield shown
        case Cause() | Claim():
            yield shown.entry
        case Answer():
            yield from () if shown.state.unconfirmed else _entries(shown.status)
        case TownStatus():
            yield from (cause.entry for cause in shown.causes)
        case AreaSummary():
            yield from shown.alerts
        case _:
            yield from (entry for area in shown for entry in area.alerts)
