"""The real watcher on a fake clock, against the feed and the host of tests/season."""

import random
from dataclasses import replace

import pytest

from tests.office import shared
from tests.season.random_script import random_script
from tests.season.real_week import LEVELS, real_week
from tests.season.script import (
    DAY,
    FORECAST,
    HOUR,
    MINUTE,
    WATER_LEVEL,
    Script,
    Spell,
    flood,
    invented_rivers,
    own_week,
    week_after_week,
)
from tests.season.simulation import Season


@pytest.mark.long
def test_a_real_week_shows_every_level_with_no_doubt_and_no_alert(tmp_path):
    season = Season(tmp_path, real_week(shared("jma")))
    season.host.on_landing = lambda: shown.append(season.host.json("status.json"))
    shown = []
    season.run()
    assert [status["municipalities"][0]["level"] for status in shown] == [0, *LEVELS]
    assert season.judge.minutes.keys() == {"true", "on its way"}
    assert (season.faults, season.host.alerts) == ([], [])


@pytest.mark.long
def test_a_freeze_in_the_real_week_is_shown_within_35_minutes(tmp_path):
    starts = [3 * HOUR + 24 * MINUTE, 9 * HOUR, 14 * HOUR + 7 * MINUTE, 19 * HOUR + 30 * MINUTE]
    spells = [Spell(start, start + 2 * HOUR, "freeze") for start in starts]
    season = Season(tmp_path, replace(real_week(shared("jma"), spells), days=1)).run()
    delays = [min(t for t in season.judge.doubted if t > start) - start for start in starts]
    assert (max(delays) <= 35 * MINUTE, season.faults) == (True, [])


def test_a_short_season(tmp_path):
    season = Season(tmp_path, random_script(random.Random(1), days=1), seed=1).run()
    assert season.faults == []
    assert season.judge.minutes["true"] > season.judge.minutes["in doubt"] > 0
    assert season.mail_judge.looks > 1000
    recovered = {alert[2] for alert in season.host.alerts if alert[3] == "recovered"}
    assert {"feed", "host", "doubt"} <= recovered
    objects, files = zip(*season.sizes, strict=True)
    assert objects[-1] < 1.1 * objects[1]
    assert max(files) <= min(files) + 4  # the locks of the sends that are under way


def scripted(*floods, spells=(), hours=6, lifted=True):
    """Each flood is its feed's title and its first minute. Each spell is its kind and its minutes."""
    rng = random.Random(0)
    rivers = invented_rivers(rng, 4)
    in_feed, typed = rivers[:2], rivers[2:]
    issued = [
        record
        for title, minute in floods
        for record in flood(
            rng, (in_feed if title else typed).pop(), title, minute * MINUTE, False, lifted
        )
    ]
    issued.sort(key=lambda record: record.at)
    spells = [Spell(start * MINUTE, end * MINUTE, kind) for kind, start, end in spells]
    return Script(hours / 24, rivers, issued, week_after_week(own_week(rng), 7), spells)


def senders(season, since=0):
    return [machine for time, machine in season.host.sends if time >= since * MINUTE]


@pytest.mark.parametrize(
    "spells",
    [
        pytest.param((), id="pulse"),
        pytest.param([("no pulse", 0, 720)], id="no pulse", marks=pytest.mark.long),
    ],
)
def test_a_quiet_feed_gives_no_doubt_and_brings_both_kinds_of_telegram(tmp_path, spells):
    script = scripted((FORECAST, 30), (WATER_LEVEL, 40), spells=spells, hours=12)
    script.other_entries = [time for time in script.other_entries if not 0 < time < 9 * HOUR]
    season = Season(tmp_path, script).run()
    assert (season.faults, season.judge.doubted, season.host.alerts) == ([], [], [])
    assert len(season.host.sends) == 1 + len(script.issued)


@pytest.mark.parametrize(("download_seconds", "sends"), [(0.2, 1), (5, 2)])
def test_telegrams_of_one_poll_share_a_send_unless_one_is_slow(tmp_path, download_seconds, sends):
    season = Season(tmp_path, scripted((FORECAST, 10), (FORECAST, 10), hours=0.2))
    season.agency.download_seconds = download_seconds
    assert season.run().faults == []
    assert len(senders(season, since=10)) == sends


def test_a_freeze_too_short_to_be_shown_loses_no_telegram(tmp_path):
    season = Season(tmp_path, scripted((FORECAST, 65), spells=[("freeze", 64, 84)])).run()
    assert season.faults == []


def test_the_clock_alone_brings_a_new_site(tmp_path):
    script = scripted((FORECAST, 30), hours=84, lifted=False)
    season = Season(tmp_path, script, interval=600, heartbeat=60).run()
    assert season.faults == []
    assert season.host.sends[-1][0] > 3 * DAY
    assert "overdue" in season.host.alerts[-1][-1]


