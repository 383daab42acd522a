"""Incremental builds, and builds that are stopped, crowded or misdirected."""

import errno
import os
import random
import shutil
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest

from benchmark import archive
from builder.model.times import parse_time
from builder.output.site_folder import SiteFolder, published_site
from builder.pipeline import files as content_files
from builder.pipeline.build import Builder, Options
from builder.render import search
from builder.system.cache import cache_folder
from tests.office import (
    AREA,
    CITY,
    NOW,
    SOON,
    TOWN,
    VILLAGE,
    broken_links,
    flood,
    gauge,
    snapshot,
    station,
)

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, signals or limits")


@pytest.fixture(autouse=True)
def _trust_new_files(monkeypatch):
    """So that the files of a test are old enough to be skipped by their signature."""
    monkeypatch.setattr(content_files, "_SETTLED_NS", 20_000_000)


@pytest.mark.parametrize("seed", range(3))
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


def test_an_edit_that_keeps_size_and_time_is_seen(office):
    path = office.river().write("bulletins/a.yaml", flood(1, 2))
    time.sleep(0.05)
    assert office.levels()[CITY] == 2
    before = path.stat()
    office.write("bulletins/a.yaml", flood(1, 4))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    time.sleep(0.05)
    assert path.stat().st_size == before.st_size
    assert office.levels()[CITY] == 4


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:50] + b"?" + data[51:]]
)
def test_a_damaged_cache_changes_nothing(office, damage):
    office.river().issue(flood(1), flood(2)).build()
    for path in cache_folder(office.out).rglob("*"):
        if path.is_file():
            path.write_bytes(damage(path.read_bytes()))
    (office.content / "bulletins/001.yaml").unlink()
    office.build(status=1)
    office.build("--forget")
    office.assert_same_as_fresh()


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
    own = ("bulletins/0/", "rivers/0/", "municipalities/01")
    assert {path for path in changed if not path.startswith(own)} == {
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
    for name in (f"rivers/{AREA}.yaml", "bulletins/000.yaml", "bulletins/001.yaml", "pages/a.md"):
        (office.content / name).unlink()
    office.build("--keep-going", status=3)
    office.build("--forget")
    assert len(steps) > 100
    assert [broken for broken in steps if broken] == []


@pytest.mark.parametrize("writes", [0, 7, 19, 33])
def test_a_full_disk_is_reported_and_the_next_build_repairs_all(office, monkeypatch, writes):
    office.river().issue(flood(1), flood(2, 3))
    budget, replace = iter(range(writes)), SiteFolder._replace

    def failing(site, path, data):
        if next(budget, None) is None:
            (site.root / ".hayami-partial").write_bytes(data[:10])
            with (site.root / ".hayami-files").open("ab") as ledger:
                ledger.write(b"half/a/li")
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(site, path, data)

    with monkeypatch.context() as patch:
        patch.setattr(SiteFolder, "_replace", failing)
        assert "Free some disk space" in office.build(status=1)
    assert all(path.read_bytes().endswith(b"</html>") for path in office.out.rglob("*.html"))
    (office.content / "bulletins/001.yaml").unlink()
    office.build("--forget")
    office.assert_same_as_fresh()


def start(office, now=NOW):
    line = office.command_line("build", "--no-browser", "--now", now)
    return subprocess.Popen(
        line, cwd=office.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )


def test_a_killed_build_is_repaired_and_two_at_once_do_not_mix(office):
    archive.write_archive(office.content, 1, 20, 260)  # enough to use the worker processes
    with start(office) as build:
        while not list(office.out.glob("bulletins/*")):
            assert build.poll() is None
            time.sleep(0.005)
        build.kill()
    assert broken_links(office.out) == []
    times = (NOW, "2026-12-02T09:00:00+09:00")
    assert [build.wait(300) for build in [start(office, now) for now in times]] == [0, 0]
    office.assert_same_as_fresh(now=office.json("status.json")["generated_at"])


def test_keep_going_marks_the_bad_records_area_as_unknown(office):
    office.river().river(gauge("白橋", "35999"), code="2", name="白川")
    office.issue(flood(1, 2), flood(1, 3, station("白橋", 3), area="2"), flood(2, 4, level_="x"))
    assert "UNKNOWN  青川" in office.build("--keep-going", status=3)
    status = office.json("status.json")["municipalities"]
    assert {town["code"]: town["level"] for town in status} == {
        CITY: None,
        TOWN: None,
        VILLAGE: None,
        "35999": 3,
    }
    assert "最新かどうか、確認できません" in office.text(f"bulletins/{AREA}/*/index.html")
    assert office.page(f"municipalities/{CITY}/index.html").xpath(
        "//main//a[contains(@href, 'jma.go.jp')]"
    )


@pytest.mark.parametrize(
    "bad", [b"\xff\xfe\0", flood(2, area="990000000109"), "type: flood\narea: 9900"]
)
def test_keep_going_marks_the_whole_site_when_the_area_cannot_be_told(office, bad):
    office.river().issue(flood(1, 2), bad).build("--keep-going", status=3)
    assert {town["level"] for town in office.json("status.json")["municipalities"]} == {None}
    assert "すべての河川の最新の状況を確認できません" in office.text("index.html")
    (office.content / "bulletins/001.yaml").unlink()
    assert office.levels()[CITY] == 2


def test_keep_going_past_a_bad_river_with_no_records_leaves_the_rest_known(office):
    office.river().river(code="2", name="白川", form="x").issue(flood(1, 3))
    assert "level 3  青川" in office.build("--keep-going", status=3)


def test_keep_going_still_needs_sound_settings(office):
    office.river().write("site.yaml", "sample: perhaps")
    office.build("--keep-going", status=1)
    assert not office.out.exists()


def test_out_must_be_a_folder_of_our_own(office):
    office.river()
    (office.folder / "papers").mkdir()
    (office.folder / "papers/index.html").write_text("mine")
    before = snapshot(office.folder)
    for out in (office.content, office.content / "site", office.folder, office.folder / "papers"):
        office.build(out=out, status=2)
    assert snapshot(office.folder) == before


def test_only_our_own_files_are_removed(office):
    office.river().build()
    for path in (office.out / "CNAME", office.folder / "outside"):
        path.write_text("mine")
    with (office.out / ".hayami-files").open("a") as ledger:
        ledger.write("../outside\n")
    office.build()
    assert (office.out / "CNAME").read_text() == (office.folder / "outside").read_text() == "mine"


@posix
def test_no_link_leads_out_of_the_content_or_the_site(office):
    outside = office.folder / "outside"
    outside.mkdir()
    (outside / "a.yaml").write_text("secret")
    office.river().build()
    link = office.content / "bulletins/a.yaml"
    link.symlink_to(outside / "a.yaml")
    assert "does not lead to a file inside" in office.build(status=1)
    link.unlink()
    (office.out / "bulletins").symlink_to(outside)
    office.issue(flood(1)).build(status=2)
    assert list(snapshot(outside)) == ["a.yaml"]


@pytest.mark.parametrize(
    "change",
    [lambda path: path.write_text("edited"), Path.unlink, lambda path: path.rename(f"{path}.old")],
)
def test_a_builder_can_tell_whether_a_file_has_changed_since_it_read_them(office, change):
    office.river().issue(flood(1, 2))
    with closing(Builder(Options(office.content, office.out))) as builder:
        builder.read(parse_time(SOON))
        assert not builder.files_changed()
        change(next(office.content.glob("bulletins/*.yaml")))
        assert builder.files_changed()


def test_a_bulletin_that_is_no_longer_published_goes_while_another_is_lost(office, monkeypatch):
    office.river().issue(flood(1, 2), flood(2, 3), flood(3, 4)).build(now=SOON)
    first = f"bulletins/{AREA}/20260710-0110-1/"
    site = published_site(office.out)
    without_it = site._replace(paths=site.paths - {first})
    monkeypatch.setattr("builder.pipeline.content_reader.published_site", lambda _: without_it)
    for name in ("000.yaml", "002.yaml"):
        (office.content / "bulletins" / name).unlink()
    office.build("--keep-going", status=3, now=SOON)
    assert sorted(path.name[-1] for path in office.out.glob("bulletins/*/*")) == ["2", "3"]
