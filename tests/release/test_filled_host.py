"""A host that the third release filled, which published no register."""

import shutil

import pytest
import yaml

from tests.office import snapshot
from tests.release.releases import RELEASES, THEN, as_released


@pytest.fixture
def office(tmp_path):
    office = as_released(RELEASES[2], tmp_path)
    shutil.copytree(office.out, tmp_path / "host")
    settings = yaml.safe_load((office.content / "site.yaml").read_bytes())
    del settings["base_url"]
    office.write("site.yaml", settings | {"publish_folder": "host", "confirm": True})
    return office


def test_the_office_that_filled_it_sends_as_before_even_after_a_plain_build(office):
    office.build(now=THEN)
    assert "Sent." in office.build("--publish", now=THEN)
    assert list(office.folder.glob("host/rivers/*/register.json"))


def test_an_office_that_lacks_an_earlier_record_is_stopped_until_it_catches_up(office, host):
    shutil.rmtree(office.out)
    (office.content / "bulletins/nishiki/lower-1.yaml").unlink()
    before = snapshot(office.folder / "host")
    assert "The public site is ahead" in office.build("--publish", now=THEN, status=1)
    assert snapshot(office.folder / "host") == before
    assert "1 file(s) copied" in office.run("catch-up", host(office.folder / "host")).output
    office.build("--publish", now=THEN)
    assert before.keys() - snapshot(office.folder / "host").keys() == {"sitemap.xml"}  # no base_url
