"""The edges of order, level and doubt: each case stands just on one side of a rule."""

import re
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from builder.model.notation import Gap
from builder.model.places import Gauge, Thresholds
from builder.model.times import parse_time
from builder.rules.bulletin.completion import observed
from builder.rules.bulletin.coverage import filled
from builder.rules.bulletin.gauge import bands
from builder.rules.bulletin.table import CALM, lookup_table, marked
from builder.rules.state import State, worst
from builder.rules.timeline.floods import Version, sort_into_floods
from builder.rules.timeline.newest import candidates, is_passed
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station
from tests.rules.test_present import RISING, arrival, b, cancel, fix, single, typo

NOW = parse_time("2026-07-10 0:00")
YEAR = 366 * 24


def ago(hours):
    return NOW - timedelta(hours=hours)


def up(hours, serial, action="issue", in_force=True, read=None):
    return Version("", serial, ago(hours), action, in_force=in_force, observed=read and ago(read))


def lifted(hours, serial):
    return up(hours, serial, in_force=False)


def mended(hours, serial, read=None, in_force=True):
    return up(hours, serial, "correction", in_force, read)


def void(hours, serial):
    return up(hours, serial, "cancel", None)


def order_of(*records):
    floods = sort_into_floods(
        own._replace(key=key) for key, own in zip("abcdef", records, strict=False)
    )
    return floods, candidates(floods, NOW, own_serials=True)[0]


# The records are a, b, c…; then the floods between bars, and the candidates for the newest.
ORDERS = {
    "a 取消 with no serial starts no flood": ([lifted(720, 2), void(48, 0)], "a b", "b"),
    "the next serial after an all-clear": ([lifted(73, 1), up(72, 2)], "a b", "b"),
    "a 訂正 of a serial that never came": ([up(6, 1), up(5, 3), mended(1, 2)], "a c b", "b"),
    "a lone 訂正": ([mended(5, 1)], "a", "a"),
    "a 訂正 read a day before its flood": ([lifted(YEAR, 4), up(722, 3), mended(5, 3, 746, False)], "a|bc", "b"),
    "a 訂正 read just before its flood": ([up(25, 4), up(24, 4), mended(1, 1, 26)], "a|c b", "b"),
    "a 訂正 long after a higher serial": ([up(YEAR - 23, 5), mended(720, 3)], "a|b", "ab"),
    "a 取消 after 72 hours exactly": ([mended(74, 5, 746, False), void(2, 5)], "ab", "a"),
    "a 訂正 too late for the earlier flood": ([void(721, 4), up(3, 2), mended(0, 4)], "a|b c", "c"),
    "a 訂正 that the earlier flood lacks too": ([lifted(720, 1), up(48, 1), mended(26, 4)], "a|b c", "c"),
    "one time is not a later time": ([up(0, 5), up(0, 5)], "a|b", "b"),
    "the first flood broke into none": ([lifted(26, 4), up(25, 5), up(24, 1)], "a b|c", "bc"),
    "nor did one after an all-clear": ([lifted(72, 3), void(6, 5), up(5, 6), up(0, 1)], "a|b c|d", "cd"),
    "nor one with the newest's serial": ([up(YEAR - 23, 4), void(721, 1), up(96, 3), up(2, 1)], "a|b c|d", "ad"),
    "only its first can have broken in": ([up(YEAR, 5), up(72, 2), mended(26, 4, 24, False), up(25, 1)], "a|b c|d", "ad"),
    "the same time of day, a year off": ([mended(YEAR - 23, 4), up(25, 1)], "a|b", "ab"),
    "a 訂正 that fits the earlier flood": ([up(99, 4), lifted(98, 5), up(48, 1), mended(26, 4)], "ad b|c", "c"),
    "a year exactly is out of reach": ([up(YEAR + 200, 4), up(200, 1)], "a|b", "b"),
    "just within a year": ([up(YEAR + 199, 4), up(200, 1)], "a|b", "ab"),
    "a day exactly is not soon for 第1号": ([up(27, 1), up(26, 2), up(2, 1)], "a b|c", "c"),
    "nor are three days for another": ([up(75, 1), up(74, 2), up(73, 3), up(1, 2)], "a b c|d", "d"),
    "a lone all-clear is a flood of its own": ([up(96, 2), lifted(72, 4), lifted(50, 3), up(2, 3)], "a b|c|d", "d"),
    "a year exactly after an all-clear": ([lifted(YEAR + 1, 4), up(1, 2)], "a|b", "b"),
    "just within a year of an all-clear": ([lifted(YEAR, 4), up(1, 2)], "a|b", "ab"),
    "a late 訂正 of what still stands": ([up(200, 1), mended(1, 1, 2)], "ab", "a"),
    "a flood cut in two at 第2号": ([up(YEAR - 23, 4), up(720, 2), up(48, 3), up(27, 1)], "a|b c|d", "abcd"),
    "one minute, and 第1号 sent last": ([up(2, 3)._replace(sent=ago(2)), up(2, 1)._replace(sent=ago(1))], "a|b", "ab"),
    "read later, but a year exactly before": ([up(YEAR + 1, 1, read=0.5), up(1, 1)], "a|b", "b"),
    "an all-clear 72 hours old": ([up(YEAR, 3), mended(72, 2, in_force=False)], "a|b", "b"),
}  # fmt: skip


