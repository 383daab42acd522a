import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.office import AREA, CITY, TOWN, VILLAGE, Office, by, flood, gauge, snapshot, station
from tests.records import OTHER


def test_a_late_older_bulletin_changes_no_status(office):
    assert office.river().issue(flood(3, 4)).levels()[CITY] == 4
    assert office.issue(flood(2, 2)).levels()[CITY] == 4
    assert "最新ではありません" in office.text("bulletins/*/*-2/index.html")
    assert "最新ではありません" not in office.text("bulletins/*/*-3/index.html")


def test_serials_restart_with_each_flood(office):
    office.river().issue(flood(1), flood(2, 0), flood(1, 3, issued="2026-08-01 09:00")).build()
    assert sorted(p.parent.name for p in office.out.glob("rivers/*/*/index.html")) == [
        "20260710-0110",
        "20260801-0900",
    ]
    assert office.json("bulletins/*/20260801*/bulletin.json")["stations"][0]["mark"] == "new"


def test_a_drill_is_stamped_and_reaches_no_status_or_feed(office):
    assert office.river().issue(flood(1, 5, status="訓練")).levels()[CITY] == 0
    assert "これは訓練です" in office.text("drills/*/*/index.html")
    feeds = set(office.out.rglob("feed.xml")) - set(office.out.glob("examples/*/feed.xml"))
    assert [feed for feed in feeds if b"<entry>" in feed.read_bytes()] == []


@pytest.mark.parametrize("issued", ["2026-07-10 02:10", "2026-07-10 02:25"])
def test_a_correction_replaces_the_bulletin_it_corrects(office, issued):
    office.river().issue(flood(1), flood(2, 5), flood(2, 3, action="訂正", issued=issued))
    assert office.levels()[CITY] == 3
    assert office.one("feed.xml").read_text("utf-8").count("<entry>") == 2
    assert "訂正" in office.text(f"bulletins/*/*-02{issued[-2:]}-2/index.html")


def test_a_late_correction_does_not_outrank_the_next_serial(office):
    office.river().issue(
        flood(1), flood(2, 4), flood(1, 3, action="訂正", issued="2026-07-10 02:30")
    )
    assert office.levels()[CITY] == 4


@pytest.mark.parametrize("issued", ["2026-07-10 01:10", "2026-07-10 01:30"])
def test_a_withdrawal_is_unknown_and_not_an_all_clear(office, issued):
    office.river().issue(
        flood(1, 4),
        {"type": "flood", "area": AREA, "serial": 1, "issued": issued, "action": "取消"},
    )
    office.build(now="2026-07-10 04:30")
    assert "発表なし" in office.text(f"municipalities/{CITY}/index.html")
    assert "解除ではありません" not in office.text("index.html").partition("最近の発表")[0]
    assert office.levels(now="2026-07-10 04:00") == {CITY: None, TOWN: None, VILLAGE: None}
    assert "解除ではありません" in office.text("index.html")
    assert "レベル不明" in office.text(f"municipalities/{CITY}/index.html")
    office.river(gauge("白橋", CITY), code=OTHER, name="白川").issue(
        flood(1, 2, station("白橋", 2), area=OTHER)
    )
    assert office.levels()[CITY] == 2
    assert office.json(f"municipalities/{CITY}/status.json")["uncertain"]


def test_the_same_record_twice_is_one_and_two_that_differ_are_an_error(office):
    office.river().issue(flood(1), flood(1)).build()
    assert office.bulletin(1)["level"] == 2
    assert "same area, issue time and serial" in office.issue(flood(1, 3)).build(status=1)


def test_names_follow_the_era_and_the_previous_level(office):
    office.river().issue(flood(1, 3), flood(2, 2), flood(3, 4, issued="2018-07-07 03:00")).build()
    assert office.bulletin(2)["title"] == "青川レベル２氾濫注意報（警報解除）"
    assert office.bulletin(3)["title"] == "青川氾濫危険情報"
    assert "平成30年7月7日3時00分" in office.text("bulletins/*/*-3/index.html")


LEVELS = st.sampled_from([0, 2, 3, 4, 5])
COVERS = st.lists(
    st.sets(st.sampled_from([CITY, TOWN, VILLAGE]), min_size=1), min_size=3, max_size=3
)
COURSES = st.lists(
    st.tuples(st.lists(LEVELS, min_size=3, max_size=3), LEVELS), min_size=1, max_size=4
)


@settings(max_examples=25)
@given(COVERS, COURSES, st.randoms(use_true_random=False))
def test_no_municipality_is_below_its_station_whatever_the_file_order(
    tmp_path_factory, covers, course, rng
):
    def built_from(records):
        office = Office(tmp_path_factory.mktemp("order"))
        office.river(*(gauge(f"橋{n}", *sorted(towns)) for n, towns in enumerate(covers)))
        office.issue(*records).build()
        return office

    records = []
    for serial, (levels, least) in enumerate(course, 1):
        stations = (station(f"橋{n}", level) for n, level in enumerate(levels))
        records.append(flood(serial, max(*levels, least), *stations))
    in_order, shuffled = built_from(records), built_from(rng.sample(records, len(records)))

    assert snapshot(in_order.out) == snapshot(shuffled.out)
    for serial, (levels, _) in enumerate(course, 1):
        shown = by("code", in_order.bulletin(serial)["municipalities"])
        for level, towns in zip(levels, covers, strict=True):
            assert all(shown[town] >= level for town in towns)
    assert by("code", shuffled.json("status.json")["municipalities"]) == shown
