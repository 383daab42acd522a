"""The station list, saved for Excel, filled in and imported again."""

import io
import random

import openpyxl
import pytest

from tests.drafts import read_yaml
from tests.office import AREA, CITY, SOON, TOWN, flood, gauge, snapshot, station
from tests.officer import Officer, open_desk
from tests.register.records import as_issued

RIVER = f"rivers/{AREA}.yaml"
DANGER = "氾濫危険水位(m)"


def exported(office):
    office.run("export-stations", office.folder / "list.xlsx")
    return office.folder / "list.xlsx"


def rows_of(book):
    """By station, its cells by heading."""
    rows = [row for row in book.active.iter_rows() if row[1].value]
    headings = [cell.value for cell in rows[0]]
    return {row[2].value: dict(zip(headings, row, strict=True)) for row in rows[1:]}


def fill_in(file, typed):
    book = openpyxl.load_workbook(file)
    for (name, heading), value in typed.items():
        rows_of(book)[name][heading].value = value
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def imported(office, typed):
    path = exported(office)
    path.write_bytes(fill_in(path, typed))
    return office.run("import-stations", path, "--overwrite").output


def test_every_cell_is_text_and_the_blanks_are_marked(office):
    first = gauge("=1+1", CITY, code="01234567890123456", thresholds={"danger": "5.30"})
    office.river(first, code="010101000100")
    cells = rows_of(openpyxl.load_workbook(exported(office)))["=1+1"]
    given = {heading: cell.value for heading, cell in cells.items() if cell.value}
    assert given == {
        "予報区域コード": "010101000100",
        "予報区域名": "青川",
        "観測所名": "=1+1",
        DANGER: "5.30",
        "観測所コード": "01234567890123456",
    }
    assert {cells[heading].data_type for heading in given} == {"s"}
    assert {cell.number_format for cell in cells.values()} == {"@"}
    yellow = [heading for heading, cell in cells.items() if cell.fill.fill_type]
    assert yellow == ["よみ", "水防団待機水位(m)", "氾濫注意水位(m)", "避難判断水位(m)"]


def test_what_is_filled_in_reaches_its_own_station_and_nothing_else_changes(office):
    flow = gauge("堰", TOWN, quantity="discharge", thresholds="")
    office.river(gauge("上橋", CITY), flow, other_stations=[{"name": "河口"}])
    path = office.content / RIVER
    path.write_text(f"# 令和8年度\n{path.read_text('utf-8')}", "utf-8")
    expected = read_yaml(path)
    typed = {
        ("上橋", DANGER): None,
        ("上橋", "よみ"): "かみばし",
        ("堰", DANGER): "6.10",
        ("河口", DANGER): "２．５０",
    }
    imported(office, typed)
    expected["stations"][0]["reading"] = "かみばし"
    expected["stations"][1]["other_thresholds"] = {"danger": "6.10"}  # metres are not its m³/s
    expected["other_stations"][0]["thresholds"] = {"danger": "2.50"}
    assert read_yaml(path) == expected
    assert path.read_text("utf-8").startswith("# 令和8年度\n")


def test_a_river_with_records_is_revised_and_they_stay_as_issued(office):
    office.river().issue(flood(1, 4, station("上橋", 4, "4.35"))).build(now=SOON)
    issued = as_issued(office)
    assert "was 4.00, and is now listed as 4.70" in imported(office, {("上橋", DANGER): "4.70"})
    office.build(now=SOON)
    assert as_issued(office) == issued
    assert read_yaml(office.content / RIVER)["stations"][0]["thresholds"]["danger"] == "4.70"


NAMES = ["上橋", "上橋(県)", "上橋（国）", "下橋", "下橋水位観測所", "一ヶ瀬", "一ケ瀬", "=A1", "計", "005", "𠮷田, 第2"]  # fmt: skip
CODES = ["35000100010100001", "01000100010100001", "1000100010100001", "007", "a-1"]
NUMBERS = ["5.30", "5.3", "0", "0.000", "-1.25", "1200", "0.000001", "―"]
KEYS = ["standby", "advisory", "evacuation", "danger", "overflow", "design", "watch", "dispatch"]