def test_a_host_that_is_put_back_is_sent_to_again_at_the_next_poll(tmp_path):
    season = Season(
        tmp_path, scripted((FORECAST, 10), spells=[("put back", 15, 16)], hours=1)
    ).run()
    assert [time // MINUTE for time, _ in season.host.sends] == [0, 10, 15]
    assert (season.faults, season.judge.doubted, season.host.alerts) == ([], [], [])


def test_a_stale_copy_is_not_sent(tmp_path):
    season = Season(tmp_path, scripted(("", 10), spells=[("stale copy", 15, 16)], hours=1)).run()
    assert (set(senders(season)), season.faults) == ({"first"}, [])


def test_no_heartbeat_is_renewed_over_a_partial_transfer(tmp_path):
    season = Season(tmp_path, scripted((FORECAST, 10), spells=[("failed send", 9, 60)], hours=2))
    season.host.failures = [23, 24]
    assert season.run().faults == []
    assert ("send", "failing") in [alert[2:4] for alert in season.host.alerts]


def test_a_partial_transfer_does_not_vouch_for_a_host_that_was_put_back(tmp_path):
    spells = [("put back", 45, 46), ("failed send", 45, 70)]
    season = Season(tmp_path, scripted((FORECAST, 10), spells=spells, hours=1.5))
    season.host.failures = [23]
    assert season.run().faults == []


def test_a_full_disk_is_told_to_staff_and_to_readers(tmp_path):
    season = Season(
        tmp_path, scripted((FORECAST, 20), spells=[("full disk", 10, 70)], hours=3)
    ).run()
    time, *_, message = season.host.alerts[0]
    assert (time <= 16 * MINUTE, "No space left" in message) == (True, True)
    assert (season.judge.doubted[0] <= 26 * MINUTE, season.faults) == (True, [])


def test_the_first_office_comes_back_and_sends_nothing_until_it_has_caught_up(tmp_path):
    season = Season(tmp_path, scripted(("", 45), spells=[("stand-in", 30, 60)], hours=2)).run()
    told = next(alert for alert in season.host.alerts if alert[2:4] == ("host", "failing"))
    assert told[1] == "first" and "hayami catch-up" in told[-1]
    assert min(time for time, by in season.host.sends if by == "first" and time > 60) >= told[0]
    assert season.faults == []


@pytest.mark.parametrize("difference", ["a record each", "a river's name", "one cannot hear"])
def test_two_watchers_do_not_take_turns(tmp_path, difference):
    season = Season(tmp_path, scripted(("", 5), ("", 5), spells=[("stand-in", 1, 2)], hours=3))
    season.staff_heed_alerts, season.overlap = False, DAY
    ours, theirs = season.untyped[:2]
    season.untyped = []

    def make_them_differ():
        season.clock.sleep(10 * MINUTE)
        first, standby = season.first.office, season.standby.office
        if difference == "a record each":
            first.write("bulletins/typed.yaml", ours.data)
            standby.write("bulletins/typed.yaml", theirs.data)
        elif difference == "a river's name":
            path = next(standby.content.glob("rivers/*"))
            path.write_text(path.read_text("utf-8").replace("川\n", "河\n", 1), "utf-8")
        else:
            settings = standby.content / "site.yaml"
            settings.write_text(settings.read_text().replace("/extra.xml", "/absent.xml"))

    season.clock.spawn(make_them_differ)
    season.run()
    assert 1 <= len(senders(season, since=10)) <= 4
    assert senders(season, since=30) == []
    assert season.host.is_watched()


def test_no_heartbeat_vouches_for_a_telegram_that_no_build_has_read(tmp_path):
    """It is deleted between its download and the build, and then cannot be had for a while."""
    script = scripted((FORECAST, 15), spells=[("404", 16, 60)], hours=1)
    season = Season(tmp_path, script)
    told = season.tell

    def delete_on_arrival(message):
        if message.en.endswith(".xml") and season.clock.seconds < 16 * MINUTE:
            (season.first.office.content / message.en).unlink()
        told(message)

    def note_heartbeat():
        season.clock.sleep(15 * MINUTE + 50)
        checked.append(season.host.json("heartbeat.json")["checked_at"])

    season.tell, checked = delete_on_arrival, []
    season.clock.spawn(note_heartbeat)
    assert season.run().faults == []
    assert checked == ["2026-06-01T00:10:00+09:00"]


def test_a_watcher_that_starts_while_the_host_is_down_vouches_again_once_it_is_back(tmp_path):
    spells = [("host down", 30, 60), ("killed", 35, 40)]
    season = Season(tmp_path, scripted(spells=spells, hours=2)).run()
    assert season.faults == []
    assert season.host.is_watched()
