from tests.office import SOON, words


def test_the_table_of_a_new_site_is_dated_on_paper(office):
    office.river().build(now=SOON)
    (date,) = office.page("hayamihyo/index.html").xpath("//p[@class='note on-paper']")
    assert words(date) == "令和8年7月10日に作成"
