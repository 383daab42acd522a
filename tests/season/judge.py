"""Holds what a reader of the host sees, at every minute, against the truth."""

import bisect
from collections import Counter
from itertools import product

from tests.season.script import DAY, HOUR, MINUTE, between

# A gap in the short feed stays a doubt until the long one is next rewritten.
_LEAVES_A_GAP = ("freeze", "feed down", "cut", "killed", "lost file", "full disk", "stand-in")
_DEAFENS = ("freeze", "feed down", "cut")
_HARMLESS = {"no pulse", "throttled mail"}  # these excuse nothing
_RETRIED_WITHIN = {"failed send": 3 * MINUTE, "hung send": 11 * MINUTE}  # after publish_timeout
_FREEZE_SHOWN_WITHIN = 35 * MINUTE


class Judge:
    """Each minute is true, on its way, in doubt, silently wrong or a false doubt; or the host is down."""

    def __init__(self, script, interval, period):
        self.script, self.period = script, period
        self.usual_delay = interval + 2 * MINUTE  # a poll, a build and a send
        self.times = _times(script)
        self.said = [_said(script, time) for time in self.times]
        self.truths = [
            {town: _state(by_river.values()) for town, by_river in said.items()}
            for said in self.said
        ]
        self.minutes, self.faults, self.doubted = Counter(), [], []
        self.last_true = 0
        self._troubles = [
            (
                spell.start,
                spell.end + (HOUR if spell.kind in _LEAVES_A_GAP else 0) + 3 * period,
                spell.kind,
            )
            for spell in script.spells
        ]

    def troubles(self, now):
        """Those under way, or so recent that the site need not have recovered."""
        return {kind for start, end, kind in self._troubles if start <= now <= end}

    def look(self, now, host):
        towns = host.json("status.json").get("municipalities", ())
        seen = {t["code"]: (t["level"], t["last_known_level"], *t["doubts"]) for t in towns}
        verdict = self._verdict(now, seen, host.is_watched())
        if verdict == "silently wrong" and self._awaits_the_other_office(now, seen, host):
            verdict = "not yet sent by the other office"
        self.minutes[verdict] += 1
        if verdict == "true":
            self.last_true = now
        elif verdict == "in doubt":
            self.doubted.append(now)
        elif verdict not in ("on its way", "host down", "not yet sent by the other office"):
            self.faults.append((now // MINUTE, verdict, self.troubles(now), seen, self.since(now)))

    def since(self, start, end=None):
        """Every truth that has held from `start` to `end`."""
        return self.truths[self._span(start, end or max(start, 0))]

    def _span(self, start, end):
        first = max(bisect.bisect(self.times, start) - 1, 0)
        return slice(first, between(self.times, start, end).stop)

    def _possible(self, town, start, end):
        """Its states, with each river as that has stood at any time from `start` to `end`."""
        said = [by_town.get(town, {}) for by_town in self.said[self._span(start, end)]]
        rivers = {river for by_river in said for river in by_river}
        choices = [{by_river.get(river, (0, "")) for by_river in said} for river in rivers]
        return {_state(chosen) for chosen in product(*choices)}

    def _verdict(self, now, seen, watched):
        if self.script.during("host down", now):
            return "host down"
        if watched and seen == self.since(now)[-1]:
            return "true"
        troubles = self.troubles(now)
        start = now - self._delay(troubles)
        odd = [town for town in seen if seen[town] not in self._possible(town, start, now)]
        if watched and self.since(start)[0].keys() - seen.keys():
            return "silently wrong"
        if watched and not odd:
            return "on its way"
        if watched and any(not _says_it_may_be_behind(seen[code]) for code in odd):
            return "silently wrong"
        if self._hides_a_warning(now, seen):
            return "warning hidden"
        return "in doubt" if troubles - _HARMLESS else "false doubt"

    def _awaits_the_other_office(self, now, seen, host):
        """After neither could send, the first to recover cannot know what the other has yet to send."""
        for spell in self.script.spells:
            is_just_over = spell.end <= now <= spell.end + _RETRIED_WITHIN.get(spell.kind, -1)
            if is_just_over and self.script.meets(spell, "duet"):
                start = spell.start - self.usual_delay
                is_waiting = any(
                    host.landed.get(name, 0) < spell.end for name in ("first", "standby")
                )
                if is_waiting and all(seen[t] in self._possible(t, start, now) for t in seen):
                    return True
        return False

    def _delay(self, troubles):
        if "freeze" in troubles:
            return 6 * HOUR + self.usual_delay if "no pulse" in troubles else _FREEZE_SHOWN_WITHIN
        return self.usual_delay + (3 * self.period if troubles - _HARMLESS else 0)

    def _hides_a_warning(self, now, seen):
        """Whether a last known level is lower than any that has held since the site was right."""
        # Without the feed, a site may look right for a while because another river is higher.
        deaf_since = (s for s, end, kind in self._troubles if kind in _DEAFENS and s <= now <= end)
        start = min([self.last_true, *deaf_since]) - self.usual_delay
        return any(
            state[1] < min(possible[1] for possible in self._possible(town, start, now))
            for town, state in seen.items()
        )

    def false_alerts(self, alerts):
        def is_due(now, subject):
            truths = self.since(now - self.usual_delay, now)
            doubted = any(len(state) > 2 for truth in truths for state in truth.values())
            return self.troubles(now) - _HARMLESS or (subject == "doubt" and doubted)

        return [a for a in alerts if a[3] == "failing" and not is_due(a[0], a[2])]


def _says_it_may_be_behind(state):
    return bool({"unread", "missing", "disorder"} & set(state[2:]))


def _times(script):
    """Each time at which the truth changes."""
    lapses = {record.at + 3 * DAY for record in script.issued}
    return sorted({0, *(record.at for record in script.issued), *lapses})


def _said(script, now):
    """For each municipality, the level and the doubt that each of its rivers gives it."""
    newest = {record.river.code: record for record in script.issued if record.at <= now}
    said = {t.code: {} for r in script.rivers for g in r.stations for t in g.municipalities}
    for code, record in newest.items():
        overdue = any(record.levels.values()) and now >= record.at + 3 * DAY
        doubt = "withdrawn" if record.withdraws else "overdue" if overdue else ""
        for town, level in record.levels.items():
            said.setdefault(town, {})[code] = level, doubt
    return said


def _state(said):
    doubts = [doubt for doubt in ("withdrawn", "overdue") if doubt in (given for _, given in said)]
    level = max((level for level, doubt in said if doubt != "withdrawn"), default=0)
    last_known = max((level for level, _ in said), default=0)
    return (level or (None if "withdrawn" in doubts else 0), last_known, *doubts)
