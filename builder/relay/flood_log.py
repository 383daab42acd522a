"""One flood's part of the log, for Excel."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from builder.relay.calls import call_in
from builder.relay.log import path_in
from builder.relay.relay import Relay
from builder.relay.wording import subject
from builder.render.spreadsheet import spreadsheet
from builder.rules.timeline.floods import LAPSE
from builder.system.logbook import ACTS, LogAct, LogLine

_HEADINGS = "日時", "発表", "伝達先", "内容", "相手の氏名", "担当者", "備考", "連絡した日時", "手段"
_WITH_SECONDS = "%Y/%m/%d %H:%M:%S"


def same_flood(relay: Relay, of_area: Iterable[Relay]) -> list[Relay]:
    """The area's records of every kind around this one, up to a gap of three days on each side."""
    record = relay.issue.record
    alike = [other for other in of_area if other.issue.record.drill == record.drill]
    alike.sort(key=lambda other: other.issue.record.issued)
    floods = [alike[:1]]
    for before, after in pairwise(alike):
        if after.issue.record.issued - before.issue.record.issued >= LAPSE:
            floods.append([])
        floods[-1].append(after)
    return next(flood for flood in floods if any(other.key == relay.key for other in flood))


def flood_csv(flood: Sequence[Relay], log: Iterable[LogLine]) -> bytes:
    by_path = {relay.issue.path: relay for relay in flood}
    by_file = {relay.file: relay for relay in flood}
    rows: list[list[str]] = []
    for line in log:
        named = by_path.get(path_in(line)) or by_file.get(line.file)
        carried = [by_path[path] for path in line.carried if path in by_path]
        rows += (_row(line, relay) for relay in carried or filter(None, [named]))
    return spreadsheet(_HEADINGS, rows)


def _row(line: LogLine, relay: Relay) -> list[str]:
    is_replaced = line.record not in ("", relay.key)
    title = subject(relay.issue) + ("（変更前の版）" if is_replaced else "")
    taker, note = (line.detail, "") if line.act == LogAct.RECEIVED else ("", line.detail)
    call = call_in(line)
    called, means = (call.time.strftime(_WITH_SECONDS), call.means.label) if call else ("", "")
    logged, act = line.time.strftime(_WITH_SECONDS), ACTS.get(line.act, line.act)
    return [logged, title, line.body, act, taker, line.who, note, called, means]
