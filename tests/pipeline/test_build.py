from contextlib import closing
from pathlib import Path

import pytest

from builder.model.times import parse_time
from builder.output.site_folder import published_site
from builder.pipeline.build import Builder, Options
from tests.office import AREA, CITY, SOON, TOWN, VILLAGE, flood, gauge, station

pytestmark = pytest.mark.usefixtures("new_files_are_trusted")


def test_keep_going_marks_the_bad_records_area_as_unknown(office):
    office.river().river(gauge("白橋", "35999"), code="2", name="白川")
    office.issue(flood(1, 2), flood(1, 3, station("白橋", 3), area="2"), flood(2, 4, level_="x"))
    assert "UNKNOWN  青川" in office.build("--keep-going", status=3)
    status = office.json("status.json")["municipalities"]
    assert {town["code"]: town["level"] for town in status} == {
        CITY: None,
        TOWN: None,
        VILLAGE: None,
        "35999": 3,
    }
    assert "最新かどうか、確認できません" in office.text(f"bulletins/{AREA}/*/index.html")
    assert office.page(f"municipalities/{CITY}/index.html").xpath(
        "//main//a[contains(@href, 'jma.go.jp')]"
    )


@pytest.mark.parametrize(
    "bad", [b"\xff\xfe\0", flood(2, area="990000000109"), "type: flood\narea: 9900"]
)
def test_keep_going_marks_the_whole_site_when_the_area_cannot_be_told(office, bad):
    office.river().issue(flood(1, 2), bad).build("--keep-going", status=3)
    assert {town["level"] for town in office.json("status.json")["municipalities"]} == {None}
    assert "すべての河川の最新の状況を確認できません" in office.text("index.html")
    (office.content / "bulletins/001.yaml").unlink()
    assert office.levels()[CITY] == 2


def test_keep_going_past_a_bad_river_with_no_records_leaves_the_rest_known(office):
    office.river().river(code="2", name="白川", form="x").issue(flood(1, 3))
    assert "level 3  青川" in office.build("--keep-going", status=3)


def test_keep_going_still_needs_sound_settings(office):
    office.river().write("site.yaml", "sample: perhaps")
    office.build("--keep-going", status=1)
    assert not office.out.exists()


@pytest.mark.parametrize(
    "change",
    [lambda path: path.write_text("edited"), Path.unlink, lambda path: path.rename(f"{path}.old")],
)
def test_a_builder_can_tell_whether_a_file_has_changed_since_it_read_them(office, change):
    office.river().issue(flood(1, 2))
    with closing(Builder(Options(office.content, office.out))) as builder:
        builder.read(parse_time(SOON))
        assert not builder.files_changed()
        change(next(office.content.glob("bulletins/*.yaml")))
        assert builder.files_changed()


def test_a_bulletin_that_is_no_longer_published_goes_while_another_is_lost(office, monkeypatch):
    office.river().issue(flood(1, 2), flood(2, 3), flood(3, 4)).build(now=SOON)
    first = f"bulletins/{AREA}/20260710-0110-1/"
    site = published_site(office.out)
    without_it = site._replace(paths=site.paths - {first})
    monkeypatch.setattr("builder.pipeline.content_reader.published_site", lambda _: without_it)
    for name in ("000.yaml", "002.yaml"):
        (office.content / "bulletins" / name).unlink()
    office.build("--keep-going", status=3, now=SOON)
    assert sorted(path.name[-1] for path in office.out.glob("bulletins/*/*")) == ["2", "3"]
