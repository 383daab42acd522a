"""A flood's page is its report. Its figures are those issued, and nothing between them."""

import json
import random
from datetime import timedelta

import pytest
from lxml import etree

from builder.model.times import parse_time
from builder.render.flood_chart import flood_figure
from builder.rules.report.course import steps, town_courses
from builder.rules.report.hydrographs import hydrographs
from builder.rules.report.lead_times import Order, lead_times
from tests.flood_reports import FIRST, course, facts, leads, report, stays, table, upper, verdicts
from tests.office import (
    AREA,
    CITY,
    SOON,
    THRESHOLDS,
    TOWN,
    VILLAGE,
    Office,
    broken_links,
    flood,
    gauge,
    shared,
    station,
    words,
)
from tests.register.records import LOWER, fighting, next_flood


@pytest.fixture(scope="module")
def koyoshi(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("koyoshi"))
    office.copy(*shared("jma/issued-koyoshi-2026").glob("*.xml")).build()
    return office


def test_koyoshi_has_the_peaks_and_lengths_of_its_telegrams(koyoshi):
    page = report(koyoshi, "rivers/*/2026*")
    summary = facts(page)
    assert summary["期間"] == "令和8年10月21日11時45分から10月22日6時20分の解除まで（18時間35分）"
    assert summary["最大のレベル"] == "当時警戒レベル5相当（21日19時45分の第4号から）"
    assert summary["明法"] == "発表に載った最高の水位は5.48m（21日20時50分）"
    assert summary["二十六木橋"] == "発表に載った最高の水位は4.78m（21日20時50分）"
    assert summary["氾濫発生箇所"].endswith("（21日20時15分の第5号）")
    assert "前後の観測値は21日19時50分と22日2時00分のもの" in words(page)
    assert stays(page) == {
        "由利本荘市": [
            ("5", "6時間35分21日19時45分～22日2時20分"),
            ("4", "1時間30分21日18時15分～19時45分"),
            ("3", "2時間20分21日15時55分～18時15分"),
            ("2", "8時間10分21日11時45分～15時55分22日2時20分～6時20分"),
        ]
    }


def test_koyoshi_has_only_the_lead_times_that_its_readings_can_tell(koyoshi):
    page = report(koyoshi, "rivers/*/2026*")
    assert leads(page, 0) == {
        "氾濫注意水位2.20m・レベル2": [
            "到達の15分以上あとに発表",
            "発表：21日11時45分の第1号。到達を観測した時刻の15分あと",
            "到達：最初の観測値の21日11時30分（2.32m）か、それより前",
        ],
        "避難判断水位4.00m・レベル3": [
            "発表と到達のどちらが先かは、分かりません",
            "発表：21日15時55分の第2号。到達を観測した時刻の2時間5分前",
            "到達：21日15時30分（3.48m）から18時00分（4.76m）の間",
        ],
        "氾濫危険水位4.70m・レベル4": [
            "到達の15分～2時間45分あとに発表",
            "発表：21日18時15分の第3号。到達を観測した時刻の15分あと",
            "到達：21日15時30分（3.48m）から18時00分（4.76m）の間",
        ],
    }
    assert [lines[0] for lines in leads(page, 1).values()] == [
        "到達の2時間5分～3時間25分前に発表",
        "到達した観測値はありません",
    ]


def test_koyoshis_csv_has_every_value_of_every_telegram(koyoshi):
    issued = []
    for path in sorted(koyoshi.content.glob("bulletins/*.xml")):
        root = etree.parse(path)
        for series in root.iterfind(".//{*}TimeSeriesInfo"):
            times = [time.text for time in series.iterfind(".//{*}TimeDefine/{*}DateTime")]
            for item in series.iterfind("{*}Item"):
                for level in item.iterfind(".//{*}WaterLevel[@type='水位']"):
                    time = times[int(level.get("refID")) - 1][:16]
                    where = root.findtext(".//{*}Serial"), item.findtext("{*}Station/{*}Name")
                    issued.append(
                        (*where, time.replace("-", "/").replace("T", " "), level.text or "")
                    )
    rows = table(koyoshi.one("rivers/*/*/flood.csv"))
    assert len(issued) == 9 * 2 * 7
    assert [(row["番号"], row["観測所"], row["日時"], row["値"]) for row in rows] == issued


