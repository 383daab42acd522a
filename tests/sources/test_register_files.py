"""A register or an edition that is damaged, gone or cannot be written."""

import shutil

import pytest

from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.registering import bind_records
from tests.hosting.machines import publish
from tests.office import AREA, CITY, SOON, flood, snapshot
from tests.register.records import LOWER, UPPER, as_issued, changed_in, events

REGISTER = f"register/{AREA}.jsonl"


@pytest.fixture
def revised(office):
    office.river().issue(flood(1, 4), flood(2, 0)).build(now=SOON)
    office.river(LOWER, offices=[{"name": "新事務所"}]).build(now=SOON)
    return office


def first_edition(office):
    return min(office.content.glob("editions/*/*.yaml"))


LOSSES = {
    "the register is deleted": lambda o: (o.content / REGISTER).unlink(),
    "the register is left empty": lambda o: o.write(REGISTER, b""),
    "the register is filled with NULs": lambda o: o.write(REGISTER, b"\0" * 500),
    "an edition is deleted": lambda o: first_edition(o).unlink(),
    "an edition is left empty": lambda o: first_edition(o).write_bytes(b""),
    "both folders are deleted": lambda o: [
        shutil.rmtree(o.content / f) for f in ("register", "editions")
    ],
}


@pytest.mark.parametrize("lose", LOSSES.values(), ids=LOSSES)
def test_what_is_lost_is_taken_back_from_the_site(revised, lose):
    before = snapshot(revised.content)
    lose(revised)
    assert changed_in(revised.build(now=SOON)) == set()
    assert snapshot(revised.content) == before


def test_an_edition_that_is_gone_for_good_stops_a_build_and_binds_nothing_anew(revised):
    kept, before = first_edition(revised).read_bytes(), as_issued(revised)
    (path := first_edition(revised)).unlink()
    shutil.rmtree(revised.out)
    said = revised.build(status=1, now=SOON)
    assert f"editions/{AREA}/{path.name}:1: error" in said and "Restore it from a backup" in said
    revised.build("--keep-going", status=3, now=SOON)
    path.write_bytes(kept)
    assert changed_in(revised.build(now=SOON)) == set()
    assert as_issued(revised) == before


def test_a_line_that_a_power_cut_left_half_written_is_written_over(revised):
    whole = (revised.content / REGISTER).read_bytes()
    revised.write(REGISTER, whole + b'{"event": "vers')
    revised.river().build(now=SOON)
    assert (revised.content / REGISTER).read_bytes().startswith(whole + b'{"event": "edition"')


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b"\r"])
def test_no_line_is_lost_to_an_editors_line_ends(revised, line_end):
    revised.write(REGISTER, line_end.join((revised.content / REGISTER).read_bytes().splitlines()))
    shutil.rmtree(revised.out)
    revised.river().build(now=SOON)
    assert events(revised) == ["edition", "version", "version", "edition", "edition"]


@pytest.mark.parametrize(
    ("sound", "damaged"),
    [
        (b'{"event": "version"', b"<<<<<<< HEAD"),
        (b'"level": 4', b'"level": "4"'),
        (b'"path": "bulletins/', b'"path": "../'),
        (b'"title": "', b'"title": "\\u0000'),
        (b'"edition": "001-', b'"edition": "../001-'),
    ],
)
def test_a_damaged_line_is_an_error_with_its_file_line_and_fix(revised, sound, damaged):
    first, second, *rest = (revised.content / REGISTER).read_bytes().splitlines(keepends=True)
    revised.write(REGISTER, b"".join([first, second.replace(sound, damaged), *rest]))
    said = revised.build(status=1, now=SOON)
    assert f"{REGISTER}:2: error" in said and "fix: Restore the file" in said


def test_a_content_folder_that_cannot_be_written_still_builds_with_a_warning(office):
    office.river().issue(flood(1, 4)).write("register", b"")  # no folder can be made here
    assert "The register cannot be written" in office.build(now=SOON)
    assert office.levels(now=SOON)[CITY] == 4
    (office.content / "register").unlink()
    assert "cannot be written" not in office.build(now=SOON)
    assert events(office) == ["edition", "version"]


def test_a_hosts_register_cannot_write_outside_its_folder(machines):
    publish(machines.first.issue(flood(1, 4)))
    path = machines.host / f"rivers/{AREA}/register.json"
    path.write_bytes(path.read_bytes().replace(b'"001-', b'"../../001-'))
    standby = machines.office("standby")
    assert "not in the form" in standby.run("catch-up", machines.url, status=3).output
    assert not list(standby.folder.rglob("001-*"))


def test_a_lost_register_is_taken_back_even_if_records_were_bound_in_a_new_one(revised):
    before = as_issued(revised)
    LOSSES["both folders are deleted"](revised)
    now = parse_time(SOON)
    revised.river(UPPER, LOWER, offices=[{"name": "新事務所"}])
    bind_records(ContentReader(revised.content).read(now), now)  # as the desk does at an issue
    assert changed_in(revised.build(now=SOON)) == set()
    assert as_issued(revised) == before
