import pytest

from tests.office import flood, words

PAGE = "bulletins/*/*/index.html"


@pytest.mark.parametrize(
    ("level", "keys", "line"),
    [
        (4, {}, "青川事務所・青気象台共同発表"),
        (5, {}, "青川事務所／青気象台発表"),
        (5, {"name": "氾濫発生情報"}, "青川事務所・青気象台共同発表"),
    ],
)
def test_issuers_are_named_as_on_jmas_sheet_of_that_kind(office, level, keys, line):
    office.river().issue(flood(1, level, issuers=["青川事務所", "青気象台"], **keys)).build()
    assert words(office.page(PAGE).find_class("issued")[0]).endswith(line)


def test_the_level_is_read_before_anything_else_on_the_sheet(office):
    office.river().issue(flood(1, 4)).build()
    assert words(office.page(PAGE).find_class("sheet")[0]).startswith("（警戒レベル４相当情報）")


def stamps(office):
    pages = sorted(office.out.glob("bulletins/*/*/index.html"))
    paths = [path.relative_to(office.out).as_posix() for path in pages]
    return sorted(words(office.page(path).find_class("stamps")[0]) for path in paths)


def test_neither_a_withdrawn_bulletin_nor_its_withdrawal_is_stamped_regular(office):
    office.river().issue(flood(1), flood(2, 3)).build()
    assert stamps(office) == ["正規", "正規"]
    office.issue(flood(2, 3, action="cancel", issued="2026-07-10 02:30")).build()
    assert stamps(office) == ["取消", "取消", "正規"]


def test_a_correction_is_stamped_regular_and_what_it_corrects_is_not(office):
    office.river().issue(flood(1), flood(1, 3, action="correction", issued="2026-07-10 01:30"))
    office.build()
    assert stamps(office) == ["正規訂正", "訂正前"]
