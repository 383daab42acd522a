"""history/ has each fiscal year's floods, and a new bulletin touches only its own year."""

import shutil

from builder.pipeline import content
from builder.render import site_pages
from builder.system.cache import cache_folder
from tests.flood_reports import table
from tests.office import AREA, CITY, TOWN, VILLAGE, broken_links, flood, gauge, words
from tests.register.records import fighting

OTHER = "990000000200"


def at(time, record):
    return record | {"issued": time, "observed": time}


def two_years(office):
    office.river().river(gauge("上橋", "05210"), code=OTHER, name="赤川")
    return office.issue(
        at("2026-03-31 23:50", flood(1, 3)),
        at("2026-04-01 01:50", flood(2, 0)),
        at("2026-03-31T15:00:00Z", flood(1, 2, area=OTHER)),
        at("2026-04-01 03:00", flood(2, 0, area=OTHER)),
        fighting(1, "上橋", "解除"),
    )


def listed(office, page):
    return [words(item) for item in office.page(page).find_class("entries")[0]]


def test_a_year_begins_on_1_april_in_japan_and_a_flood_stays_in_the_year_it_began(office):
    two_years(office).build()
    rows = table(office.one("history/2025.csv"))
    assert [(row["番号"], row["市区町村コード"], row["市区町村のレベル"]) for row in rows] == [
        *(("1", CITY, "3"), ("1", TOWN, "3"), ("1", VILLAGE, "0")),
        *(("2", CITY, "0"), ("2", TOWN, "0"), ("2", VILLAGE, "0")),
    ]
    rows = table(office.one("history/2026.csv"))
    assert [(row["発表日時"], row["発表の種類"], row["市区町村コード"]) for row in rows] == [
        ("2026/04/01 00:00", "洪水予報", "05210"),
        ("2026/04/01 03:00", "洪水予報", "05210"),
        ("2026/07/10 01:20", "水防警報", ""),
    ]
    assert all((office.out / row["ページ"] / "index.html").exists() for row in rows)
    assert listed(office, "history/2025.html") == [
        "青川3月31日23時50分からの洪水最大当時警戒レベル3相当発表2回・解除まで2時間東市、西市"
    ]
    assert listed(office, "history/index.html")[0].startswith("赤川4月1日0時00分からの洪水")
    assert "令和7年度の洪水（1件）" in office.text("history/index.html")
    assert broken_links(office.out) == []


def test_a_new_bulletin_reads_and_renders_only_its_own_year(office, monkeypatch, calls_of):
    two_years(office).build()
    rendered, read = calls_of(site_pages, "history_pages"), calls_of(content, "kept_year")
    monkeypatch.setattr(content, "area_years", None)
    office.issue(flood(1, 2)).build()
    assert [view.year for _, view, *_ in rendered] == [2026]
    assert [(area, year) for _, area, year, *_ in read] == [(AREA, 2026), (OTHER, 2026)]
    assert "解除の記録なし" in listed(office, "history/index.html")[0]
    office.assert_same_as_fresh()


def test_rows_that_the_cache_has_lost_are_derived_again(office):
    two_years(office).build()
    shutil.rmtree(cache_folder(office.out) / "history")
    office.issue(flood(1, 2)).build()
    office.assert_same_as_fresh()


def test_a_site_without_records_says_so(office):
    office.river().build()
    assert "まだ記録がありません" in office.text("history/index.html")


def test_a_notice_has_its_floods_start_and_stands_among_the_bulletins_in_order_of_time(office):
    office.river().issue(flood(1, 2), flood(2, 0), fighting(1, "上橋", "解除")).build()
    rows = table(office.one("history/2026.csv"))
    assert [*dict.fromkeys(row["発表日時"][-5:] for row in rows)] == ["01:10", "01:20", "02:10"]
    assert {row["洪水の始まり"] for row in rows} == {"2026/07/10 01:10"}
