from tests.desk.setup.pages import RIVER, beside
from tests.office import CITY, SOON, TOWN, VILLAGE, flood, station


def test_drills_make_way_for_a_change_and_real_records_do_not(office, officer):
    office.issue(flood(1, 2, status="drill")).build(now=SOON)
    officer.go(RIVER).press("保存", {"code": "ao", "stations.0.name": "神橋"})
    assert "訓練（1件）と合いません" in officer.text and list(office.content.glob("bulletins/*"))
    officer.press("保存", {"drop_drills": "on"})
    assert officer.status == 200 and list(office.folder.glob("logs/removed/*/bulletins/000.yaml"))
    assert office.levels(now=SOON) == {CITY: 0, TOWN: 0, VILLAGE: 0}
    removal = officer.go("/real/setup/rivers/ao").form("区域と、その訓練を消す")
    office.issue(flood(1, 2, station("神橋", 2, "2.50"), area="ao", area_name="青川"))
    assert officer.post(*removal).status == 409
    officer.go("/real/setup/rivers/ao").press("保存", {"code": "aoi"})
    assert "変えられません" in beside(officer, "code")
    (office.content / "bulletins/001.yaml").unlink()
    assert "区域がまだありません" in officer.post(*removal).text
