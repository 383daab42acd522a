"""The board: what is in force, what waits, and whether the public can see it. And the log."""

from datetime import datetime, timedelta
from typing import NamedTuple

from flask import Blueprint, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from builder.desk.desk import desk, last_officer
from builder.drafting.drills import drills_under_way
from builder.drafting.waiting import Draft, waiting
from builder.model.kinds import KINDS
from builder.problems import by_danger
from builder.problems.language import Text
from builder.rules.state import State, worst
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import AreaSummary, Entry
from builder.system.files import Note
from builder.system.logbook import ACTS

screens = Blueprint("board", __name__)
_LOG_LINES = 500


class Card(NamedTuple):
    area: AreaSummary
    state: State
    entries: list[Entry]  # those that can be followed, corrected or withdrawn


class WatcherNote(NamedTuple):
    seen: datetime
    alive: bool
    troubles: list[str]


def _card(area: AreaSummary, now: datetime) -> Card:
    derived = desk.content.areas.get(area.code)
    # The whole summary counts the private records too.
    whole = derived.whole_summary if derived and derived.whole_summary else area
    area = area._replace(warnings=whole.warnings)
    of_this_mode = whole.drills if g.drill else whole.recent
    entries = [e for e in of_this_mode if e.state == RecordState.CURRENT and now - e.issued < LAPSE]
    if g.drill:
        return Card(area, worst(State.of(entry.level or 0, ()) for entry in entries), entries)
    lasting = [e for e in area.alerts if e.level != 0 and e.state != RecordState.LOST]
    listed = {entry.path: entry for entry in (*lasting, *area.warnings, *entries)}
    return Card(area, area.state, list(listed.values()))


def _watcher(now: datetime) -> WatcherNote | None:
    note = Note(desk.root, desk.options.out, "watched").read()
    if not note:
        return None
    seen = datetime.fromisoformat(note["at"])
    alive = now - seen < 3 * timedelta(seconds=max(note["interval"], 60))
    return WatcherNote(seen, alive, [*map(_trouble, note["troubles"].values())])


def _trouble(cause: str | list[str]) -> str:
    """A watcher of an earlier release may still be running, and writes one language only."""
    return cause if isinstance(cause, str) else str(Text(*cause))


@screens.get("/")
def show() -> Response | str:
    content, now = desk.content, desk.clock.now()
    if not (content.areas or content.problems):
        step = "tables" if desk.settings.publisher else "site"
        return redirect(url_for(f"desk.setup.{step}"))
    cards = sorted((_card(a, now) for a in content.present.areas), key=lambda c: c.state.urgency)
    names = waiting(content)
    drafts = [Draft(desk.root, name) for name in names]
    return render_template(
        "board.html",
        now=now,
        active=[card for card in cards if card.entries or card.state.alarming],
        quiet=[c.area for c in cards if not (c.entries or c.state.alarming or c.area.retired)],
        drafts=[draft for draft in drafts if draft.drill == g.drill],
        elsewhere=sum(draft.drill != g.drill for draft in drafts),
        names={area.code: area.name for area in content.present.areas},
        problems=by_danger(
            p for p in content.problems if p.file not in names and (p.urgent or not p.warning)
        ),
        watcher=_watcher(now),
        drilling=drills_under_way(content, now),
        kinds=KINDS,
    )


@screens.post("/publish")
def publish() -> Response:
    if not desk.publisher.status.publishing:
        desk.publish(last_officer(), "", g.drill)
    # From a record's own outcome, the officer stays to see how this one ends.
    name = request.form.get("outcome_of")
    return redirect(url_for("desk.outcome.progress", name=name) if name else url_for(".show"), 303)


@screens.get("/publish-status")
def publish_status() -> str:
    return render_template("publish_status.html")


@screens.get("/log")
def log() -> str:
    lines = desk.logbook.lines()[::-1]
    return render_template("log.html", lines=lines[:_LOG_LINES], total=len(lines), acts=ACTS)