@pytest.mark.parametrize(("records", "floods", "newest"), ORDERS.values(), ids=ORDERS)
def test_order(records, floods, newest):
    found, rivals = order_of(*records)
    keys = [" ".join("".join(v.key for v in place.versions) for place in own) for own in found]
    assert ("|".join(keys), "".join(place.versions[0].key for place in rivals)) == (floods, newest)


@pytest.mark.parametrize(("typed_level", "places"), [(3, 1), (4, 2)])
def test_a_typed_record_is_a_copy_only_of_a_telegram_of_its_own_level(typed_level, places):
    telegram = up(1, 2)._replace(level=3, is_telegram=True)
    floods, _ = order_of(up(2, 2)._replace(level=typed_level), telegram)
    assert sum(map(len, floods)) == places


def test_a_typed_record_is_no_copy_across_an_all_clear_of_its_own_minute():
    typed = up(2, 1)._replace(level=2)
    floods, _ = order_of(typed, lifted(2, 3), up(1, 1)._replace(level=2, is_telegram=True))
    assert [[len(place.versions) for place in flood] for flood in floods] == [[1, 1], [1]]


def test_a_gap_and_a_reading_below_every_threshold_are_in_no_band():
    own = Gauge(name="橋", thresholds=Thresholds(standby=Decimal(1), advisory=Decimal(2)))
    assert bands(own, [Gap.MISSING, *map(Decimal, ("0.9", "1", "2"))]) == [0, 0, 1, 2]


def test_a_serial_is_passed_only_if_it_cannot_be_the_newest():
    assert not is_passed(1, None, *order_of())
    order = order_of(up(500, 1), lifted(499, 4), up(2, 1), up(1, 3))
    assert [is_passed(serial, None, *order) for serial in (2, 3)] == [True, False]


def test_a_doubt_alone_claims_no_level(evidence):
    evidence.river(carried="false").at()
    assert evidence.area().state.last_known == 0
    evidence.river().issue(typo(b(1, 4, "10 01:00"))).at()
    assert (evidence.area().state.last_known, evidence.state()) == (0, (None, 0, "unread"))
    evidence.remove(0).write("bulletins/x.yaml", "type: flood\n[")
    assert (evidence.at().area().state.last_known, evidence.state()) == (0, (None, 0, "unread"))


def test_an_unread_notice_casts_doubt_on_its_own_station_alone(evidence):
    side = gauge("横橋", VILLAGE)
    evidence.river(gauge("上橋", CITY, VILLAGE), other_stations=[side])
    evidence.issue(typo(single(1, 2, "10 01:00", "横橋"))).at()
    assert evidence.states() == {CITY: (0, 0), VILLAGE: (None, 0, "unread")}


