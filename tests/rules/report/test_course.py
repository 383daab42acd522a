import pytest

from builder.rules.report.course import steps, town_courses
from tests.flood_reports import FIRST, course, facts, leads, report, stays, table, upper, verdicts
from tests.office import SOON, Office, words


def test_a_correction_and_a_withdrawal_with_times_of_their_own_count_from_then(office):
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
        ("5", "20分10日3時10分～3時30分"),
        ("4", "20分10日2時10分～2時30分"),
        ("3", "40分10日2時30分～3時10分"),
        ("2", "1時間10日1時10分～2時10分"),
        ("x", "40分10日3時30分～4時10分"),
    ]
    remarks = {row["値"]: row["備考"] for row in table(office.one(f"{FIRST}/flood.csv"))}
    assert remarks == {"2.10": "", "9.99": "訂正前", "3.10": "訂正", "8.88": "取消済み", "1.50": ""}


def test_missing_serials_are_named_and_no_level_is_carried_across_them(office):
    office.river().issue(upper(1, 2, "2.10"), upper(4, 4, "4.10"), upper(5, 0, "1.00")).build()
    page = report(office)
    assert "第2号～第3号の記録がありません" in words(page)
    assert stays(page)["東市、西市"] == [
        ("4", "1時間10日4時10分～5時10分"),
        ("2", "継続時間は不明10日1時10分～（終わりは不明）"),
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


def test_a_typed_copy_of_a_telegram_counts_once(evidence):
    office = Office(evidence.folder / "office").river()
    office.write("bulletins/1.xml", evidence.telegram(upper(1, 2, "2.10")))
    office.issue(upper(1, 2, "2.15", issued="2026-07-10 01:25"), upper(2, 0, "1.00")).build()
    page = report(office)
    assert facts(page)["発表の回数"] == "洪水予報2回"
    assert "2.10m" in facts(page)["上橋"]
    assert stays(page)["東市、西市"] == [("2", "1時間10日1時10分～2時10分")]
    assert course(page)[1].endswith("（同じ発表の控え）")


def amended(record, action, time):
    return record | {"action": action} | ({"sent": f"2026-07-10 {time}"} if time else {})


def test_amendments_that_keep_their_bulletins_time_count_from_when_they_were_sent(office):
    office.river().issue(
        upper(1, 2, "2.10"),
        upper(2, 3, "3.10"),
        amended(upper(2, 4, "3.90"), "correction", "03:40"),
        upper(4, 4, "4.10") | {"serial": 3, "observed": "2026-07-10 03:00"},
        upper(5, 3, "3.55") | {"serial": 4},
        amended(upper(5, 3) | {"serial": 4}, "cancel", "07:00"),
        upper(8, 0, "1.50") | {"serial": 5},
    )
    office.build()
    page = report(office)
    summary = facts(page)
    assert summary["最大のレベル"] == "当時警戒レベル4相当（10日3時40分の第2号の訂正から）"
    assert (
        summary["第2号の訂正"]
        == "10日2時10分発表、3時40分訂正（警戒レベル3相当から警戒レベル4相当へ）"
    )
    assert summary["第4号の取消"] == "10日5時10分発表、7時00分取消（取消の前は警戒レベル3相当）"
    assert stays(page)["東市、西市"] == [
        ("4", "1時間30分10日3時40分～5時10分"),
        ("3", "3時間20分10日2時10分～3時40分10日5時10分～7時00分"),
        ("2", "1時間10日1時10分～2時10分"),
        ("x", "1時間10分10日7時00分～8時10分"),
    ]
    assert leads(page)["氾濫危険水位4.00m・レベル4"][:2] == [
        "到達の40分～1時間40分あとに発表",
        "発表：10日3時40分の第2号の訂正。到達を観測した時刻の40分あと",
    ]
    assert [title[title.index("第") :] for title in course(page)][1:6] == [
        "第2号（3時40分訂正）",
        "第2号の訂正（10日2時10分発表、3時40分訂正）",
        "第3号",
        "第4号（7時00分取消）",
        "第4号の取消（10日5時10分発表、7時00分取消）",
    ]
    rows = table(office.one(f"{FIRST}/flood.csv"))
    assert [
        (row["値"], row["訂正・取消の日時"][-5:], row["備考"]) for row in rows if row["備考"]
    ] == [
        ("3.10", "", "訂正前"),
        ("3.90", "03:40", "訂正"),
        ("3.55", "07:00", "取消済み"),
    ]
    year = table(office.one("history/2026.csv"))
    assert [*dict.fromkeys((row["番号"], row["備考"]) for row in year if row["備考"])] == [
        *(("2", "訂正前"), ("2", "訂正"), ("4", "取消済み"), ("4", "取消"))
    ]


@pytest.mark.parametrize(
    ("versions", "expected"),
    [
        pytest.param([(3, None), (4, "02:20"), (2, "02:50")], {3: 10, 4: 30, 2: 20}, id="twice"),
        pytest.param([(3, None), (4, "03:30")], {3: 60}, id="after the next bulletin"),
        pytest.param([(4, "02:30")], {None: 20, 4: 40}, id="without its first issue"),
        pytest.param([(3, None), (4, "")], {None: 60}, id="another level at no known time"),
        pytest.param([(3, None), (3, "")], {3: 60}, id="the same level at no known time"),
    ],
)
def test_a_level_counts_only_for_the_minutes_in_which_it_is_known_to_have_been_shown(
    evidence, versions, expected
):
    for level, sent in versions:
        record = upper(2, level, "3.10") | {"serial": 1}
        evidence.issue(record if sent is None else amended(record, "correction", sent))
    evidence.issue(upper(3, 0, "1.00") | {"serial": 2})
    found = town_courses(steps(evidence.at().timeline().issues))[0].stays
    assert {stay.level: stay.length.seconds // 60 for stay in found} == expected


def test_a_level_edited_in_its_file_counts_from_the_build_that_showed_it(office):
    office.river().issue(upper(1, 2, "2.10")).build(now="2026-07-10 01:15")
    office.write("bulletins/000.yaml", upper(1, 4, "4.10"))
    office.build(now="2026-07-10 01:40")
    office.issue(upper(2, 0, "1.00")).build()
    page = report(office)
    assert stays(page)["東市、西市"] == [
        ("4", "30分10日1時40分～2時10分"),
        ("x", "30分10日1時10分～1時40分"),
    ]
    assert course(page)[0].endswith("（10日1時10分発表、1時40分に内容を変更）")
    office.assert_same_as_fresh()