def any_station(chance):
    def thresholds():
        return {key: chance.choice(NUMBERS) for key in chance.sample(KEYS, chance.randrange(6))}

    keys = {
        "code": chance.choice(CODES),
        "reading": "かみばし",
        "former_names": chance.sample(NAMES, 2),
        "operator": chance.choice(["国", "県"]),
        "quantity": chance.choice(["level", "discharge"]),
        "thresholds": thresholds() | chance.choice([{}, {"design_name": "堤防高"}]),
        "other_thresholds": thresholds(),
        "zero_elevation": chance.choice(NUMBERS[:-1]),
        "location": "山口県　岩国市",
        "address": '"錦見" 1-2',
        "position": "34.160, 132.170",
        "rivers": ["青川", "白川"],
        "sections": [{"river": "青川", "left": "海まで"}],
        "municipalities": [{"code": CITY, "name": "東市", "districts": ["本町"]}],
    }
    given = {key: value for key, value in keys.items() if chance.random() < 0.5}
    return {"name": chance.choice(NAMES)} | given


def test_an_unchanged_list_changes_nothing(office):
    chance = random.Random(1)
    for number in range(150):
        code = chance.choice([f"01{number:010}", f"1{number:010}", f"r-{number}"])
        stations = [any_station(chance) for _ in range(chance.randint(1, 4))]
        others = [any_station(chance) for _ in range(chance.randrange(3))]
        keys = {"carried": chance.random() < 0.9, "retired": chance.random() < 0.1}
        office.river(*stations, code=code, other_stations=others, **keys)
    before = snapshot(office.content)
    output = office.run("import-stations", exported(office), "--overwrite").output
    assert snapshot(office.content) == before
    assert "0 written" in output and "is now listed as" not in output


def test_two_stations_of_one_name_are_left_out_and_named(office):
    office.river(gauge("上橋", CITY, code="1"), gauge("上橋", TOWN, code="2"), gauge("下橋", TOWN))
    assert "青川 上橋" in office.run("export-stations", office.folder / "a.xlsx").output
    assert list(rows_of(openpyxl.load_workbook(office.folder / "a.xlsx"))) == ["下橋"]


@pytest.mark.parametrize(("name", "said"), [("a.xlsx", "is there already"), ("a.csv", "round")])
def test_no_file_is_overwritten_or_written_as_csv(office, name, said):
    (office.folder / name).write_bytes(b"typed")
    assert said in office.river().run("export-stations", office.folder / name, status=2).output
    assert (office.folder / name).read_bytes() == b"typed"


def test_the_desk_saves_the_list_and_takes_it_back(office):
    office.river(gauge("上橋", CITY, thresholds=""))
    with open_desk(office.folder) as opened:
        officer = Officer(*opened).go("/real/setup/rivers")
        (link,) = officer.page.xpath("//a[contains(., 'Excel に保存')]/@href")
        filled = fill_in(io.BytesIO(officer.client.get(link).data), {("上橋", DANGER): "4.70"})
        officer.go("/real/setup/tables")
        officer.press("読み込む", {"tables": (io.BytesIO(filled), "観測所一覧.xlsx")})
        assert "青川は編集済みで、表と内容が違います" in officer.text.replace(" ", "")
        officer.press("登録する", {"overwrite": "on"})
    assert read_yaml(office.content / RIVER)["stations"][0]["thresholds"] == {"danger": "4.70"}


def load_at_the_desk(office, officer, danger):
    filled = fill_in(exported(office), {("上橋", DANGER): danger})
    officer.go("/real/setup/tables")
    return officer.press("読み込む", {"tables": (io.BytesIO(filled), "観測所一覧.xlsx")})


@pytest.mark.parametrize(
    ("ticked", "said"),
    [({}, "4.00のままです"), ({"overwrite": "on"}, "4.00から、表の値の4.70に変えました")],
)
def test_the_desk_says_which_threshold_is_stored(office, ticked, said):
    with open_desk(office.river().folder) as opened:
        officer = load_at_the_desk(office, Officer(*opened), "4.70").press("登録する", ticked)
    assert said in officer.text.replace(" ", "") and RIVER not in officer.text


def test_a_cell_that_is_no_number_is_named_as_soon_as_the_list_is_loaded(office):
    with open_desk(office.river().folder) as opened:
        officer = load_at_the_desk(office, Officer(*opened), "未定")
        assert "上橋の氾濫危険水位：" in officer.text.replace(" ", "")
        assert "/setup/tables" in officer.follow("直した表を読み込む").address
