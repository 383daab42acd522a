from tests.flood_reports import FIRST, course, facts, report, table, upper
from tests.office import AREA, broken_links
from tests.register.records import fighting, next_flood


def test_notices_join_the_nearest_flood_and_drills_and_private_ones_join_none(office):
    office.river().issue(upper(1, 2, "2.10"), upper(3, 0, "1.00"))
    office.issue(next_flood(upper(1, 2, "2.20")), next_flood(upper(2, 0, "1.00")))
    office.issue(
        fighting(1, "上橋", "出動", observed="2026-07-10 01:15"),
        fighting(2, "上橋", "出動", observed="2026-07-10 02:15", public=False)
        | {"water_level": "3.77"},
        fighting(2, "上橋", "出動", observed="2026-07-10 02:15", status="drill")
        | {"water_level": "3.88"},
        upper(2, 4, "4.44", status="drill"),
        fighting(23, "下橋", "待機") | {"serial": 1},
    )
    office.build()
    assert [title[-12:] for title in course(report(office))][1:2] == ["橋水防警報（出動）第1号"]
    assert len(course(report(office))) == 3
    assert facts(report(office))["上橋"] == "発表に載った最高の水位は3.10m（10日1時15分）"
    assert "水防警報（待機）" in course(report(office, f"rivers/{AREA}/20260711-0110"))[0]
    for path in (*office.out.glob("rivers/*/2026*/*"), *office.out.glob("history/*")):
        text = path.read_text("utf-8")
        assert not any(hidden in text for hidden in ("3.77", "3.88", "4.44", "0220-2", "drills/2"))
    assert broken_links(office.out) == []


def test_an_old_report_follows_each_version_of_a_notice(office):
    office.river().issue(upper(1, 2, "2.10"), upper(2, 0, "1.00"))
    office.issue(next_flood(upper(1, 2, "2.20")), next_flood(upper(2, 0, "1.00")))
    first = fighting(1, "上橋", "出動", observed="2026-07-10 01:15")
    correction = {"action": "correction", "sent": "2026-07-10 01:50", "water_level": "2.30"}
    office.issue(first | correction).build()
    office.issue(first).build()
    assert course(report(office))[2].endswith("第1号の訂正（10日1時20分発表、1時50分訂正）")
    assert facts(report(office))["上橋"] == "発表に載った最高の水位は2.30m（10日1時15分）"
    rows = table(office.one(f"{FIRST}/flood.csv"))
    assert [(row["値"], row["備考"]) for row in rows[1:3]] == [("3.10", "訂正前"), ("2.30", "訂正")]
    office.assert_same_as_fresh()
