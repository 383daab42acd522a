"""A river's present lookup table, as a municipality frames it."""

from tests.office import AREA, CITY, SOON, TOWN, VILLAGE, flood, gauge, station, words

EMBED = f"rivers/{AREA}/embed.html"


def table(office, *flags, status=0):
    office.build(*flags, now=SOON, status=status)
    return [[words(cell) for cell in row] for row in office.page(EMBED).iter("tr")]


def test_on_a_calm_day_it_shows_which_station_covers_whom(office):
    assert table(office.river()) == [
        ["市区町村＼観測所", "上橋", "下橋"],
        ["東市発表なし", "対象", "対象外"],
        ["西市発表なし", "対象", "対象"],
        ["南町発表なし", "対象外", "対象"],
    ]
    assert "この川は発表なし安全という意味ではありません" in office.text(EMBED)


def test_it_gives_this_rivers_levels_with_their_time_and_issuer(office):
    office.river().river(code="2", name="赤川").issue(flood(1, 3), flood(1, 5, area="2"))
    assert table(office)[1:] == [
        ["東市レベル3相当", "3", "対象外"],
        ["西市レベル3相当", "3", "2未満"],
        ["南町レベル2未満", "対象外", "2未満"],
    ]
    assert "警戒レベル3相当7月10日1時10分青川事務所発表この川だけの表です" in office.text(EMBED)


def test_a_doubt_keeps_the_warning_and_takes_away_below_two(office):
    office.river().issue(flood(1, 4), flood(2, 3, unknown_key=1))
    assert table(office, "--keep-going", status=3)[2:] == [
        ["西市レベル4相当（最新か不明）", "4", "不明"],
        ["南町不明", "対象外", "不明"],
    ]
    assert "最新の状況を確認できません。新しい発表を" in office.text(EMBED)


def test_the_stations_of_a_lost_bulletin_are_unknown_and_not_those_of_the_one_before(office):
    office.river().issue(flood(1, 2), flood(2, 5)).build(now=SOON)
    (office.content / "bulletins/001.yaml").unlink()
    rows = table(office, "--keep-going", status=3)
    assert rows[1] == ["東市レベル5相当（最新か不明）", "不明", "対象外"]


def test_a_station_with_a_bulletin_and_a_notice_stands_once_at_the_higher(office):
    notice = {"type": "water_level", "area": AREA, "serial": 1, "event": "danger", "level": 4}
    times = {"issued": "2026-07-10 02:10", "observed": "2026-07-10 02:00"}
    office.river().issue(flood(1, 2), notice | times | {"station": "上橋"})
    assert table(office)[:2] == [
        ["市区町村＼観測所", "上橋", "下橋"],
        ["東市レベル4相当", "4", "対象外"],
    ]


def test_a_warned_station_that_covers_nobody_known_speaks_for_every_row(office):
    office.river(gauge("上橋"), gauge("下橋", CITY)).issue(flood(1, 4, station("上橋", 4)))
    assert table(office)[1] == ["東市レベル4相当", "4", "2未満"]
    assert "上橋の対象の市区町村は、分かっていません" in office.text(EMBED)


def test_a_ward_has_its_citys_level(office):
    office.river(gauge("上橋", "34100"), gauge("下橋", "34101")).issue(flood(1, 4))
    assert table(office)[2] == ["第34101市レベル4相当", "対象外", "2未満"]


def test_a_river_that_is_not_carried_or_is_retired_never_says_no_bulletin(office):
    assert table(office.river(carried=False))[1] == ["東市掲載対象外", "対象", "対象外"]
    assert "発表なし" not in office.text(EMBED)
    assert table(office.river(retired=True)) == []
    assert "この区域の発表は、終了しました" in office.text(EMBED)
    assert "発表なし" not in office.text(EMBED)


def test_a_municipality_that_is_taken_off_is_told_so_where_its_row_was(office):
    office.river().build(now=SOON)
    table(office.river(gauge("上橋", TOWN, VILLAGE)))
    assert "この川の対象でなくなった市区町村：東市" in office.text(EMBED)
    assert "rivers/" not in office.text(f"municipalities/{CITY}/share.html")


def test_after_an_all_clear_it_says_when_that_came(office):
    table(office.river().issue(flood(1, 3), flood(2, 0)))
    assert "令和8年7月10日2時10分に解除" in office.text(EMBED)
    table(office.issue(flood(2, 0, action="cancel", sent="2026-07-10 02:30")))
    assert "に解除" not in office.text(EMBED)


def test_a_coast_is_not_called_a_river(office):
    table(office.river(name="青海岸"))
    assert "この区域は発表なし" in office.text(EMBED)
    assert "この川" not in office.text(EMBED)
