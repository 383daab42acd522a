from tests.office import AREA, SOON, flood, gauge, station


def test_what_touches_the_present_is_said_first_and_last_and_never_cut(office):
    for number in range(12):
        bridge = gauge(f"橋{number}", f"356{number:02}")
        office.river(bridge, code=f"r{number}", name=f"川{number}")
        office.issue(flood(1, 3, station(bridge["name"], 3), area=f"r{number}"))
    office.issue(flood(2, 4, station("橋0", 4), area="r0", draft=True))
    lines = [line for line in office.build(now=SOON).splitlines() if not line.startswith("Pages: ")]
    assert "012.yaml:1: warning: This is a draft" in lines[0]
    assert lines[-2].startswith("ATTENTION bulletins/012.yaml: This is a draft")
    assert "the public site has not changed" in lines[-1]
    assert sum(line.startswith("  level 3") for line in lines) == 12
    assert office.check().count("No reading (furigana) is given") == 1


def test_one_error_on_many_rows_is_told_once(office):
    rows = "".join(f"{AREA},青川,橋{number},高い\n" for number in range(30))
    (office.folder / "a.csv").write_text(
        f"区域コード,区域名,観測所名,氾濫危険水位\n{rows}", "utf-8"
    )
    output = office.run("import-stations", office.folder / "a.csv", status=1).output
    assert "a.csv:2: error: 氾濫危険水位: “高い” is not a number. (and 29 more: 3, 4," in output
    assert "1 error(s)" in output
