"""The list of recipients at the desk."""

import pytest
import yaml

from tests.office import AREA
from tests.officer import Officer, open_desk

LIST = "/real/setup/recipients"


@pytest.fixture
def officer(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with open_desk(office.river().folder) as opened:
        yield Officer(*opened)


def test_it_is_saved_without_a_fault_or_a_lost_comment(office, officer):
    first = "# 令和8年度\n- {name: 東市, phone: 0120}  # 夜は宿直\n"
    listed = office.write("recipients.yaml", f"{first}- name: 西市\n")
    typed = {"recipients.1.email": "a b", "recipients.1.areas": "aka", "recipients.1.name": "東市"}
    officer.go(LIST).press("save", typed)
    assert officer.status == 422
    assert set(officer.page.xpath("//*[@aria-invalid]/@name")) == set(typed)
    mended = {"recipients.1.email": "w@example.jp", "recipients.1.areas": "青川"}
    officer.press("add:recipients", mended | {"recipients.1.name": "西: 市"})
    added = {"name": "南町", "fax": "000-000-0009", "kinds": "水防警報、洪水予報", "drills": "on"}
    officer.press("save", {f"recipients.2.{key}": text for key, text in added.items()})
    assert listed.read_text("utf-8").startswith(first)
    assert yaml.load(listed.read_bytes(), yaml.BaseLoader)[1:] == [
        {"name": "西: 市", "email": "w@example.jp", "areas": [AREA]},
        added | {"kinds": ["flood_fighting", "flood"], "drills": "true"},
    ]


def test_two_officers_keep_both_their_changes_or_are_told(office, officer):
    listed = office.write("recipients.yaml", "- {name: 東市}\n- {name: 西市}\n")
    phone = "recipients.1.phone"
    first, second = (officer.go(LIST).form("save", {phone: number}) for number in ("甲", "乙"))
    officer.press("remove:recipients.0").press("save").post(*first)
    assert yaml.safe_load(listed.read_bytes()) == [{"name": "西市", "phone": "甲"}]
    assert "ほかの人が「甲」に変えました" in officer.post(*second).text
    assert officer.page.xpath("//*[@aria-invalid]/@name") == ["recipients.0.phone"]


def test_a_fault_is_named_beside_its_row_below_a_blank_one(officer):
    officer.go(LIST).press("add:recipients").press("save", {"recipients.1.phone": "000"})
    assert officer.page.xpath("//*[@aria-invalid]/@name") == ["recipients.1.name"]


def test_the_first_is_added_and_the_last_removed(office, officer):
    assert "（0機関）" in officer.go(LIST).press("save").text
    assert not (office.content / "recipients.yaml").exists()
    assert "（1機関）" in officer.press("save", {"recipients.0.name": "東市"}).text
    assert "（0機関）" in officer.press("remove:recipients.0").press("save").text


def test_a_list_that_the_form_could_not_show_is_not_opened(office, officer):
    office.write("recipients.yaml", "- {name: 東市, kind: flood}\n")
    assert "recipients.yaml（" in officer.go(LIST).text and officer.status == 409
