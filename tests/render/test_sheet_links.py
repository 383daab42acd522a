from tests.office import CITY, TOWN, flood, gauge, station

PAGE = "bulletins/*/*/index.html"


def test_the_default_maps_open_at_the_gravest_station_that_has_a_position(office):
    office.river(
        gauge("上橋", CITY, position="34.5, 131.5"),
        gauge("中橋", CITY, position="北緯34°09′00″ 東経132°10′30″"),
        gauge("下橋", TOWN),
    )
    office.issue(flood(1, 4, station("上橋", 2), station("中橋", 3), station("下橋", 4))).build()
    rain, _, _, inundation = office.page(PAGE).xpath("//*[@class='references']//@href")
    assert "/kaikotan/#zoom:8/lat:34.15/lon:132.175/" in rain
    assert inundation.endswith("/ShinsuiMap/Map/?x=132.175&y=34.15&z=13")
