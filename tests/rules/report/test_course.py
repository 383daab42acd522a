from tests.flood_reports import FIRST, course, facts, report, stays, table, upper, verdicts
from tests.office import SOON, Office, words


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


def test_a_typed_copy_of_a_telegram_counts_once(evidence):
    office = Office(evidence.folder / "office").river()
    office.write("bulletins/1.xml", evidence.telegram(upper(1, 2, "2.10")))
    office.issue(upper(1, 2, "2.15", issued="2026-07-10 01:25"), upper(2, 0, "1.00")).build()
    page = report(office)
    assert facts(page)["発表の回数"] == "洪水予報2回"
    assert "2.10m" in facts(page)["上橋"]
    assert stays(page)["東市、西市"] == [("2", "1時間10日1時10分～2時10分")]
    assert course(page)[1].endswith("（同じ発表の控え）")
