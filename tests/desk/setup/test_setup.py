from builder.imports.new_site import scaffold
from tests.desk.setup.pages import NEXT
from tests.officer import Officer, open_desk


def test_a_new_desk_opens_at_the_first_step_that_is_left(tmp_path):
    scaffold(tmp_path / "content")
    with open_desk(tmp_path) as opened:
        officer = Officer(*opened).go("/")
        assert officer.page.findtext(".//h1") == "サイトの設定"
        officer.press(NEXT, {"publisher": "青川事務所"}).go("/")
        assert officer.page.findtext(".//h1") == "区域を登録する"