def test_a_record_of_no_known_kind_casts_no_doubt_on_a_warning_or_a_drill(evidence):
    warning = {"type": "flood_fighting", "area": AREA, "serial": 1, "issued": "2026-07-10 1:00"}
    evidence.issue(warning | {"station": "上橋", "stage": "出動"})
    evidence.write("bulletins/x.yaml", f'area: "{AREA}"\nserial: 2\nissued: 2026-07-10 2:00\n')
    assert not evidence.at().area().warnings_unread
    evidence.issue(typo(warning | {"station": "上橋", "serial": 2, "issued": "2026-07-10 3:00", "status": "drill"}))  # fmt: skip
    assert not evidence.at().area().warnings_unread
    evidence.issue(typo(warning | {"station": "上橋", "serial": 2, "issued": "2026-07-10 3:00"}))
    assert evidence.at().area().warnings_unread


def test_each_station_keeps_the_last_notice_that_named_it(evidence):
    evidence.river(gauge("上橋", CITY), gauge("中橋", TOWN), gauge("下橋", VILLAGE))
    said = [("下橋", 5), ("上橋", 5), ("中橋", 5), ("中橋", 2), ("上橋", 3)]
    evidence.issue(*(arrival(n, own[1], f"10 0{n}:00", own) for n, own in enumerate(said, 1))).at()
    assert evidence.states() == {CITY: (3, 3), TOWN: (2, 2), VILLAGE: (5, 5)}


def test_a_corrected_notice_speaks_for_no_station(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE))
    evidence.issue(arrival(1, 4, "10 01:00", ("下橋", 4)), arrival(1, 2, "10 01:10", ("上橋", 2), action="訂正"))  # fmt: skip
    evidence.issue(arrival(2, 3, "10 02:00", ("上橋", 3))).at()
    assert evidence.states() == {CITY: (3, 3), VILLAGE: (0, 0)}


def test_of_two_typed_records_with_one_identity_the_higher_is_known(evidence):
    evidence.issue(b(1, 4, "10 01:00", headline="あ"), b(1, 2, "10 01:00", headline="ん")).at()
    assert evidence.state() == (None, 4, "unread")
    evidence.remove(1).issue(b(1, 4, "10 01:00", headline="ん")).at()
    assert evidence.state() == (None, 4, "unread")
    assert "bulletins/002.yaml has the same" in evidence.said()[0]


@pytest.mark.parametrize(("level", "state"), [(4, (4, 4)), (2, (None, 4, "unread"))])
def test_a_telegram_settles_only_a_typed_record_of_its_own_level(evidence, level, state):
    evidence.issue(b(1, level, "10 01:00")).write(
        "bulletins/a.xml", evidence.telegram(b(1, 4, "10 01:00"))
    )
    assert evidence.at().state() == state


def test_a_lost_correction_at_the_same_address_is_missing(evidence):
    evidence.issue(b(1, 2, "10 01:00"), fix(1, 4, "10 01:00", sent="2026-07-10 1:20")).publish()
    assert evidence.remove(1).at().state() == (None, 4, "missing")
    (entry,) = (e for e in evidence.area().alerts if e.state == "lost")
    assert (entry.number, entry.level, entry.has_level, entry.draft) == ("第1号", 4, True, False)


@pytest.mark.parametrize(("before", "corrected"), [(2, 4), (4, 2)])
@pytest.mark.parametrize("earlier", [{}, {"action": "correction", "sent": "2026-07-10 1:10"}])
def test_a_lost_correction_of_one_station_is_missing(evidence, earlier, before, corrected):
    """The area's level is the same in both, so only a municipality's tells them apart."""
    one, other = ([station("上橋", 4), station("下橋", level)] for level in (before, corrected))
    evidence.issue(b(1, 4, "10 01:00", stations=one, **earlier))
    evidence.issue(fix(1, 4, "10 01:00", stations=other, sent="2026-07-10 1:20")).publish()
    assert evidence.state(VILLAGE) == (corrected, corrected)
    assert evidence.remove(1).at().state(VILLAGE) == (None, 4, "missing")


def test_a_lost_withdrawal_keeps_no_level_of_its_own(evidence):
    evidence.issue(*RISING, cancel(2, "09 23:50")).publish().remove(0, 1, 2).at()
    assert {(e.action, e.level) for e in evidence.area().alerts} == {("issue", 2), ("cancel", None)}


