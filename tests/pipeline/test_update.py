import os
import random
import shutil
import time
from contextlib import closing

import pytest

from benchmark import archive
from builder.model.times import parse_time
from builder.pipeline import files as content_files
from builder.pipeline.build import Builder, Options
from builder.render import search
from tests.agency import eventually
from tests.office import AREA, CITY, SOON, broken_links, flood, gauge, snapshot, station
from tests.seeds import seeds

pytestmark = pytest.mark.usefixtures("new_files_are_trusted")


@pytest.mark.parametrize("seed", seeds(3, in_ci=2))
def test_after_any_edits_the_incremental_site_equals_a_fresh_one(office, seed):
    rng = random.Random(seed)
    rivers = [river for river, _ in archive.write_archive(office.content, seed, 3, 11)]

    def some(pattern):
        return rng.choice(sorted(office.content.glob(pattern)))

    def add():
        river = rng.choice(rivers)
        record = archive.bulletin(rng, river, rng.randrange(16))
        office.write(
            f"bulletins/{river.code}/{rng.random()}.xml", archive.as_telegram(record, river)
        )

    def warn():
        river = rng.choice(rivers)
        keys = {
            "station": river.stations[0].name,
            "stage": "出動",
            "issuers": ["本局"],
            "issued": f"2026-06-{rng.randint(1, 28)} 1:00",
        }
        office.issue({"type": "flood_fighting", "area": river.code, "serial": 1, **keys})

    def edit(pattern, old, new):
        path = some(pattern)
        path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))

    changes = [
        add,
        add,
        warn,
        warn,
        lambda: some("bulletins/*/*").unlink(),
        lambda: (path := some("bulletins/*/*")).rename(path.with_stem(str(rng.random()))),
        lambda: edit("bulletins/*/*", "見込み", "見通し"),
        lambda: edit("bulletins/*/*", "e", "?"),
        lambda: edit("rivers/*", "市\n", "町\n"),
        lambda: some("rivers/*").unlink(),
        lambda: office.write(
            "site.yaml", {"title": f"題{rng.random()}", "sample": rng.random() < 0.5}
        ),
        lambda: office.write("readings.yaml", {"氾濫": "はんらん"}),
        lambda: office.write("pages/a.md", f"# 頁{rng.random()}\n"),
        lambda: office.write("layouts/parts/meaning.html", f"<p>{rng.random()}</p>"),
        lambda: office.write("assets/base.css", f"p{{margin:{rng.random()}px}}"),
        lambda: rng.choice(sorted(office.out.rglob("*.html"))).write_text("tampered"),
        lambda: shutil.rmtree(office.out / "municipalities"),
    ]
    office.build()
    for minute, change in enumerate(rng.sample(changes, len(changes))):
        change()
        keys = {"now": f"2026-12-01 09:{minute:02}", "status": None}
        office.build("--keep-going", "--forget", **keys)
        office.assert_same_as_fresh("--keep-going", **keys)
    assert broken_links(office.out) == []


def wait_until_trusted(path):
    eventually(lambda: time.time_ns() - path.stat().st_ctime_ns > content_files._SETTLED_NS)


def test_an_edit_that_keeps_size_and_time_is_seen(office):
    path = office.river().write("bulletins/a.yaml", flood(1, 2))
    wait_until_trusted(path)
    assert office.levels()[CITY] == 2
    before = path.stat()
    office.write("bulletins/a.yaml", flood(1, 4))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    wait_until_trusted(path)
    assert path.stat().st_size == before.st_size
    assert office.levels()[CITY] == 4


def test_the_archive_is_repaired_after_the_news_is_ready_to_send(office):
    office.river().issue(flood(1, 2), flood(2, 3)).build(now=SOON)
    old = office.one("bulletins/*/*-1/bulletin.json")
    old.write_text("edited")
    with closing(Builder(Options(office.content, office.out, charts=False, pdfs=False))) as builder:
        first, last = [(s.writes, old.read_text("utf-8")) for s in builder.stages(parse_time(SOON))]
    # The further write is what has the site sent again.
    assert first == (last[0] - 1, "edited")
    office.assert_same_as_fresh(now=SOON)


