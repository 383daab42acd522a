"""A season's floods and troubles, from a seed."""

from tests.season.duet import DUET_SECONDS, duet
from tests.season.script import (
    DAY,
    FORECAST,
    HOUR,
    MINUTE,
    TROUBLES,
    WATER_LEVEL,
    WEEK,
    Script,
    Spell,
    flood,
    invented_rivers,
    own_week,
    week_after_week,
)


def random_script(rng, days, week=None):
    """Each week has a flood on each of eight rivers, a duet on two more, and each kind of trouble."""
    *rivers, shared_one, shared_two = invented_rivers(rng, 10, typed=4)
    issued = []
    titles = [*[FORECAST] * 4, *[WATER_LEVEL] * 2, "", ""]
    for river, title in zip(rivers, titles, strict=True):
        for start in range(0, days * DAY, WEEK):
            latest = min(start + WEEK, days * DAY) - 14 * HOUR
            at = rng.randrange(start + HOUR, latest) // MINUTE * MINUTE
            # One all-clear never comes, so that the clock alone makes its flood overdue.
            lifted = river is not rivers[0] or start > 0
            issued += flood(rng, river, title, at if lifted else 2 * HOUR, lifted=lifted)
    weeks = range(0, days * DAY, WEEK)
    starts = [rng.randrange(w + HOUR, min(w + WEEK, days * DAY) - 6 * HOUR, MINUTE) for w in weeks]
    # A duet draws trouble as much as eight records do.
    times = [record.at for record in issued]
    times += [start + 15 * MINUTE * turn for start in starts for turn in range(1, 9)]
    spells = [_spell(rng, kind, times, days) for kind in TROUBLES for _ in weeks]
    shared = [shared_one, shared_two]
    for week_number, start in enumerate(starts):
        issued += duet(rng, shared, start, spells, week_number)
    spells += [Spell(start, start + DUET_SECONDS, "duet") for start in starts]
    issued.sort(key=lambda record: record.at)
    return Script(
        days,
        [*rivers, shared_one, shared_two],
        issued,
        week_after_week(week or own_week(rng), days),
        spells,
    )


def _spell(rng, kind, times, days):
    """Most begin around a record, where they do most harm."""
    near = rng.choice(times) + rng.randrange(-30 * MINUTE, 10 * MINUTE)
    start = (near if rng.random() < 0.7 else rng.randrange(HOUR, days * DAY)) // MINUTE * MINUTE
    if kind == "power cut":  # often in the middle of a send
        start = rng.choice(times) // MINUTE * MINUTE + MINUTE
        return Spell(start, start + 2 * MINUTE, kind)
    if kind in ("put back", "stale copy"):
        return Spell(start, start + MINUTE, kind)
    minutes = rng.choice([60, 180] if kind == "stand-in" else [2, 14, 40, 180])
    return Spell(start, start + minutes * MINUTE, kind)
