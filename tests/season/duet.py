"""Two offices at work at once. In the same minute each issues, edits, removes or revises, and sends.

They change rivers as they go, and neither catches up until it is told to. Each edits and removes
only what it has issued itself, so that the truth is never a matter of opinion.
"""

from dataclasses import replace
from datetime import timedelta

from benchmark import archive
from builder.model.places import Municipality
from tests.season.script import MINUTE, as_issued, bulletin

_ROUNDS, _ROUND_SECONDS = 8, 15 * MINUTE
DUET_SECONDS = (_ROUNDS + 1) * _ROUND_SECONDS
_ALL_CLEAR = 7  # its step in the archive's course
# An office that is down cannot issue. A power cut is short, and may catch it in the act.
_STOPS_THE_FIRST = ("killed", "full disk", "stand-in")


def duet(rng, rivers, start, spells, number):
    """`rivers` is changed in place by each revision, for the next duet."""
    floods = [_Flood(rng, river, number) for river in rivers]
    acts = []
    for at in range(start + _ROUND_SECONDS, start + DUET_SECONDS, _ROUND_SECONDS):
        offices = rng.sample(["first", "standby"], 2)
        if any(_stops_the_first(spell, at) for spell in spells):
            offices = ["standby", "standby"]
        is_last = at + _ROUND_SECONDS >= start + DUET_SECONDS
        for flood, office in zip(floods, offices, strict=True):
            acts.append(flood.lift(at, office) if is_last else flood.act(at, office))
    rivers[:] = [flood.river for flood in floods]
    return acts


def _stops_the_first(spell, at):
    return spell.kind in _STOPS_THE_FIRST and spell.start - 5 * MINUTE <= at <= spell.end


class _Flood:
    def __init__(self, rng, river, number):
        self.rng, self.river, self.number = rng, river, number
        self.standing = []  # each bulletin that has not been removed, with its office and its file
        self.serial, self.is_revised = 0, False

    def act(self, at, office):
        choices = [self.issue]
        if self.standing and self.standing[-1][1] == office:
            choices += [self.edit, self.edit]
            if len(self.standing) > 1:
                choices += [self.remove, self.remove]
        if self.standing and not self.is_revised:
            choices.append(self.revise)
        return self.rng.choice(choices)(at, office)

    def lift(self, at, office):
        return self.issue(at, office, _ALL_CLEAR)

    def issue(self, at, office, step=None):
        self.serial += 1
        time = archive.START + timedelta(seconds=at)
        step = self.rng.randrange(_ALL_CLEAR) if step is None else step
        record = bulletin(
            self.rng, self.river, step, serial=self.serial, issued=time, observed=time
        )
        self.standing.append((record, office, f"bulletins/{self.river.code}-{at}.yaml"))
        return self._after("issue", at, office, self.standing[-1][2])

    def edit(self, at, office):
        old, _, name = self.standing[-1]
        keys = {"serial": old.serial, "issued": old.issued, "observed": old.observed}
        record = bulletin(self.rng, self.river, self.rng.randrange(_ALL_CLEAR), **keys)
        self.standing[-1] = record, office, name
        return self._after("edit", at, office, name)

    def remove(self, at, office):
        *_, name = self.standing.pop()
        return self._after("remove", at, office, name)

    def revise(self, at, office):
        code = f"357{self.number}{self.river.code[-1]}"
        self.river = widened(self.river, Municipality(code=code, name=f"第{code}村"))
        self.is_revised = True
        return self._after("revise", at, office, f"rivers/{self.river.code}.yaml")

    def _after(self, act, at, office, name):
        in_force = as_issued(at, self.river, "", self.standing[-1][0])
        return in_force._replace(act=act, by=office, name=name)


def widened(river, town):
    """Its first station covers that municipality too."""
    gauge, *others = river.stations
    gauge = replace(gauge, municipalities=(*gauge.municipalities, town))
    return replace(river, stations=(gauge, *others))
