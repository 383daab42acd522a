import errno
import os
import subprocess
import time

import pytest

from benchmark import archive
from builder.output.site_folder import SiteFolder
from tests.office import NOW, broken_links, flood, snapshot

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, signals or limits")


pytestmark = pytest.mark.usefixtures("new_files_are_trusted")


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
