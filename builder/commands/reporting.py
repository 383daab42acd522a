"""What a build tells staff: its progress, then a short summary."""

import sys
import time
from typing import TYPE_CHECKING

import click

from builder.checks.alarms import DOUBTS
from builder.commands.messages import remind, tell
from builder.commands.options import say
from builder.pipeline.build import Outcome
from builder.pipeline.private_sheets import private_folder
from builder.pipeline.registering import change_words
from builder.problems.language import Text
from builder.render.sheet import lacking_words
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import AreaSummary, Entry

if TYPE_CHECKING:
    from rich.progress import Progress

_SHOWN = 10
_WARNINGS_SHOWN = 5


class ProgressDisplay:
    """Silent for the first second. Then a bar on a terminal, or a line now and then in a log."""

    def __init__(self) -> None:
        self._label: Text | None = None
        self._due = 0.0
        self._bar: Progress | None = None

    def __call__(self, label: Text, done: int, total: int) -> None:
        if label != self._label or done == 1:
            self.close()
            self._label, self._due = label, time.monotonic() + 1
        if not total:
            click.echo(f"{label}…", err=True)
        elif done == total:
            self.close()
        elif self._bar:
            self._bar.update(self._bar.task_ids[0], completed=done)
        elif time.monotonic() > self._due and sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import MofNCompleteColumn, Progress

            columns = (*Progress.get_default_columns(), MofNCompleteColumn())
            self._bar = Progress(*columns, console=Console(stderr=True), transient=True)
            self._bar.add_task(str(label), total=total, completed=done)
            self._bar.start()
        elif time.monotonic() > self._due:
            click.echo(f"{label}: {done}/{total}", err=True)
            self._due = time.monotonic() + 5

    def close(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None


def _listed(heading: str, lines: list[str], most: int | None = None) -> None:
    click.echo(f"{heading}:{'' if lines else say(' none', ' なし')}")
    for line in lines[:most]:
        click.echo(f"  {line}")
    if (more := len(lines) - len(lines[:most])) > 0:
        click.echo(say(f"  and {more} more", f"  ほか{more}件"))


def _in_force(area: AreaSummary) -> str:
    state, names = area.state, {town.code: town.name for town in area.towns}
    levels = {code: max(claim.levels.get(code, 0) for claim in area.claims) for code in names}
    levels = {code: level for code, level in levels.items() if level}
    worst = sorted(levels, key=lambda code: -levels[code])
    towns = "、".join(f"{names[code]} {levels[code]}" for code in worst[:6])
    if len(worst) > 6:
        towns += "…"
    level = (
        say("UNKNOWN", "不明")
        if state.level is None
        else say(f"level {state.level}", f"レベル{state.level}")
    )
    line = f"{level}  {area.name}" + (f"（{towns}）" if towns else "")
    if state.unconfirmed:
        why = ", ".join(str(DOUBTS[doubt]) for doubt in state.doubts)
        line += say(f"  IN DOUBT: {why}", f"  最新か不明: {why}")
    if state.last_known and state.level != state.last_known:
        line += say(
            f"; last known level {state.last_known}",
            f"（最後に確認できたのはレベル{state.last_known}）",
        )
    return line


def _new_record(entry: Entry) -> str:
    drill = "[訓練] " if entry.path.startswith("drills") else ""
    line = f"{entry.issued:%m/%d %H:%M} {drill}{entry.title} {entry.number}"
    if entry.has_level and entry.state != RecordState.CURRENT:
        line += say("  (not the newest)", "（最新ではありません）")
    return line


def summarise(outcome: Outcome, where: str) -> None:
    problems = [*outcome.problems, *outcome.content.drafts]
    tell(problems, _WARNINGS_SHOWN)
    areas = outcome.content.present.areas
    new = set(outcome.new)
    entries = [e for area in areas for e in (*area.recent, *area.drills) if e.path in new]
    entries.sort(key=lambda entry: entry.issued, reverse=True)
    named = [_new_record(entry) for entry in entries]
    _listed(say("New", "新しい発表"), named + sorted(new - {e.path for e in entries}), _SHOWN)
    if changed := outcome.registered.changed:
        _listed(say("Changed", "変更された発表"), list(map(str, map(change_words, changed))))
    if revised := [area.name for area in areas if area.code in outcome.registered.revised]:
        heading = say(
            "Revised (issued records keep the river as it was)",
            "改定（発表済みの記録は変わりません）",
        )
        _listed(heading, revised, _SHOWN)
    ranked = sorted((a for a in areas if a.state.alarming), key=lambda area: area.state.urgency)
    _listed(say("In force", "発表中"), list(map(_in_force, ranked)))
    for path in outcome.held:
        click.echo(
            say(
                f"{path} is open in another program, so it is out of date. Close it and build again.",
                f"{path} はほかのソフトで開かれているため、古いままです。閉じてから、もう一度ビルドしてください。",
            ),
            err=True,
        )
    for character, folder in outcome.prints.lacking.items():
        click.echo(lacking_words(character, folder), err=True)
    if outcome.prints.failure:
        click.echo(outcome.prints.failure, err=True)
    if count := outcome.unfinished:
        click.echo(
            say(
                f"{count} page(s) are published without a chart or PDF. The next build fills them in.",
                f"{count}ページは、グラフまたは PDF なしで作成しました。次のビルドで補います。",
            ),
            err=True,
        )
    click.echo(f"{say('Site', 'サイト')}: {where}")
    if any(area.private_sheets for area in outcome.content.areas.values()):
        sheets = private_folder(outcome.content.context.root)
        click.echo(
            f"{say('Private records, not published', '非公開の記録（掲載しません）')}: {sheets}"
        )
    remind(problems)
