"""Set-up at the desk, form by form."""

import io
import json
import re
import subprocess
import sys
from typing import get_type_hints

import pytest
import yaml

from builder.imports.new_site import launchers, scaffold
from builder.model.places import Municipality, River
from builder.model.site import Fetch, Heartbeat, Mail, Settings
from builder.sources.yaml_files import shape_keys
from tests.agency import eventually
from tests.office import (
    AREA,
    CITY,
    ROOT,
    SOON,
    TOWN,
    VILLAGE,
    flood,
    gauge,
    snapshot,
    station,
    words,
)
from tests.officer import SEND, Officer, open_desk

SITE_PAGES = SITE, HOST, UNATTENDED = "/real/setup/", "/real/setup/host", "/real/setup/unattended"
RIVER = f"/real/setup/rivers/{AREA}"
NEXT = "保存して次へ"
LIST = """予報区域コード,予報区域名,観測所名,河川名,市町村名,市町村コード,発表官署
990000000100,青川,上橋,青川,岩国市,35208,青川事務所
990000000100,青川,下橋,青川,岩国市,35208,青川事務所
990000000200,白川,白橋,白川,岩国市,35208,白川事務所
990000000300,遠川,遠橋,遠川,下関市,35201,遠川事務所
"""


def beside(officer, name):
    return "".join(map(words, officer.page.xpath(f"//*[@name='{name}']/following-sibling::span")))


