from tests.notices import NOTICE_PAGE, notice


def test_any_box_of_a_report_may_be_under_investigation(office):
    damage = {"dead": "0人", "missing": "調査中", "announced": "調査中（2026-07-10 5:00）"}
    office.river().issue(
        notice("situation_report", next_report="2026-07-10 3:00", damage=damage)
    ).build()
    text = office.text(NOTICE_PAGE)
    assert "死者0人行方不明調査中（次回報告7月10日3時00分）負傷者" in text
    assert "発表日時調査中（次回報告7月10日5時00分）" in text