def test_another_rivers_bulletin_does_not_stand_in_for_a_lost_one(evidence):
    evidence.river(gauge("白橋", VILLAGE), code="2", name="白川").issue(
        b(1, 4, "10 01:00")
    ).publish()
    evidence.remove(0).issue(b(1, 4, "10 02:00", area="2", stations=[station("白橋", 4)]))
    assert evidence.at().state() == (None, 4, "missing")
    (evidence.content / f"rivers/{AREA}.yaml").unlink()
    assert evidence.at().state() == (None, 4, "missing")


def test_a_mended_code_or_time_is_no_loss(evidence):
    wrong = b(
        1,
        4,
        "10 01:00",
        area="9",
        area_name="誤川",
        stations=[gauge("誤橋", "35399") | {"level": 4}],
    )
    evidence.issue(wrong).publish().remove(0).issue(b(1, 4, "10 01:00")).publish()
    assert evidence.states().keys() == {CITY, TOWN, VILLAGE}
    evidence.issue(b(2, 0, "10 03:00")).publish().remove(2).issue(b(2, 0, "10 02:00"))
    assert evidence.at().state() == (0, 0)


@pytest.mark.parametrize(
    ("one", "other", "twins"),
    [("file", "bare", 1), ("bare", "towns", 1), ("bare", "bare", 0), ("empty file", "bare", 1)],
)
def test_rivers_of_one_name_seem_one_where_either_tells_nothing(evidence, one, other, twins):
    (evidence.content / f"rivers/{AREA}.yaml").unlink()
    for code, kind in (("1", one), ("2", other)):
        if "file" in kind:
            evidence.river(gauge("上橋", *[CITY] * (kind == "file")), code=code)
        else:
            stations = [gauge("下橋", TOWN) | {"level": 2}] * (kind == "towns")
            evidence.issue(b(1, 2, "10 01:00", area=code, area_name="青川", stations=stations))
    assert len(evidence.at().read.present.namesake_areas) == twins


def test_a_stations_level_in_the_present(evidence):
    evidence.at()
    assert [(s.level, s.lifted) for s in evidence.area().stations] == [(0, False)] * 2
    evidence.issue(flood(1, 2), flood(2, 0)).at()
    assert [(s.level, s.lifted) for s in evidence.area().stations] == [(0, True)] * 2
    evidence.issue(flood(3, 3)).at()
    assert [(s.level, s.lifted) for s in evidence.area().stations] == [(3, False), (0, False)]


def test_a_warning_learns_its_station_from_a_bulletin_of_the_same_minute(evidence):
    new = gauge("新橋", VILLAGE) | {"level": 2}
    evidence.issue(b(1, 2, "10 01:00", stations=[new]), single(1, 3, "10 01:00", "新橋")).at()
    assert evidence.state(VILLAGE) == (3, 3)


def test_a_stations_own_level_is_put_in_its_text_unless_a_shared_one_has_it(evidence):
    shared = [{"text": "【警戒レベル３相当】共通の文", "stations": ["上橋"]}]
    evidence.issue(flood(1, 3, station("上橋", 3), station("下橋", 3), texts=shared)).at()
    texts = [text.text for text in evidence.timeline().issues[0].record.texts]
    assert texts == [
        "【警戒レベル３相当】下橋基準観測所受け持ち区間",
        "【警戒レベル３相当】共通の文",
    ]


@pytest.mark.parametrize(
    ("words", "flooding"),
    [("氾濫が発生しました", "confirmed"), ("氾濫しているおそれ", "feared"), ("", "")],
)
def test_level_5_says_whether_it_is_confirmed(evidence, words, flooding):
    both = station("上橋", 5, text=words), station("下橋", 4, text="氾濫が発生しました")
    record = evidence.issue(flood(1, 5, *both)).at().timeline().issues[0].record
    assert [own.flooding for own in record.stations] == [flooding, ""]


