import pytest

from tests.desk.screens import drafted, levels_on_host, the_draft
from tests.drafts import read_yaml
from tests.office import AREA, CITY


def test_an_edit_does_not_silently_undo_anothers(office, officer):
    drafted(officer)
    path = the_draft(office)
    path.write_text(path.read_text("utf-8").replace("4.3", "4.9"), "utf-8")
    assert officer.press("保存", {"notice": "私の注意"}).status == 200
    assert all(words in path.read_text("utf-8") for words in ("4.9", "私の注意"))
    path.write_text(theirs := path.read_text("utf-8").replace("私の注意", "相手の注意"), "utf-8")
    assert (
        "ほかの人が「相手の注意」に変えました" in officer.press("保存", {"notice": "直した"}).text
    )
    address, data = officer.form("保存")
    officer.post(address, data | {"act": "autosave"})
    assert path.read_text("utf-8") == theirs
    assert officer.post(address, data).status == 200
    assert "直した" in path.read_text("utf-8")


@pytest.mark.parametrize(
    "typed", ["増水して\n  います", ">-\n  増水して\n  います", '"増水して\n  います"']
)
def test_a_draft_with_text_wrapped_by_hand_is_issued(office, officer, typed):
    drafted(officer)
    path = the_draft(office)
    path.write_text(path.read_text("utf-8").replace("notice:", f"notice: {typed}"), "utf-8")
    officer.go(officer.address).issue()
    assert levels_on_host(office)[CITY] == 4
    assert "増水しています" in office.text("bulletins/*/*/index.html")


def test_a_list_may_be_left_without_rows(officer):
    officer.go(f"/real/start/{AREA}/flood_overview/next").draft().press("add:offices")
    officer.press("保存", {"sites.0.overview": "増水している"}).issue()
    assert "増水している" in officer.follow("印刷用のページを開く").text


def test_what_is_typed_with_its_marks_apart_is_stored_composed(officer):
    officer.go(f"/real/start/{AREA}/flood_overview/next").draft({"who": "\ufa19か\u3099"})
    assert officer.desk.logbook.lines()[-1].who == "\ufa19が"


def test_text_pasted_from_word_is_saved_without_its_control_characters(office, officer):
    drafted(officer, rain_text="雨が\x07続きます。").press("保存", {"notice": "一行目\x0b二行目"})
    saved = read_yaml(the_draft(office))
    assert (saved["rainfall"]["text"], saved["notice"]) == ("雨が続きます。", "一行目\n二行目")
