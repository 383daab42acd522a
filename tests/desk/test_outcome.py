import io

import pytest
from PIL import Image

from tests.desk.screens import DRILL, drafted, the_draft
from tests.drafts import read_yaml
from tests.office import AREA
from tests.officer import SEND


def test_a_drill_is_seen_on_the_host_and_never_worded_as_real(office, officer, host):
    (office.folder / "host").mkdir()
    address = host(office.folder / "host")
    office.write("site.yaml", {"publish_command": SEND, "base_url": address, "confirm": "true"})
    assert "訓練のページを掲載しました" in drafted(officer, start=DRILL).issue().text
    assert "公開しました" not in officer.text
    office.write("site.yaml", {"publish_command": "exit 0", "base_url": address, "confirm": "true"})
    assert "訓練のページは、まだ送れていません" in drafted(officer, start=DRILL).issue().text


def test_a_report_is_issued_logged_and_printed_and_stays_off_the_site(office, officer):
    start, photograph = f"/real/start/{AREA}/flood_overview/next", io.BytesIO()
    Image.effect_noise((560, 480), 90).save(photograph, "JPEG", quality=100)
    assert photograph.tell() > 300_000
    upload = io.BytesIO(photograph.getvalue()), "現場.jpg"
    officer.go(start).draft().press("保存", {"upload": upload, "sites.0.overview": "けが人あり"})
    assert "記録しました（非公開）" in officer.issue({"attachments.0.alt": "現場"}).text
    assert "けが人あり" in officer.follow("印刷用").text and officer.page.xpath(
        "//img[@alt='現場']"
    )
    assert officer.desk.logbook.lines()[-1].detail.endswith("（非公開）")
    assert not list(office.out.glob("notices/*")) and not (office.folder / "host").exists()
    officer.go("/").follow("取消").draft()
    assert read_yaml(the_draft(office))["public"] == "false"


@pytest.mark.parametrize("command", [SEND, "exit 0"], ids=["sent", "unsent"])
def test_attachments_are_looked_for_on_the_host(office, officer, host, command):
    (office.folder / "host").mkdir()
    settings = {"base_url": host(office.folder / "host"), "confirm": "true"}
    office.write("site.yaml", settings | {"publish_command": SEND})
    assert "公開しました" in drafted(officer).issue().text
    office.write("site.yaml", settings | {"publish_command": command})
    picture = io.BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "PNG")
    officer.go(f"/real/start/{AREA}/attachments/next").draft()
    officer.press("保存", {"upload": (io.BytesIO(picture.getvalue()), "図.png")})
    assert ("公開しました" in officer.issue({"attachments.1.alt": "図"}).text) == (command == SEND)
