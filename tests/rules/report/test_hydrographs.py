from tests.flood_reports import FIRST, course, facts, leads, report, table, upper
from tests.office import CITY, SOON, THRESHOLDS, TOWN, VILLAGE, flood, gauge, station, words
from tests.register.records import LOWER, arrival, fighting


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


def test_a_station_that_only_notices_name_has_its_peak_and_their_lead_times(office):
    others = [gauge("支橋", VILLAGE), gauge("防橋", VILLAGE)]
    office.river(gauge("上橋", CITY), other_stations=others).issue(upper(1, 2, "2.10"))
    office.issue(arrival(2, "支橋", 4, water_level="4.34"))
    office.issue(fighting(1, "防橋", "出動", observed="2026-07-10 01:15")).build(now=SOON)
    page = report(office)
    assert facts(page)["支橋"] == "発表に載った最高の水位は4.34m（10日2時00分）"
    assert facts(page)["防橋"] == "発表に載った最高の水位は3.10m（10日1時15分）"
    assert len(page.find_class("leads")) == 2
    assert leads(page, 1)["氾濫危険水位4.00m・レベル4"][0] == "到達の20分以上あとに発表"
