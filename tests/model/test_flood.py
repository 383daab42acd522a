import pytest

from builder.model.flood import tagged_level
from tests.office import flood, words


@pytest.mark.parametrize(
    ("text", "level"),
    [
        ("【警戒レベル４相当】a", 4),
        ("（訂正）【警戒レベル４相当】a", 4),
        ("〔継続〕 《氾濫発生》[警戒レベル 5 相当]a", 5),
        ("**【訓練［甲］】(警戒レベル3)**", 3),
        ("〔警戒レベル５相当から２に切替〕【警戒レベル２】", 2),
        ("【警戒レベル２解除】", None),
        ("今後、【警戒レベル４相当】となる見込み", None),
    ],
)
def test_the_tag_of_a_main_text(text, level):
    assert tagged_level(text) == level


def test_special_and_emergency_bulletins(office):
    office.river().issue(flood(1, 3, special=True), flood(2, 4, stations=[])).build()
    assert words(office.page("bulletins/*/*-1/index.html").find_class("stamps")[0]) == "正規臨時"
    assert [h.text for h in office.page("bulletins/*/*-2/index.html").iter("h2")] == [
        "見出し",
        "警戒レベル相当情報等早見表",
    ]
