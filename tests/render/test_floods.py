import pytest
from lxml import etree

from builder.render.floods import floods
from builder.rules.report.course import steps
from builder.rules.report.hydrographs import hydrographs
from tests.flood_reports import facts, leads, report, stays, table
from tests.office import AREA, Office, flood, shared, station, words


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


def test_a_level_that_has_no_threshold_gets_its_time_and_the_reason_for_no_lead_time(koyoshi):
    notes = map(words, report(koyoshi, "rivers/*/2026*").find_class("note"))
    assert [note for note in notes if "到達との前後" in note] == [
        "レベル5は、21日19時45分の第4号で発表されました。"
        "この観測所の基準のうち、どれがレベル5のものかを示す記録がないため、到達との前後は示していません。"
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


def test_a_flood_has_its_bulletins_in_order_and_no_withdrawn_reading(evidence):
    evidence.issue(
        flood(1, 2, station("上橋", 2, "2.1", "2.2")),
        flood(2, 5, station("上橋", 5, "9.9")),
        flood(2, 5, action="取消", issued="2026-07-10 3:30"),
        flood(3, 3, station("上橋", 3, "3.1", "3.2")),
        flood(1, 4, issued="2026-07-12 3:00"),
    ).at("2026-07-12 4:00")
    first, second = floods(evidence.timeline().issues)
    assert (first.path, second.peak) == (f"rivers/{AREA}/20260710-0110/", 4)
    assert [(e.number, e.withdrawn) for e in first.entries] == [
        ("第1号", False),
        ("第2号", True),
        ("第2号", True),
        ("第3号", False),
    ]
    graph, _ = hydrographs(steps(evidence.timeline().issues[:-1]), ())
    assert [str(value) for _, value in (*graph.readings, *graph.forecasts)] == ["2.1", "3.1", "3.2"]
