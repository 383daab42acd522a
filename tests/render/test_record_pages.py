from tests.office import AREA, SOON, flood, words


def test_only_the_withdrawn_bulletin_is_marked(office):
    office.river().issue(flood(1), flood(2, 3, action="取消"), flood(3, 4)).build(now=SOON)
    listed = office.page(f"rivers/{AREA}/*/index.html").find_class("entries")[0]
    assert ["取消" in words(item) for item in listed] == [False, True, False]
