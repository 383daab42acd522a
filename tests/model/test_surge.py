from tests.notices import NOTICE_PAGE, notice


def test_a_storm_surge_warning_shows_its_working(office):
    keys = {
        "pressure": 950,
        "wind": 40,
        "port": "青港",
        "high_tide": "2026-07-10 21:40",
        "tide_level": "1.65",
    }
    office.river().issue(notice("storm_surge", stage="出動", instructions=[3], **keys)).build()
    assert office.json("notices/*/*/notice.json")["working"] == {
        "pressure_cm": 60,
        "wind_cm": 240,
        "total_cm": 300,
        "peak_m": "4.65",
    }
    assert "60+240300cm" in office.text(NOTICE_PAGE)
    assert "T.P.4.65m程度に達するおそれ" in office.text(NOTICE_PAGE)
