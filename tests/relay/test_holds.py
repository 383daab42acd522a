import pytest

from builder.output.site_folder import published_site
from tests.office import Office, flood, station
from tests.relay.simulated import said


def test_an_all_clear_that_is_behind_the_host_is_held(city):
    other = Office(city.folder / "other").river().issue(flood(1, 3), flood(2, 5))
    other.build(now="2026-07-10 02:20")
    city.on_host = published_site(other.out).areas
    state = city.issue(flood(1, 3), flood(2, 0, issued="2026-07-10 03:10")).settle()
    assert (city.news(), city.host_asked) == ([], 1)
    assert "NOT mailed to city" in said(state.unsent) and "catch-up" in said(state.unsent)
    assert "保留" in city.logged("refused")[0].detail
    city.on_host = {}
    assert city.watch(60, woken=False).unsent == ()
    assert city.news() == [("city", "解除")]


def test_what_stands_again_after_a_removal_is_held_while_the_host_shows_more(city):
    other = Office(city.folder / "other").river().issue(flood(1, 2), flood(2, 3))
    other.build(now="2026-07-10 02:20")
    city.issue(flood(1, 2)).build_now()
    city.settle()
    city.issue(flood(3, 4)).settle()
    (city.content / "bulletins/001.yaml").unlink()
    city.on_host = published_site(other.out).areas
    assert "catch-up" in said(city.settle().unsent)
    assert city.news() == [("city", "2"), ("city", "4")]


def test_the_host_is_not_asked_about_what_is_built_or_cannot_lower_a_level(city):
    city.issue(flood()).build_now()
    city.settle()
    city.issue(flood(2, 5, station("上橋", 5), station("下橋", 5))).settle()
    assert (city.news(), city.host_asked) == ([("city", "2"), ("city", "5")], 0)


@pytest.mark.parametrize("way_out", ["mended", "--keep-going"])
def test_while_the_build_is_refused_a_rise_is_mailed_and_a_fall_is_held(city, way_out):
    city.issue(flood(1, 3)).build_now()
    bad = city.write("pages/bad.md", b"\xff\xff\0")
    city.issue(flood(2, 4)).settle()
    assert "cannot be built" in said(city.issue(flood(3, 0)).settle().unsent)
    assert city.news() == [("city", "4")]
    if way_out == "mended":
        bad.unlink()
    else:
        city.build_now(way_out, status=3)
    assert city.watch(1, woken=False).unsent == ()
    assert city.news() == [("city", "解除")]


def test_a_fall_waits_while_a_build_has_registered_it_and_not_yet_written_the_site(city):
    city.issue(flood(1, 4)).build_now()
    city.issue(flood(2, 0)).build(now="2026-07-10 03:20", out=city.folder / "unfinished")
    city.building, city.queue = True, city.new_queue(pdfs=False)
    assert not city.watch(5).settled and city.news() == []
    city.build_now()
    city.watch(1, woken=False)
    assert city.news() == [("city", "解除")]


def test_a_lower_record_is_held_while_a_higher_one_is_missing(city):
    city.issue(flood(), flood(2, 4)).build_now()
    (city.content / "bulletins/001.yaml").unlink()
    assert "missing or out of order" in said(city.settle().unsent)
    assert city.news() == []


def test_of_two_records_in_disorder_only_the_higher_is_mailed(city):
    city.issue(flood(1, 3), flood(2, 4), flood(2, 2, issued="2026-07-10 03:10"))
    assert "missing or out of order" in said(city.settle().unsent)
    assert city.news() == [("city", "4")]
