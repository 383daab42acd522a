"""A damaged ledger or page is made again, and nobody else's file is touched."""

import random
import shutil
from contextlib import closing

import pytest

from builder.model.times import parse_time
from builder.output.addresses import files_at_hayamis_addresses
from builder.output.site_folder import SiteFolder, published_site
from builder.pipeline.build import Builder, Options
from builder.system.cache import cache_folder
from builder.system.clock import Clock
from tests.office import AREA, CITY, SOON, flood
from tests.output.folders import copy, public_files
from tests.output.power import DAMAGE

LEDGER = ".hayami-files"
STRANGERS = (
    "notes.txt",
    "bulletins/memo.txt",
    "assets/theirs.js",
    "pages/theirs/index.html",
    "rivers/photos/index.html",
    f"bulletins/{AREA}/20260710-0110-1/memo.pdf",
)


def build(office, at_each_stage=lambda: None):
    options = Options(office.content, office.out, charts=False, pdfs=False, forget=True)
    with closing(Builder(options)) as builder:
        for _ in builder.stages(parse_time(SOON)):
            at_each_stage()


def leave(folder, name):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text("another's")


def take_back(folder, names):
    for name in names:
        assert (folder / name).read_text() == "another's"
        (folder / name).unlink()
    for path in sorted(folder.rglob("*"), reverse=True):
        if path.is_dir() and not any(path.iterdir()):
            path.rmdir()


def assert_as_fresh(office, served):
    office.assert_same_as_fresh(now=SOON)
    assert public_files(served) == public_files(office.out)
    assert (served / LEDGER).read_bytes() == (office.out / LEDGER).read_bytes()


@pytest.fixture
def served(office, power):
    build(office.river().issue(flood(1, 2), flood(2, 3)))
    copy(office, office.folder / "served")
    return office.folder / "served"


@pytest.mark.parametrize("damage", DAMAGE)
def test_level_4_goes_out_past_a_damaged_ledger(office, served, power, damage):
    for folder in (office.out, served):
        power.damage(folder / LEDGER, damage)
        for name in STRANGERS:
            leave(folder, name)
    (served / "heartbeat.json").write_text("{}")
    assert len(published_site(office.out).paths) == 2
    assert not SiteFolder(office.out, office.content, Clock()).whole
    (office.content / "bulletins/000.yaml").unlink()
    build(office.issue(flood(3, 4)))
    copy(office, served)
    assert office.json(f"municipalities/{CITY}/status.json")["level"] == 4
    for folder in (office.out, served):
        take_back(folder, STRANGERS)
    assert_as_fresh(office, served)


def test_a_second_cut_during_the_recovery_is_harmless(office, served, power):
    ledger = office.out / LEDGER
    ledger.write_bytes(ledger.read_bytes().partition(b"warnings/")[0].replace(b"404.html\n", b""))
    shutil.rmtree(cache_folder(office.out))
    with power.failing_after(12):
        build(office.issue(flood(3, 4)))
    assert ledger.read_text().startswith(".\n")
    build(office)
    office.assert_same_as_fresh(now=SOON)
    leave(office.out, "pages/levels/index.html")
    office.write("pages/levels.md", "# 頁\n")
    assert "did not write" in office.build(now=SOON, status=2)


def test_every_file_that_may_have_to_be_removed_is_known_by_its_address(office, power):
    build(office.demonstration())
    listed = set((office.out / LEDGER).read_text().split())
    unknown = listed.difference(files_at_hayamis_addresses(office.out))
    assert {path.split("/")[0] for path in unknown if path.count("/") > 1} <= {"pages"}
    assert power.flushes < len(listed) / 4


def test_blank_pages_are_written_again_and_the_archives_after_the_send_starts(
    office, served, power
):
    current, old = (
        office.one(f"municipalities/{CITY}/embed.html"),
        office.one("bulletins/*/*-1/index.html"),
    )
    for path in (current, old):
        power.damage(path, "NULs")
    power.restart()
    first_bytes = []
    build(office, lambda: first_bytes.append([page.read_bytes()[:1] for page in (current, old)]))
    assert first_bytes == [[b"<", b"\0"], [b"<", b"<"]]
    copy(office, served)
    assert_as_fresh(office, served)


def test_pages_are_read_only_once_after_a_restart(office, served, power, monkeypatch):
    power.restart()
    build(office)
    read = []
    monkeypatch.setattr(SiteFolder, "has_checksum", lambda _site, paths, _sum: read.append(paths))
    build(office)
    assert read == []


def test_the_blank_page_of_a_lost_record_gets_a_stand_in(office, served, power):
    power.damage(page := office.one("bulletins/*/*-2/index.html"), "NULs")
    (office.content / "bulletins/001.yaml").unlink()
    office.build("--keep-going", now=SOON, status=3)
    assert page.read_bytes().endswith(b"</html>")


def test_a_finished_copy_and_both_ledgers_are_on_the_disk(office, served, power):
    assert [path for path in power.unflushed(served) if path.stat().st_size] == []
    assert power.is_on_disk(office.out / LEDGER)


@pytest.mark.parametrize("seed", range(3))
def test_after_any_cuts_the_site_equals_a_fresh_one(office, served, power, seed):
    chance, serials, strangers = random.Random(seed), iter(range(3, 23)), set()

    def add():
        office.issue(flood(next(serials), chance.choice([2, 3, 4])))

    def remove():
        add()
        chance.choice(sorted(office.content.glob("bulletins/*"))).unlink()

    def leave_a_file():
        strangers.add(name := chance.choice(STRANGERS))
        for folder in (office.out, served):
            leave(folder, name)

    def publish():
        build(office)
        copy(office, served)

    def cut():
        for folder in (office.out, served, office.content, cache_folder(office.out)):
            for path in power.unflushed(folder):
                is_the_tests = path.suffix == ".yaml" and path.parent.name in (
                    "bulletins",
                    "rivers",
                )
                is_a_strangers = path.relative_to(folder).as_posix() in strangers
                if not (is_the_tests or is_a_strangers) and chance.random() < 0.2:
                    power.damage(path, chance.choice(list(DAMAGE)))
        if chance.random() < 0.4:  # as an earlier release, or a share that cannot flush, leaves it
            power.damage(chance.choice([office.out, served]) / LEDGER, chance.choice(list(DAMAGE)))
        power.restart()

    for _ in range(6):
        for change in chance.sample([add, remove, leave_a_file], 2):
            change()
        with power.failing_after(chance.randrange(120)):
            publish()
        cut()
    publish()
    for folder in (office.out, served):
        take_back(folder, strangers)
    assert_as_fresh(office, served)
