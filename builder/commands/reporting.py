"""What a build tells staff: its progress, then a short summary."""

import sys
import time
from typing import TYPE_CHECKING

import click

from builder.commands.options import say
from builder.language import Text
from builder.pipeline.build import Outcome
from builder.problems import errors_in
from builder.rules.status import area_level, urgency

if TYPE_CHECKING:
    from rich.progress import Progress

_SHOWN = 10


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


def _listed(heading: str, lines: list[str]) -> None:
    click.echo(f"{heading}:{'' if lines else say(' none', ' なし')}")
    for line in lines[:_SHOWN]:
        click.echo(f"  {line}")
    if (more := len(lines) - _SHOWN) > 0:
        click.echo(say(f"  and {more} more", f"  ほか{more}件"))


def _level(level: int | None) -> str:
    return say("UNKNOWN", "不明") if level is None else say(f"level {level}", f"レベル{level}")


def summarise(outcome: Outcome, where: str) -> None:
    warnings = [problem for problem in outcome.problems if problem.warning]
    # Only the last few are shown, and those about records matter most.
    warnings.sort(key=lambda problem: problem.file.lower().startswith("bulletins/"))
    for problem in (
        *warnings[-5:],
        *errors_in(outcome.problems),
        *outcome.drafts,
    ):
        click.echo(problem, err=True)
    if (more := len(warnings) - 5) > 0:
        click.echo(
            say(
                f"{more} more warning(s): see hayami check.",
                f"ほかに注意が{more}件あります（hayami check で表示）。",
            ),
            err=True,
        )
    new = set(outcome.new)
    entries = [e for area in outcome.areas for e in (*area.recent, *area.drills) if e.path in new]
    entries.sort(key=lambda entry: entry.issued, reverse=True)
    named = [
        f"{e.issued:%m/%d %H:%M} {'[訓練] ' * e.path.startswith('drills')}{e.title} {e.number}"
        for e in entries
    ]
    _listed(say("New", "新しい発表"), named + sorted(new - {entry.path for entry in entries}))
    lines = []
    for area in sorted(outcome.areas, key=lambda area: urgency(area_level(area))):
        if (level := area_level(area)) != 0:
            names = {town.code: town.name for town in area.towns}
            levels = {c: n for e in area.alerts for c, n in e.levels.items() if n and level}
            worst = sorted(levels, key=lambda code: -levels[code])
            towns = "、".join(f"{names[code]} {levels[code]}" for code in worst[:6]) + "…" * (
                len(worst) > 6
            )
            lines.append(f"{_level(level)}  {area.name}" + (f"（{towns}）" if towns else ""))
    _listed(say("In force", "発表中"), lines)
    if outcome.failure:
        click.echo(outcome.failure, err=True)
    if count := outcome.unfinished:
        click.echo(
            say(
                f"{count} page(s) are published without a chart or PDF. The next build fills them in.",
                f"{count}ページは、グラフまたは PDF なしで作成しました。次のビルドで補います。",
            ),
            err=True,
        )
    click.echo(f"{say('Site', 'サイト')}: {where}")