def test_the_chart_joins_no_readings_and_breaks_a_forecast_at_its_gap(evidence):
    evidence.issue(
        upper(1, 2, "2.1", "2.2", "欠測", "2.4"), upper(6, 3, "3.1", "3.2") | {"serial": 2}
    )
    graph, _ = hydrographs(steps(evidence.at().timeline().issues), ())
    traces = {trace.get("name"): trace for trace in json.loads(flood_figure(graph))["data"]}
    assert (traces["reading"]["mode"], traces["reading"]["y"]) == ("markers", [2.1, 3.1])
    assert traces["forecast"]["y"] == [2.1, 2.2, None, 2.4, None, 3.1, 3.2, None]
    assert traces["forecast"]["connectgaps"] is False


@pytest.mark.parametrize("seed", range(8))
def test_whatever_is_read_of_a_rising_river_its_true_lead_times_lie_within_the_bounds(
    evidence, seed
):
    """The river rises a centimetre a minute from 1.00 m. Some bulletins never arrive."""
    rng, start = random.Random(seed), parse_time("2026-07-10 00:00")
    minutes = sorted(rng.sample(range(0, 390, 10), 8))
    levels = sorted(rng.choices((2, 3, 4), k=8))
    for serial, (minute, level) in enumerate(zip(minutes, levels, strict=True), 1):
        time = start + timedelta(minutes=minute)
        times = {"observed": time.isoformat(), "issued": (time + timedelta(minutes=5)).isoformat()}
        if serial == 8 or rng.random() < 0.8:
            evidence.issue(upper(serial, level, f"{1 + minute / 100:.2f}") | times)
    course = steps(evidence.at().timeline().issues)
    for lead in lead_times(hydrographs(course, ())[0]):
        announced = [m + 5 for m, at in zip(minutes, levels, strict=True) if at >= lead.mark.band]
        if not announced:
            assert lead.order in (Order.NOT_ANNOUNCED, Order.UNKNOWN)
            continue
        true_lead = timedelta(minutes=int(100 * (lead.mark.value - 1)) - announced[0])
        assert lead.least is None or lead.least < true_lead
        assert lead.most is None or lead.is_in_doubt or true_lead <= lead.most
        assert lead.order is not Order.BEFORE or true_lead > timedelta()
        assert lead.order is not Order.AFTER or true_lead <= timedelta()
    lengths = (stay.length for stay in town_courses(course)[0].stays)
    assert sum(lengths, timedelta()) == course[-1].time - course[0].time


def test_a_correction_counts_from_the_first_issue_and_a_withdrawal_is_no_level(office):
    office.river().issue(
        upper(1, 2, "2.10"),
        upper(2, 4, "9.99"),
        upper(2, 3, "3.10", action="correction", issued="2026-07-10 02:30"),
        upper(3, 5, "8.88"),
        upper(3, 5, action="cancel", issued="2026-07-10 03:30"),
        upper(4, 0, "1.50"),
    )
    office.build()
    page = report(office)
    assert facts(page)["上橋"] == "発表に載った最高の水位は3.10m（10日2時00分）"
    assert facts(page)["最大のレベル"].startswith("当時警戒レベル3相当")
    assert facts(page)["発表の回数"] == "洪水予報4回"
    assert stays(page)["東市、西市"] == [
        ("3", "1時間10日2時10分～3時10分"),
        ("2", "1時間10日1時10分～2時10分"),
        ("x", "1時間10日3時10分～4時10分"),
    ]
    remarks = {row["値"]: row["備考"] for row in table(office.one(f"{FIRST}/flood.csv"))}
    assert remarks == {"2.10": "", "9.99": "訂正前", "3.10": "訂正", "8.88": "取消済み", "1.50": ""}


def test_a_value_that_the_next_serial_corrects_is_not_the_peak(office):
    office.river().issue(upper(1, 2, "2.10"), upper(2, 2, "2.95"), upper(3, 2, "2.59", corrects=2))
    office.build(now=SOON)
    assert "2.59m" in facts(report(office))["上橋"]
    assert course(report(office))[1].endswith("（のちに訂正）")


def test_missing_serials_are_named_and_no_level_is_carried_across_them(office):
    office.river().issue(upper(1, 2, "2.10"), upper(4, 4, "4.10"), upper(5, 0, "1.00")).build()
    page = report(office)
    assert "第2号～第3号の記録がありません" in words(page)
    assert stays(page)["東市、西市"] == [
        ("4", "1時間10日4時10分～5時10分"),
        ("2", "不明10日1時10分～（終わりは不明）"),
        ("x", "3時間10日1時10分～4時10分"),
    ]
    assert verdicts(page)["氾濫危険水位"] == "発表の記録が欠けているため、分かりません"