def test_a_text_may_reach_the_areas_level_and_not_pass_it(evidence):
    def errors(level):
        evidence.write(
            "bulletins/a.yaml", flood(1, level, texts=[{"text": "【警戒レベル３相当】文"}])
        )
        return [line for line in evidence.at().said() if "error" in line]

    assert (len(errors(3)), len(errors(2))) == (0, 1)


def test_a_row_that_an_unknown_breakdown_lacked_is_not_new(evidence):
    table = evidence.issue(flood(1, 3)).at().timeline().issues[0].table
    assert marked(table, CALM).rows[0].mark == "new"
    assert marked(table, lookup_table(3, ())).rows[0].mark == "updated"
    assert marked(table, lookup_table(3, ())._replace(breakdown_known=True)).rows[0].mark == "new"


def test_in_an_outage_a_typed_bulletin_vouches_for_an_hour(evidence):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}', '7']\n")
    assert evidence.issue(b(1, 2, "10 01:00")).at("2026-07-10 1:30").state() == (None, 2, "unread")
    evidence.write("bulletins/a.xml", evidence.telegram(b(2, 3, "10 03:00")))
    assert evidence.at("2026-07-10 3:30").state() == (None, 3, "unread")
    assert evidence.issue(b(3, 4, "10 04:00")).at("2026-07-10 4:59").state() == (4, 4)
    assert not evidence.read.holds(parse_time("2026-07-10 5:00"))
    assert evidence.at("2026-07-10 5:00").state() == (None, 4, "unread")


@pytest.mark.parametrize(
    ("records", "vouches"),
    [
        ([single(1, 2, "10 03:00")], False),
        ([arrival(1, 2, "10 03:00", ("上橋", 2))], False),
        ([arrival(1, 2, "10 03:00")], True),
        ([b(1, 2, "10 01:00"), arrival(1, 2, "10 03:00")], False),
        ([b(1, 2, "10 01:00"), cancel(1, "10 03:00")], False),
    ],
)
def test_only_a_statement_of_the_areas_level_vouches_for_it(evidence, records, vouches):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}']\n")
    state = evidence.issue(*records).at("2026-07-10 3:30").state(VILLAGE)
    assert ("unread" not in state) == vouches


def test_a_bulletin_from_the_minute_that_the_feed_failed_does_not_end_the_doubt(evidence):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}']\n")
    assert evidence.issue(b(1, 2, "10 02:00")).at("2026-07-10 2:10").state() == (None, 2, "unread")


def test_a_slip_in_an_all_clear_is_a_doubt_for_just_under_72_hours(evidence):
    evidence.issue(b(1, 4, "01 01:00"), b(2, 0, "01 02:00", headline="【訓練】"))
    assert evidence.at("2026-07-04 1:59").state() == (None, 4, "unread")
    assert evidence.at("2026-07-04 2:00").state() == (0, 0)


def test_an_arrival_at_an_unknown_station_is_a_doubt(evidence):
    assert evidence.issue(single(1, 3, "10 01:00", "上端")).at().state() == (None, 0, "unread")
    assert "上橋" in "".join(evidence.said())


def test_an_unread_bulletin_adds_no_claim_beside_the_one_before_it(evidence):
    evidence.issue(b(1, 3, "10 01:00"), typo(b(2, 4, "10 02:00"))).at()
    (claim,) = evidence.area().claims
    assert (claim.level, claim.entry.has_level, claim.doubts) == (3, True, ("unread",))


def test_an_area_gives_each_municipality_its_own_level(evidence):
    area = evidence.issue(b(1, 2, "10 01:00"), single(1, 4, "10 02:00", "下橋")).at().area()
    assert [area.state_of(town).level for town in (CITY, TOWN, VILLAGE)] == [2, 4, 4]


def test_an_emptied_folder_is_told_from_an_unreadable_one(evidence):
    assert evidence.issue(*RISING).publish().remove(0, 1).at().read.present.emptied is True
    evidence.write("bulletins/x.yaml", "type: flood\n[")
    assert not evidence.at().read.present.emptied


