from tests.flood_reports import FIRST, table
from tests.office import CITY, SOON, flood, gauge, station


def test_a_name_never_runs_as_a_formula_and_a_negative_reading_stays_a_number(office):
    office.river(gauge("=1+1", CITY), name="@川")
    office.issue(flood(1, 2, station("=1+1", 2, "-0.20", "欠測"))).build(now=SOON)
    reading, forecast = table(office.one(f"{FIRST}/flood.csv"))
    assert (reading["区域"], reading["観測所"], reading["値"]) == ("'@川", "'=1+1", "-0.20")
    assert (forecast["値"], forecast["備考"]) == ("", "欠測")
    assert table(office.one("history/2026.csv"))[0]["区域"] == "'@川"