def test_a_flood_without_an_all_clear_gives_its_last_level_no_end(office):
    office.river().issue(upper(1, 3, "2.50"), upper(2, 3, "2.90"), upper(3, 3, "3.00"))
    office.build(now=SOON)
    page = report(office)
    assert "解除の記録がありません" in words(page)
    assert stays(page) == {"東市、西市": [("3", "2時間以上10日1時10分～3時10分以降")], "南町": []}
    assert verdicts(page)["避難判断水位"] == "到達の50分～1時間50分前に発表"
    in_colour = page.xpath("//main//*[contains(@class, 'lv3')][not(contains(@class, 'past'))]")
    assert [words(badge.getparent()) for badge in in_colour] == [
        "最後の発表：警戒レベル3相当7月10日3時10分の第3号",
        "10日3時10分警戒レベル3相当",
    ]


def test_a_level_that_had_been_lowered_again_gives_no_lead(office):
    office.river().issue(upper(1, 3, "2.50"), upper(2, 2, "2.40"), upper(3, 3, "3.20"))
    office.issue(upper(4, 3, "4.10")).build(now=SOON)
    found = verdicts(report(office))
    assert found["避難判断水位"] == "到達の10分～1時間10分あとに発表"
    assert found["氾濫危険水位"] == "到達のあとに、このレベルの発表はありません"


def test_a_typed_copy_of_a_telegram_counts_once(evidence):
    office = Office(evidence.folder / "office").river()
    office.write("bulletins/1.xml", evidence.telegram(upper(1, 2, "2.10")))
    office.issue(upper(1, 2, "2.15", issued="2026-07-10 01:25"), upper(2, 0, "1.00")).build()
    page = report(office)
    assert facts(page)["発表の回数"] == "洪水予報2回"
    assert "2.10m" in facts(page)["上橋"]
    assert stays(page)["東市、西市"] == [("2", "1時間10日1時10分～2時10分")]
    assert course(page)[1].endswith("（同じ発表の控え）")


def test_a_station_renamed_and_revised_in_a_flood_is_one_station_with_each_days_thresholds(office):
    office.river().issue(upper(1, 3, "2.50"), upper(2, 3, "3.10")).build(now=SOON)
    raised = THRESHOLDS | {"evacuation": "3.50"}
    office.river(gauge("新橋", CITY, TOWN, former_names=["上橋"], thresholds=raised), LOWER)
    office.issue(flood(3, 3, station("新橋", 3, "3.20"))).build(now=SOON)
    page = report(office)
    (figures,) = page.find_class("figures")
    reached = [words(row[2]) for row in figures.iterfind("tbody/tr")]
    assert reached == ["氾濫注意水位", "避難判断水位", "氾濫注意水位"]
    assert "避難判断水位3.00m・レベル3" in leads(page)
    assert "基準が改定されました" in words(page)
    assert "3.20m" in facts(page)["新橋"]


def test_a_discharge_station_is_reported_in_its_own_unit(office):
    thresholds = {"advisory": "1000", "danger": "3000"}
    office.river(gauge("堰", VILLAGE, quantity="discharge", thresholds=thresholds))
    office.issue(flood(1, 2, station("堰", 2, "1200", "1500"))).build(now=SOON)
    assert facts(report(office))["堰"] == "発表に載った最高の流量は1200m³/s（10日1時00分）"
    assert {row["単位"] for row in table(office.one(f"{FIRST}/flood.csv"))} == {"m³/s"}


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


def test_a_name_never_runs_as_a_formula_and_a_negative_reading_stays_a_number(office):
    office.river(gauge("=1+1", CITY), name="@川")
    office.issue(flood(1, 2, station("=1+1", 2, "-0.20", "欠測"))).build(now=SOON)
    reading, forecast = table(office.one(f"{FIRST}/flood.csv"))
    assert (reading["区域"], reading["観測所"], reading["値"]) == ("'@川", "'=1+1", "-0.20")
    assert (forecast["値"], forecast["備考"]) == ("", "欠測")
    assert table(office.one("history/2026.csv"))[0]["区域"] == "'@川"