def test_namesakes_at_one_level_cast_no_doubt(evidence):
    evidence.river(code="2").issue(b(1, 3, "10 02:00"), b(1, 3, "10 01:00", area="2")).at()
    assert evidence.state() == (3, 3)
    assert [cause.area.code for cause in evidence.towns()[CITY].causes] == [AREA, "2"]
    assert worst([]) == State(0, 0, ())


def test_one_doubt_on_an_area_is_one_cause(evidence):
    evidence.issue(b(1, 3, "10 01:00")).write("bulletins/x.yaml", "type: flood\n[")
    assert len(evidence.at().towns()[CITY].causes) == 1


def test_a_withdrawal_adds_to_the_other_doubts(evidence):
    evidence.issue(*RISING, b(3, 5, "09 00:20"), cancel(2, "09 23:50")).at()
    assert {"withdrawn", "disorder"} <= set(evidence.state())


def test_an_unread_notice_for_the_whole_area_casts_doubt_on_all_of_it(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE))
    evidence.issue(typo(arrival(1, 2, "10 01:00", ("上橋", 2)))).at()
    assert set(evidence.states().values()) == {(None, 0, "unread")}


def test_an_earlier_notice_never_speaks_for_a_station_named_since(evidence):
    evidence.river(gauge("上橋", CITY), gauge("中橋", TOWN))
    said = [("上橋", 5), ("中橋", 2), ("上橋", 3)]
    evidence.issue(*(arrival(n, own[1], f"10 0{n}:00", own) for n, own in enumerate(said, 1)))
    evidence.issue(typo(arrival(4, 2, "10 04:00", ("中橋", 2)))).at()
    assert evidence.state() == (None, 3, "unread")


def test_an_area_without_a_file_keeps_its_name_and_stations(evidence):
    first = [
        gauge(name, town) | {"level": 2} for name, town in (("白橋", "35399"), ("黒橋", "35398"))
    ]
    evidence.issue(b(1, 2, "10 01:00", area="2", area_name="白川", stations=first))
    evidence.issue(b(2, 4, "10 02:00", area="2", stations=[station("白橋", 4)]))
    evidence.issue(b(1, 5, "10 03:00", area="2", status="drill", stations=[station("白橋", 5)]))
    evidence.issue(single(1, 3, "10 04:00", "黒橋", area="2", event="避難判断水位"))
    evidence.issue(cancel(1, "10 01:00", area="3")).at()
    assert (evidence.state("35399"), evidence.state("35398")) == ((4, 4), (3, 3))
    assert (evidence.area("2").name, evidence.area("3").name) == ("白川", "3")
    assert not [line for line in evidence.said() if "error" in line]


def test_a_station_that_only_an_earlier_notice_described_is_still_known(evidence):
    own = [
        gauge(name, town) | {"level": 2} for name, town in (("白橋", "35399"), ("黒橋", "35398"))
    ]
    for serial, stations in enumerate(([own[0]], [own[1]], [station("白橋", 4)]), 1):
        evidence.issue(
            arrival(serial, stations[0]["level"], f"10 0{serial}:00") | {"stations": stations}
        )
    assert (evidence.at().state("35399"), evidence.state()) == ((4, 4), (0, 0))


def test_each_station_and_kind_has_an_identity_of_its_own(evidence):
    evidence.issue(b(1, 2, "10 01:00"), arrival(1, 2, "10 01:00", ("上橋", 2)))
    evidence.issue(single(1, 2, "10 01:00"), single(1, 2, "10 01:00", "下橋")).at()
    paths = sorted(
        re.sub("-[0-9a-f]{6}/", "-*/", issue.path) for issue in evidence.timeline().issues
    )
    notice = f"notices/{AREA}/water-level-20260710-0100-1"
    assert paths == [f"bulletins/{AREA}/20260710-0100-1/", *[f"{notice}-*/"] * 2, f"{notice}/"]


def test_of_two_telegrams_of_one_level_the_one_sent_last_stands(evidence):
    for name, sent, headline in (("a", "1:05", "後"), ("b", "1:01", "先の、もっと長い見出し")):
        record = b(1, 4, "10 01:00", sent=f"2026-07-10 {sent}", headline=headline)
        evidence.write(f"bulletins/{name}.xml", evidence.telegram(record))
    assert evidence.at().area().alerts[0].summary.endswith("後")


