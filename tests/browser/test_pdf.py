import io
import os

import pikepdf

from tests.office import NOW, flood, snapshot


def test_builds_are_identical_in_any_time_zone_and_an_old_pdf_does_not_change(office):
    office.river().issue(flood(1))
    assert (
        office.spawn(
            "build", "--now", NOW, env=os.environ | {"TZ": "America/Los_Angeles"}
        ).returncode
        == 0
    )
    first = office.one("bulletins/*/*/bulletin.pdf").read_bytes()
    office.issue(flood(2, 3)).build(browser=True)
    assert office.one("bulletins/*/*-1/bulletin.pdf").read_bytes() == first
    assert (
        office.spawn(
            "build", "--now", NOW, "--out", "again", env=os.environ | {"TZ": "Asia/Tokyo"}
        ).returncode
        == 0
    )
    assert snapshot(office.folder / "again") == snapshot(office.out)
    with pikepdf.open(io.BytesIO(first)) as pdf:
        assert str(pdf.docinfo.CreationDate) == "D:20260710011000+09'00'"