@pytest.mark.parametrize("change", ["a warning", "a river that is not carried"])
def test_an_old_copy_of_a_municipalitys_page_is_repaired_before_the_send(office, change):
    office.river().build(now=SOON)
    page = office.out / f"municipalities/{CITY}/index.html"
    calm = page.read_bytes()
    if change == "a warning":
        office.issue(flood(1, 3))
    else:
        office.river(gauge("白橋", CITY), code="2", name="白川", carried="false")
    office.build(now=SOON)
    current = page.read_bytes()
    page.write_bytes(calm)
    with closing(Builder(Options(office.content, office.out, charts=False, pdfs=False))) as builder:
        sent = [page.read_bytes() for _ in builder.stages(parse_time(SOON))]
    assert sent[0] == current != calm


def test_an_unchanged_area_is_not_written_again(office):
    office.river().river(gauge("白橋", "35999"), code="2", name="白川").issue(flood(1)).build()
    kept = office.one("bulletins/*/*/index.html").stat()
    office.issue(flood(1, 3, station("白橋", 3), area="2")).build()
    assert office.one(f"bulletins/{AREA}/*/index.html").stat().st_ctime_ns == kept.st_ctime_ns


def test_the_search_is_rendered_again_for_a_new_name_and_not_for_a_new_level(office, monkeypatch):
    office.river(gauge("上橋", CITY)).issue(flood(1, 2)).build()
    with monkeypatch.context() as patch:
        patch.delattr(search, "places_script")
        office.issue(flood(2, 3)).build()
    city = {"code": CITY, "name": "東市", "districts": ["川端町"]}
    office.issue(flood(3, 3, station("上橋", 3, municipalities=[city]))).build()
    assert "川端町" in (office.out / "places.js").read_text(encoding="utf-8")


def test_one_bulletin_changes_the_pages_of_its_own_places_and_a_fixed_few(office):
    for number in range(3):
        towns = [f"0{number + 1}{n}" for n in range(201, 241)]
        office.river(
            gauge("橋", towns[0]), gauge("堰", *towns), code=str(number), name=f"{number}川"
        )
    office.issue(*(flood(1, 3, station("橋", 3), area=area) for area in "01")).build(now=SOON)
    before = snapshot(office.out)
    office.issue(flood(2, 0, station("橋", 0), area="0")).build(now="2026-07-10 23:40")
    changed = {path for path, data in snapshot(office.out).items() if data != before.get(path)}
    its_places = ("bulletins/0/", "rivers/0/", "municipalities/01")
    assert {path for path in changed if not path.startswith(its_places)} == {
        *(f"{name}/index.html" for name in ("hayamihyo", "municipalities", "rivers", "warnings")),
        *("index.html", "feed.xml", "latest.json", "status.csv", "status.json", ".hayami-files"),
        *("easy.html", "en.html", "history/index.html", "history/2026.csv"),
    }
    made = [office.json(f"municipalities/0{n}201/status.json")["generated_at"] for n in (1, 2)]
    assert [time[11:16] for time in made] == ["23:40", "23:30"]
    office.assert_same_as_fresh(now="2026-07-10 23:40")


def test_at_every_step_of_a_build_no_link_is_broken(office, monkeypatch):
    """A kill leaves the site as it stands between two renames or removals."""
    steps = []

    def watched(call):
        def step(*arguments, **keys):
            call(*arguments, **keys)
            if str(office.out) in str(arguments[0]):
                steps.append(broken_links(office.out))

        return step

    for name in ("replace", "unlink"):
        monkeypatch.setattr(os, name, watched(getattr(os, name)))
    office.river().issue(flood(1), flood(1, status="訓練")).write("pages/a.md", "# 頁\n")
    office.build()
    office.river(gauge("白橋", "35999"), code="2", name="白川").issue(
        flood(1, 3, station("白橋", 3), area="2")
    ).build()
    office.write("site.yaml", {"languages": ["ko", "vi"]})
    office.build()
    for name in (f"rivers/{AREA}.yaml", "bulletins/000.yaml", "bulletins/001.yaml", "pages/a.md"):
        (office.content / name).unlink()
    office.build("--keep-going", status=3)
    office.build("--forget")
    assert len(steps) > 100
    assert [broken for broken in steps if broken] == []
