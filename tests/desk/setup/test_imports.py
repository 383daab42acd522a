import io

from tests.desk.setup.pages import LIST, NEXT
from tests.office import AREA, words
from tests.officer import Officer, open_desk


def test_areas_are_chosen_from_a_table(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with open_desk(tmp_path_factory.mktemp("empty")) as opened:
        officer = Officer(*opened).go("/").press(NEXT)
        officer.press("読み込む", {"tables": (io.BytesIO(LIST.encode("cp932")), "一覧.csv")})
        officer.press("登録する", {"area": AREA})
    ours, other = map(words, officer.page.xpath("//ul[@class='areas']/li"))
    assert "未入力：基準水位（上橋、下橋）" in ours and "白川" in other and "掲載対象外" in other
