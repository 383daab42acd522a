from tests.office import CITY, VILLAGE, flood, words


def test_the_lookup_tables_mark_and_its_footnote_come_together(office):
    def overflow(code, name):
        return [{"site": "左岸", "municipalities": [{"code": code, "name": name}]}]

    office.river().issue(flood(1, 5, overflows=overflow(CITY, "東市")))
    office.issue(flood(2, 5, overflows=overflow(VILLAGE, "南町"))).build()
    # 東市 has level 5 from its station's column. 南町 has it from the overflow alone.
    for serial, marks in ((1, 0), (2, 1)):
        (section,) = office.page(f"bulletins/*/*-{serial}/index.html").find_class("lookup-section")
        assert words(section.find(".//table")).count("※") == marks
        assert [words(note)[0] for note in section.find_class("footnote")] == ["※"] * marks
