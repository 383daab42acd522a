from tests.flood_reports import course, facts, report, upper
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
