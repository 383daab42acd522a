import yaml

from tests.desk.setup.pages import RIVER, beside
from tests.office import AREA, CITY, TOWN, snapshot, words


def test_the_grid_keeps_comments_and_saves_nothing_wrong(office, officer):
    path = office.content / f"rivers/{AREA}.yaml"
    text = path.read_text("utf-8").replace("stations:", "# 令和8年の水防計画による\nstations:")
    path.write_text(text + "horizon_hours: 6  # 協定による\n", "utf-8")
    before = path.read_bytes()
    officer.go(RIVER).press("move:stations.1").press("add:other_stations")
    officer.press("保存", {"other_stations.1.name": "新橋", "other_stations.1.municipalities:": CITY, "stations.0.thresholds.danger": "よん"})  # fmt: skip
    assert (officer.status, path.read_bytes()) == (422, before)
    officer.press("保存", {"stations.0.thresholds.danger": "4.10", "other_stations.1.thresholds.danger": "2.00"})  # fmt: skip
    assert "保存しました" in officer.text
    assert all(
        words in path.read_text("utf-8") for words in ("# 令和8年の水防計画", "6  # 協定による")
    )
    river = officer.desk.content.timeline(AREA)[0]
    assert [(g.name, str(g.threshold("danger")), len(g.municipalities)) for g in (*river.stations, *river.other_stations)] == [("上橋", "4.10", 2), ("下橋", "4.00", 2), ("新橋", "2.00", 1)]  # fmt: skip
    assert len(river.stations) == 1


def test_the_grid_changes_no_second_station_through_an_alias(office, officer):
    towns = f'&towns [{{code: "{CITY}", name: 東市}}, {{code: "{TOWN}", name: 西町}}]'
    text = f'code: "{AREA}"\nname: 青川\nstations:\n- name: 上橋\n  municipalities: {towns}\n- name: 下橋\n  municipalities: *towns\n'
    office.write(f"rivers/{AREA}.yaml", text)
    officer.go(RIVER).press("保存", {"stations.0.municipalities:": CITY})
    first, second = yaml.safe_load((office.content / f"rivers/{AREA}.yaml").read_bytes())[
        "stations"
    ]
    assert (len(first["municipalities"]), len(second["municipalities"])) == (1, 2)


def test_the_grid_takes_a_municipality_by_name_and_guesses_none(office, officer):
    path, box = office.content / f"rivers/{AREA}.yaml", "stations.0.municipalities"
    before = path.read_bytes()
    officer.go(RIVER).press("保存", {box: "岩国市、府中市、北区、わき、ない市"})
    assert (officer.status, path.read_bytes()) == (422, before)
    assert officer.form("保存")[1][box] == ["府中市、北区、わき、ない市"]
    told = beside(officer, box)
    assert all(
        n in told for n in ("広島県府中市", "大阪府大阪市北区", "山口県和木町", "「ない市」という")
    )
    officer.press(
        "保存", {box: "広島県府中市 岩国市 ０５２１０", f"{box}.0.districts": "本町、川西"}
    )
    towns = officer.desk.content.timeline(AREA)[0].stations[0].municipalities
    assert [town.code for town in towns] == [CITY, TOWN, "35208", "34208", "05210"]
    assert (towns[-2].name, towns[-2].reading) == ("府中市", "ふちゅうし")
    assert towns[0].districts == ("本町", "川西")
    officer.go(RIVER).press("保存", {f"{box}:": [], box: CITY})  # as a paste does
    assert officer.desk.content.timeline(AREA)[0].stations[0].municipalities == towns[:1]


def test_a_clash_ends_when_the_others_value_is_typed_as_advised(officer):
    danger = "stations.0.thresholds.danger"
    late = officer.go(RIVER).form("保存", {danger: "4.45"})
    officer.press("保存", {danger: "4.25"}).post(*late)
    assert "そのとおりに直してから保存します" in beside(officer, danger)
    assert officer.press("保存", {danger: "4.25"}).status == 200
    assert str(officer.desk.content.timeline(AREA)[0].stations[0].threshold("danger")) == "4.25"


def test_a_change_never_lands_on_another_station_after_rows_have_moved(officer):
    late = officer.go(RIVER).form("保存", {"stations.0.thresholds.danger": "4.10"})
    officer.press("remove:stations.0").press("保存").post(*late)
    assert officer.status == 422 and "ほかの人が" in officer.text
    (left,) = officer.desk.content.timeline(AREA)[0].stations
    assert (left.name, str(left.threshold("danger"))) == ("下橋", "4.00")


def test_a_new_area_replaces_none_and_needs_its_municipalities(office, officer):
    before = snapshot(office.content)
    officer.go("/real/setup/new-river").press("保存", {"code": AREA, "name": "白川", "stations.0.name": "白橋"})  # fmt: skip
    assert (officer.status, snapshot(office.content)) == (422, before)
    officer.press("保存", {"code": "shira"})
    assert "対象の市区町村がありません：白橋" in officer.text
    assert (
        (office.content / "rivers/shira.yaml")
        .read_text("utf-8")
        .startswith("code: shira\nname: 白川\n")
    )
    lacks = [words(item) for item in officer.go("/real/setup/check").page.find_class("ill")]
    assert lacks[:3] == [
        "未了掲載する機関の名前がありません。名前を入れる",
        "未了白川の白橋に、対象の市区町村がありません。市区町村を入れる",
        "未了白川の白橋に、基準水位がありません。基準水位を入れる",
    ]