@pytest.fixture
def officer(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.river(offices=[{"name": "青川事務所", "contact": "電話 000"}])
    office.write("site.yaml", {"publish_command": SEND})
    with open_desk(office.folder) as opened:
        yield Officer(*opened)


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


def is_list(shape, key):
    return "tuple" in str(get_type_hints(shape)[key]).partition("builder.")[0]


def places(shape, prefix=""):
    """Every key, with 0 for the place in a list."""
    for key, inner in shape_keys(shape).items():
        if inner:
            yield from places(inner, f"{prefix}{key}.{'0.' * is_list(shape, key)}")
        else:
            yield prefix + key


def one_row_each(shape):
    lists = {
        key: inner for key, inner in shape_keys(shape).items() if inner and is_list(shape, key)
    }
    return {
        key: [{"name": "名", "code": CITY, **one_row_each(inner)}] for key, inner in lists.items()
    }


def test_every_key_but_a_command_has_its_field(officer):
    for shape, pages in ((Settings, SITE_PAGES), (River, [RIVER])):
        names = set()
        for page in pages:
            data = {"token": officer.go(page).form("save")[1]["token"], "opened": "{}"}
            data |= {f"{key}.0.municipalities:": CITY for key in ("stations", "other_stations")}
            officer.post(page, data | {"tree": json.dumps(one_row_each(shape)), "act": "restore"})
            names |= {name.rstrip(":") for name in officer.page.xpath("//form//@name")}
            labels = map(words, officer.page.xpath("//form//label | //form//th | //form//summary"))
            assert not [label for label in labels if label.isascii()]
        # A municipality is chosen by its name, which gives its code.
        by_name = re.compile(r"municipalities\.0\.code|\.municipalities\.0\.name")
        keys = {place for place in places(shape) if not by_name.search(place)}
        assert keys - names == {key for key in keys if key.endswith("command")}


def test_each_kind_of_field_is_saved_as_typed(office, officer):
    officer.go(SITE).press("add:municipalities").press("add:links")
    typed = {"footer": "1行目\r\n\r\n# 2行目", "languages:": ["ko", "vi"], "links.0.title": "県"}
    typed |= {"municipalities.0.name": "府中市", "municipalities.0.english": "Fuchu"}
    officer.press(NEXT, typed)
    assert "広島県府中市" in beside(officer, "municipalities.0.name")
    officer.press(NEXT, {"municipalities.0.name": "広島県府中市"})
    assert beside(officer, "links.0.url") == "入力してください。"
    officer.press(NEXT, {"links.0.url": "https://example.jp/"})
    officer.go(HOST).press(NEXT, {"publish_folder": r'"\\web\flood\new"'})
    officer.go(UNATTENDED).press(NEXT, {"mail.alerts": "a@example.jp、b", "mail.port": "五", "heartbeat": "on"})  # fmt: skip
    assert "整数" in beside(officer, "mail.port")
    officer.press(NEXT, {"mail.port": "２５", "mail.server": "mail.example.jp"})
    assert beside(officer, "mail.sender") == "入力してください。"
    assert "メールアドレスとして読めません" in beside(officer, "mail.alerts")
    officer.press(
        NEXT, {"mail.sender": "kasen＠example", "mail.alerts": "a@example.jp、b@example.jp"}
    )
    assert "メールアドレスとして読めません" in beside(officer, "mail.sender")
    assert officer.desk.settings.mail is None
    own = officer.press(NEXT, {"mail.sender": "kasen@example.jp"}).desk.settings
    assert (own.footer, own.languages) == ("1行目\n\n# 2行目", ("ko", "vi"))
    assert own.municipalities == (Municipality(code="34208", name="府中市", english="Fuchu"),)
    assert (own.publish_folder, own.publish_command) == (r"\\web\flood\new", SEND)
    assert own.mail == Mail(
        server="mail.example.jp",
        port=25,
        sender="kasen@example.jp",
        alerts=("a@example.jp", "b@example.jp"),
    )
    assert (own.heartbeat, own.fetch) == (Heartbeat(), None)
    officer.go(RIVER).press("保存", {"readings": "上橋 かみはし\n下橋"})
    assert "1行に1語" in beside(officer, "readings")
    officer.press("保存", {"readings": "上橋 かみはし\n下橋：しも\x07はし"})
    assert officer.desk.content.timeline(AREA)[0].readings == {
        "上橋": "かみはし",
        "下橋": "しもはし",
    }


def test_what_is_on_by_an_empty_key_stays_on_until_it_is_turned_off(office, officer):
    office.write("site.yaml", "fetch: {}  # 気象庁\nheartbeat: {command: beat}\n")
    own = officer.go(UNATTENDED).press(NEXT, {"heartbeat.minutes": "10"}).desk.settings
    assert (own.fetch, own.heartbeat) == (Fetch(), Heartbeat(minutes=10, command="beat"))
    officer.go(UNATTENDED).press(NEXT, {"heartbeat": []})
    assert "止められません" in officer.text
    own = officer.go(UNATTENDED).press(NEXT, {"fetch": []}).desk.settings
    assert (own.fetch, own.heartbeat.command) == (None, "beat")


def test_no_form_can_set_or_show_a_command(office, officer):
    office.write("site.yaml", {"publish_command": "secret", "heartbeat": {"command": "secret"}})
    before = (office.content / "site.yaml").read_bytes()
    tree = {"publish_command": "other", "alert_command": "other", "heartbeat": {"command": "other"}}
    for page in SITE_PAGES:
        address, data = officer.go(page).form(NEXT)
        assert "secret" not in str(data)
        for key in ("tree", "opened"):
            officer.post(address, data | {key: json.dumps(tree), "publish_command": "other"})
            assert (office.content / "site.yaml").read_bytes() == before


def test_two_officers_keep_both_their_changes_or_are_told(office, officer):
    office.river(*(gauge(name, CITY, thresholds={"danger": "4.00"}) for name in ("上橋", "下橋")))
    danger = "stations.{}.thresholds.danger".format
    typed = ({danger(0): "4.10"}, {danger(1): "4.20"}, {danger(0): "4.30", "reading": "あおかわ"})
    first, second, third = (officer.go(RIVER).form("保存", own) for own in typed)

    def stored():
        river = officer.desk.content.timeline(AREA)[0]
        return [river.reading, *(str(gauge.threshold("danger")) for gauge in river.stations)]

    officer.post(*first).post(*second).post(*third)
    assert "ほかの人が「4.10」に変えました" in beside(officer, danger(0))
    assert stored() == ["", "4.10", "4.20"]
    officer.press("保存")
    assert stored() == ["あおかわ", "4.30", "4.20"]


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


def test_a_new_desk_opens_at_the_first_step_that_is_left(tmp_path):
    scaffold(tmp_path / "content")
    with open_desk(tmp_path) as opened:
        officer = Officer(*opened).go("/")
        assert officer.page.findtext(".//h1") == "サイトの設定"
        officer.press(NEXT, {"publisher": "青川事務所"}).go("/")
        assert officer.page.findtext(".//h1") == "区域を登録する"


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


def test_areas_are_chosen_from_a_table(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with open_desk(tmp_path_factory.mktemp("empty")) as opened:
        officer = Officer(*opened).go("/").press(NEXT)
        officer.press("読み込む", {"tables": (io.BytesIO(LIST.encode("cp932")), "一覧.csv")})
        officer.press("登録する", {"area": AREA})
    ours, other = map(words, officer.page.xpath("//ul[@class='areas']/li"))
    assert "未入力：基準水位（上橋、下橋）" in ours and "白川" in other and "掲載対象外" in other


def test_the_last_step_tells_a_failed_send_and_makes_one_drill(office, officer):
    office.write("site.yaml", {"publish_folder": "gone"})
    for _ in range(2):
        officer.go("/real/setup/check")
        (button,) = officer.page.xpath("//*[@id='check']//button")
        officer.press(words(button), {"who": "当番A"})
        officer.desk.publisher.wait()
        eventually(
            lambda: not officer.go(officer.address).page.xpath("//*[@id='check']/@data-busy")
        )
        officer.desk.clock.passes(5)
    assert "まだ完了していません" in officer.text and "gone:見つかりません" in officer.text
    assert len(list(office.content.glob("bulletins/*/*"))) == 1


def test_the_lines_to_paste_are_those_of_the_manual(officer):
    manual = (ROOT / "docs/tasks/hosting.md").read_text("utf-8")
    blocks = [yaml.safe_load(block.text) for block in officer.go(HOST).page.iter("pre")]
    assert len(blocks) == 3 and all(block["publish_command"] in manual for block in blocks)
    assert "Cache-Control" in officer.client.get(f"{HOST}/iis").text


@pytest.mark.skipif(sys.platform == "win32", reason="runs a shell script")
def test_a_launcher_starts_the_desk_in_its_own_folder(tmp_path):
    folder, python = tmp_path / "洪水 予報", tmp_path / "it's python"
    folder.mkdir()
    python.write_text('#!/bin/sh\necho "$PWD $*"\n')
    python.chmod(0o755)
    (folder / "a.sh").write_text(launchers("linux", str(python))["訓練デスク.sh"])
    said = subprocess.check_output(["sh", folder / "a.sh"], encoding="utf-8")
    assert said == f"{folder} -m builder --lang ja desk --drill\n"
    assert (
        '"C:\\50%% a\\python.exe" -m'
        in launchers("win32", "C:\\50% a\\python.exe")["発表デスク.bat"]
    )


def test_a_windows_launcher_gives_its_drive_letter_back_and_keeps_the_status():
    lines = launchers("win32", "python.exe")["発表デスク.bat"].split("\r\n")
    desk = lines.index('"python.exe" -m builder --lang ja desk')
    assert lines[desk - 1].startswith('pushd "%~dp0" || ')
    assert lines[desk + 1 : -1] == [
        "set status=%errorlevel%",
        "popd",
        "if not %status%==0 pause",
        "exit /b %status%",
    ]
