from builder.render import search
from builder.sources import postal
from tests.office import SOON, flood, gauge


def test_a_bulletin_does_not_read_the_postal_data_again_even_for_a_new_municipality(
    office, calls_of
):
    postal._pickled_addresses.cache_clear()  # so that this build fills the cache on disk
    office.river(gauge("上橋", "35208")).issue(flood(1, 2)).build(now=SOON)
    files = [office.out / search.neighbourhoods_path("35208"), office.out / "assets/postal.js"]
    before = [(path.stat().st_ino, path.stat().st_mtime_ns) for path in files]
    postal._pickled_addresses.cache_clear()
    read = calls_of(postal, "_rows")
    office.issue(flood(2, 3)).build(now=SOON)
    wagi = {"code": "35321", "name": "和木町"}
    office.issue(flood(3, 5, overflows=[{"site": "左岸", "municipalities": [wagi]}]))
    office.build(now=SOON)
    assert read == []
    assert [(path.stat().st_ino, path.stat().st_mtime_ns) for path in files] == before
    assert "瀬田" in (office.out / search.neighbourhoods_path("35321")).read_text("utf-8")
