import pytest

from builder.commands import import_stations
from tests.imports.lists import delimited


def prefecture(office, *flags, typed=None):
    rows = [["1", "青川", "上橋", "岩国市"], ["2", "白川", "白橋", "柳井市"]]
    (office.folder / "a.csv").write_text(
        delimited([["区域コード", "区域名", "観測所名", "市町村名"], *rows]), "utf-8"
    )
    words = ("import-stations", office.folder / "a.csv", "--prefecture", "山口県", *flags)
    return office.run(*words, typed=typed).output


def test_the_rivers_of_a_whole_prefecture_are_not_carried_until_staff_choose(office):
    assert "Not carried on this site: 青川、白川" in prefecture(office)
    assert office.levels() == {"35208": None, "35212": None}
    prefecture(office, "--carry", "白川")
    assert office.levels() == {"35208": None, "35212": 0}
    prefecture(office)
    assert office.levels()["35212"] == 0


def test_at_a_terminal_staff_are_asked_which_rivers_they_carry(office, monkeypatch):
    monkeypatch.setattr(import_stations, "_attended", lambda: True)
    assert "Not carried on this site: 白川" in prefecture(office, typed="7\n１\n")
    assert office.levels() == {"35208": 0, "35212": None}


@pytest.mark.parametrize(("fetch", "levels"), [({}, [0, 0]), ({"areas": ["2"]}, [None, 0])])
def test_a_river_that_the_site_fetches_is_carried(office, fetch, levels):
    office.write("site.yaml", {"fetch": fetch})
    prefecture(office)
    assert list(office.levels().values()) == levels
