from tests.flood_reports import FIRST, course, facts, leads, report, table, upper
from tests.office import CITY, SOON, THRESHOLDS, TOWN, VILLAGE, flood, gauge, station, words
from tests.register.records import LOWER


def test_a_value_that_the_next_serial_corrects_is_not_the_peak(office):
    office.river().issue(upper(1, 2, "2.10"), upper(2, 2, "2.95"), upper(3, 2, "2.59", corrects=2))
    office.build(now=SOON)
    assert "2.59m" in facts(report(office))["上橋"]
    assert course(report(office))[1].endswith("（のちに訂正）")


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