def test_a_mended_all_clear_is_no_loss_and_another_bulletin_is_no_mending(evidence):
    evidence.issue(b(1, 4, "01 01:00"), b(2, 0, "01 02:00"), b(1, 4, "10 01:00")).publish()
    assert evidence.remove(1, 2).at().state() == (None, 4, "missing", "overdue")
    evidence.issue(b(1, 4, "10 01:00"), b(2, 0, "10 03:00")).publish().remove(4)
    assert evidence.issue(b(2, 0, "10 02:00"), b(1, 2, "10 02:30")).at().state() == (2, 2)


def test_a_notice_for_the_whole_area_replaces_a_lost_one_for_some_stations(evidence):
    evidence.issue(arrival(1, 4, "10 01:00", ("上橋", 4))).publish().remove(0)
    assert evidence.issue(arrival(2, 2, "10 02:00")).at().state() == (2, 2)


def test_thresholds_of_the_other_quantity_are_not_taken_for_a_stations_own():
    known = Gauge(
        name="橋",
        quantity="level",
        thresholds=Thresholds(danger=4),
        other_thresholds=Thresholds(danger=900),
    )
    found = [filled(Gauge(name="橋", quantity=own), known) for own in ("", "level", "discharge")]
    assert [own.threshold("danger") for own in found] == [4, 4, 900]


def test_a_telegram_is_not_held_to_the_checks_on_typing(evidence):
    record = b(1, 3, "10 01:00", headline="【訓練】の後の増水", stations=[station("新橋", 3)])
    evidence.write("bulletins/a.xml", evidence.telegram(record))
    assert "unread" not in evidence.at().state()
    assert evidence.area().state.level == 3


def test_a_correction_sent_late_does_not_revive_its_flood(evidence):
    evidence.issue(b(1, 2, "01 01:00"), fix(2, 4, "01 02:00", sent="2026-07-10 5:00"))
    assert evidence.issue(b(1, 2, "10 01:00"), b(2, 3, "10 02:00")).at().state() == (3, 3)


def test_a_lost_bulletin_is_replaced_by_a_withdrawal_without_a_serial(evidence):
    withdrawal = evidence.telegram(b(2, 4, "10 01:30"))
    withdrawal = re.sub(b"<Serial>2<", b"<Serial><", withdrawal).replace(
        "<InfoType>発表".encode(), "<InfoType>取消".encode()
    )
    evidence.issue(b(2, 4, "10 01:00")).publish().remove(0).write("bulletins/a.xml", withdrawal)
    assert evidence.at().state() == (None, 0, "withdrawn")


def test_a_telegram_is_dated_by_its_reading_and_not_by_its_forecast(evidence):
    record = evidence.issue(flood(1, 2)).at().timeline().issues[0].record
    assert observed(replace(record, observed=None)) == parse_time("2026-07-10 1:00")


def test_every_dispute_is_told(evidence):
    for serial in (1, 2):
        evidence.issue(flood(serial, 2), flood(serial, 4))
    assert sum("has the same" in line for line in evidence.at().said()) == 2


def test_a_calm_municipality_is_told_of_the_latest_lifting(evidence):
    evidence.issue(single(1, 0, "10 02:00"), b(1, 0, "10 03:00"))
    evidence.issue(arrival(1, 0, "10 01:00", ("上橋", 0))).at()
    assert [cause.entry.issued.hour for cause in evidence.towns()[CITY].causes] == [3]


def test_any_change_to_the_current_record_changes_its_entry(evidence):
    def alerts(**keys):
        evidence.write("bulletins/a.yaml", flood(1, 3, **keys))
        return evidence.at().area().alerts

    assert alerts() == alerts() != alerts(notice="注意")


def test_an_unread_series_hides_no_station_of_another(evidence):
    evidence.issue(typo(b(1, 2, "10 01:00")), single(1, 3, "10 02:00", "下橋")).at()
    assert {own.name: own.level for own in evidence.area().stations}["下橋"] == 3
